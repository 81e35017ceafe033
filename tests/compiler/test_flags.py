import itertools
import random
import subprocess

import pytest
from hfst_comparison import run_hfst

from spacy_twolevel import Morphology
from spacy_twolevel.automata.bridge import to_pyfoma
from spacy_twolevel.automata.machine import DEEP
from spacy_twolevel.compiler.compose import NO_RULES, compose
from spacy_twolevel.compiler.flags import eliminate_flags, lift_flags
from spacy_twolevel.compiler.lexicon import compile_lexicon
from spacy_twolevel.errors import LimitError
from spacy_twolevel.grammar.readers.lexc import read_lexc
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.runtime.compiled_grammar import CompiledGrammar
from spacy_twolevel.runtime.plan import Plan


@pytest.fixture
def machine_of(tmp_path):
    def machine_of(*classes):
        """A lexicon that takes one entry from each class in turn."""
        flags = {f"@{flag}@" for entries in classes for entry in entries for flag in entry.split("@")[1::2]}
        lines = ["Multichar_Symbols", *sorted(flags), "LEXICON Root", "Class0 ;"]
        for number, entries in enumerate(classes):
            lines += [f"LEXICON Class{number}", *(f"{entry} Class{number + 1} ;" for entry in entries)]
        (tmp_path / "flags.lexc").write_text("\n".join([*lines, f"LEXICON Class{len(classes)}", "# ;", ""]))
        return compile_lexicon(read_lexc([tmp_path / "flags.lexc"]))

    return machine_of


def words(machine):
    return {"".join(label[0] for label in path) for _, path in to_pyfoma(eliminate_flags(machine), (DEEP,)).words()}


@pytest.mark.parametrize(
    ("test", "passing"),
    [
        ("@R.F.x@", "x"),
        ("@R.F@", "x y notx"),
        ("@D.F.x@", "unset y notx"),
        ("@D.F@", "unset"),
        ("@U.F.x@", "unset x"),
        ("@U.F.y@", "unset y notx"),
        ("@U.F.y@@R.F.y@", "unset y notx"),
        ("@C.F@@D.F@", "unset x y notx"),
        ("@R.F.x@:0", "x"),
        ("0:@R.F.x@", "x"),
        ("@R.G@", ""),
    ],
)
def test_operations(machine_of, test, passing):
    assert words(machine_of(["unset", "x@P.F.x@", "y@P.F.y@", "notx@N.F.x@"], [test])) == set(passing.split())


@pytest.mark.parametrize("seed", range(10))
def test_random_flags_agree_with_hfst(seed, needs, machine_of, tmp_path):
    needs("hfst-lexc", "hfst-fst2strings")
    rng = random.Random(seed)
    shapes = ["P.{}.x", "P.{}.y", "N.{}.x", "R.{}.x", "R.{}", "D.{}.y", "D.{}", "C.{}", "U.{}.x", "U.{}.y"]
    machine = machine_of(*([f"{c}@{rng.choice(shapes).format(rng.choice('FG'))}@" for c in "abcd"] for _ in range(4)))
    assert run_hfst("hfst-lexc", tmp_path / "flags.lexc")
    command = ["hfst-fst2strings", "-X", "obey-flags", tmp_path / "flags.hfst"]
    assert words(machine) == set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())


def test_a_machine_without_flags_is_returned_as_it_is(machine_of):
    machine = machine_of(["a", "b"])
    assert eliminate_flags(machine) is machine


def test_features_are_forgotten_after_their_last_test(machine_of):
    classes = [[f"a@U.F{number // 2}.x@", f"b@U.F{number // 2}.y@"] for number in range(60)]
    assert eliminate_flags(machine_of(*classes)).automaton.state_count < 500


def test_too_many_settings_are_refused(machine_of, monkeypatch):
    machine = machine_of(*[[f"a@U.F{number % 30}.x@", f"b@U.F{number % 30}.y@"] for number in range(60)])
    monkeypatch.setenv("TWOLEVEL_MAX_STATES", "1000")
    with pytest.raises(LimitError, match=r"flag diacritics.*TWOLEVEL_MAX_STATES"):
        eliminate_flags(machine)


@pytest.mark.parametrize("plan", [[], ["s2t"], ["s2d", "d2t", "t2d"]])
@pytest.mark.parametrize("seed", range(5))
def test_flags_checked_at_lookup_give_what_flags_compiled_away_do(seed, plan, machine_of):
    rng = random.Random(seed)
    shapes = ["P.{}.x", "P.{}.y", "N.{}.x", "R.{}.x", "R.{}", "D.{}.y", "D.{}", "C.{}", "U.{}.x", "U.{}.y"]
    sides = ["a", "b", "a:b", "0:0"]
    classes = [[f"@{rng.choice(shapes).format(rng.choice('FG'))}@{side}" for side in sides] for _ in range(4)]
    lexicon = machine_of(*classes)
    texts = ["".join(letters) for length in range(1, 5) for letters in itertools.product("ab", repeat=length)]
    kept, plain = (
        Engine(CompiledGrammar(compose(machine, NO_RULES)), Plan.parse(plan))
        for machine in (lift_flags(lexicon), eliminate_flags(lexicon))
    )
    assert any(label.flags for label in kept.machine.labels)
    for name in ("s2t", "t2d", "s2d", "d2t"):
        assert kept.apply_all(name, texts) == plain.apply_all(name, texts)
    assert any(plain.apply_all("s2t", texts))


@pytest.mark.parametrize("loop", [False, True], ids=["walked", "searched"])
def test_many_independent_flags_simply_work(machine_of, tmp_path, twolevel, loop):
    features = [[f"a@U.F{number}.x@", f"b@U.F{number}.y@"] for number in range(22)]
    machine_of(["@P.Loop.x@ Class0 ;\n@C.Loop@"] if loop else ["0"], *features, *features)
    half = "ab" * 11
    assert twolevel("compile", tmp_path / "flags.lexc", "-o", tmp_path / "flags.twolevel").status == 0
    morphology = Morphology.load(tmp_path / "flags.twolevel")
    assert [(reading.tags, reading.deep) for reading in morphology.analyze(half * 2)] == [(half * 2, half * 2)]
    assert morphology.analyze(half + half[::-1]) == morphology.generate(half + half[::-1]) == []
    lines = twolevel("why", "-g", tmp_path / "flags.lexc", half * 2, half + half[::-1]).out
    assert f"{half * 2} is accepted" in lines and f"{half + half[::-1]} is refused" in lines
    assert twolevel("export", "-g", tmp_path / "flags.lexc", "-o", tmp_path / "flags.att").status == 0
    assert Morphology.load(tmp_path / "flags.att").apply_all("s2t", [half * 2, half + "a" * 22]) == [[half * 2], []]
