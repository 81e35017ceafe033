import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import spacy

import spacy_twolevel
from spacy_twolevel import limits

ROOT = Path(__file__).parent.parent

SAME_EVERYWHERE = """
import sys, spacy
from spacy_twolevel import Morphology
for plan in ([], ["s2t"], ["s2d", "d2t", "t2d"]):
    small = Morphology.load(sys.argv[1], plan)
    print([small.analyze(word, guess=True) for word in ("Pavunkylässä", "lapussa")])
    print(small.inflect("papu", "NOUN", "Case=Ine"))
nlp = spacy.blank("fi")
nlp.add_pipe("twolevel", config={"grammar": sys.argv[2]})
print([(token._.cohort, round(token._.confidence, 4)) for token in nlp("Kuusi miestä tuli Blorppilasta teillä.")])
"""


def python(*arguments, **options):
    return subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True, check=True, **options)


def test_an_unused_plugin_loads_next_to_nothing():
    script = "import sys, spacy; assert spacy.blank('en').has_factory('twolevel'); print(*sys.modules)"
    modules = python("-c", script).stdout.split()
    ours = {name.removeprefix("spacy_twolevel") for name in modules if name.startswith("spacy_twolevel")}
    assert ours == {"", ".errors", ".pipeline", ".pipeline.factory"}
    assert not {"pyfoma", "lark"}.intersection(modules)


def test_the_uncompiled_kernel_warns_once_and_gives_the_same_results(small_folder, fi, tmp_path):
    package = Path(spacy_twolevel.__file__).parent
    shutil.copytree(package, tmp_path / package.name, ignore=shutil.ignore_patterns("*.so", "*.pyd", "grammars"))
    fi.save(tmp_path / "fi.twolevel")
    arguments = ["-c", SAME_EVERYWHERE, small_folder, tmp_path / "fi.twolevel"]
    plain = python(*arguments, cwd=tmp_path, env={**os.environ, "TWOLEVEL_CACHE": str(tmp_path / "cache")})
    assert plain.stderr.count("TwolevelWarning") == plain.stderr.count("TwolevelWarning: spacy-twolevel was") == 1
    assert plain.stdout == python(*arguments, cwd=small_folder).stdout


@pytest.mark.parametrize("preset", ["small", "balanced", "fast"])
def test_a_preset_assembles(preset, fi, tmp_path):
    python("-m", "spacy", "assemble", ROOT / "configs" / f"{preset}.cfg", tmp_path / "pipeline")
    assert [token.lemma_ for token in spacy.load(tmp_path / "pipeline")("Asun pienessä talossa")][1:] == [
        "pieni",
        "talo",
    ]


def test_the_manual_describes_exactly_the_public_names():
    manual = (ROOT / "docs" / "morphology.md").read_text(encoding="utf-8")
    public = [name for name in dir(spacy_twolevel.Morphology) if not name.startswith("_")]
    for name in [*spacy_twolevel.__all__, *public, *spacy_twolevel.Reading.__dataclass_fields__]:
        assert f"`{name}" in manual, name


LAYERS = [
    ["errors", "limits", "atomic", "progress"],
    *(["automata"], ["grammar"], ["formats"], ["compiler"], ["morphology"], ["explain"], ["export"], ["learning"]),
    *(["pipeline"], ["corpus"], ["review"], ["cli"]),
]


def test_imports_point_one_way():
    height = {name: number for number, names in enumerate(LAYERS) for name in names}
    for path in (ROOT / "spacy_twolevel").glob("*/**/*.py"):
        package = path.relative_to(ROOT).parts[1]
        for imported in re.findall(r"(?:from|import) spacy_twolevel\.(\w+)", path.read_text(encoding="utf-8")):
            assert height[imported] <= height[package], f"{path} imports {imported}"


def test_the_manual_has_every_limit():
    manual = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    stated = dict(re.findall(r"^\| `(TWOLEVEL_\w+)` \| ([\d,]+) \|", manual, re.MULTILINE))
    actual = {limit.setting: f"{limit.default:,}" for limit in vars(limits).values() if isinstance(limit, limits.Limit)}
    assert stated == actual
