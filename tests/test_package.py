import json
import os
import re
import shutil
import subprocess
import sys
import zlib
from collections import Counter
from pathlib import Path

import pytest
import spacy

import spacy_twolevel
from spacy_twolevel import limits, stale_kernel
from spacy_twolevel.pipeline.factory import EXTENSIONS

ROOT = Path(__file__).parent.parent
PACKAGE = Path(spacy_twolevel.__file__).parent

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


def copy_sources(folder):
    built = shutil.ignore_patterns("*.so", "*.pyd", "_cython.*", "grammars")
    return shutil.copytree(PACKAGE, folder / PACKAGE.name, ignore=built)


def manual(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def test_an_unused_plugin_loads_next_to_nothing():
    script = "import sys, spacy; assert spacy.blank('en').has_factory('twolevel'); print(*sys.modules)"
    modules = python("-c", script).stdout.split()
    ours = {name.removeprefix("spacy_twolevel") for name in modules if name.startswith("spacy_twolevel")}
    assert ours == {"", ".errors", ".pipeline", ".pipeline.factory"}
    assert not {"pyfoma", "lark"}.intersection(modules)


def test_the_uncompiled_kernel_warns_once_and_gives_the_same_results(small_folder, fi, tmp_path):
    copy_sources(tmp_path)
    fi.save(tmp_path / "fi.twolevel")
    arguments = ["-c", SAME_EVERYWHERE, small_folder, tmp_path / "fi.twolevel"]
    plain = python(*arguments, cwd=tmp_path, env={**os.environ, "TWOLEVEL_CACHE": str(tmp_path / "cache")})
    assert plain.stderr.count("TwolevelWarning") == plain.stderr.count("TwolevelWarning: spacy-twolevel was") == 1
    assert plain.stdout == python(*arguments, cwd=small_folder).stdout


def test_a_kernel_source_that_changed_after_the_build_draws_a_warning(tmp_path):
    package = copy_sources(tmp_path)
    source = package / "automata" / "heap.py"
    checksums = {"automata/heap.py": zlib.crc32(source.read_bytes())}
    (package / stale_kernel._BUILT_FROM.name).write_text(json.dumps(checksums))
    arguments = ["-c", "import spacy_twolevel.automata.heap"]
    assert python(*arguments, cwd=tmp_path).stderr == ""
    source.write_bytes(source.read_bytes() + b"# An edit.\n")
    assert f"{source} has changed since it was compiled" in python(*arguments, cwd=tmp_path).stderr


@pytest.mark.parametrize("preset", ["small", "balanced", "fast"])
def test_a_preset_assembles(preset, fi, tmp_path):
    python("-m", "spacy", "assemble", ROOT / "configs" / f"{preset}.cfg", tmp_path / "pipeline")
    doc = spacy.load(tmp_path / "pipeline")("Asun pienessä talossa")
    assert [token.lemma_ for token in doc] == ["asua", "pieni", "talo"]


def first_column(page, heading):
    """The names in the first column of a section's table."""
    section = manual(page).partition(f"\n## {heading}\n")[2].partition("\n#")[0]
    cells = re.findall(r"^\| (`.*?) \|", section, re.MULTILINE)
    return {re.search(r"`(?:token\._\.)?(\w+)", name)[1] for cell in cells for name in re.findall("`.*?`", cell)}


def public(owner):
    return {name for name in dir(owner) if not name.startswith("_")}


def test_the_manual_describes_exactly_the_public_names():
    pages = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md"))
    assert [name for name in public(spacy_twolevel) if not re.search(rf"`(spacy_twolevel\.)?{name}\b", pages)] == []
    assert first_column("lemmatizer.md", "Methods") == public(spacy_twolevel.Lemmatizer)
    assert first_column("lemmatizer.md", "Words") == public(spacy_twolevel.TaggedWord)
    assert first_column("morphology.md", "Methods") == public(spacy_twolevel.Morphology)
    assert first_column("morphology.md", "Readings") == public(spacy_twolevel.Reading)
    assert first_column("component.md", "Config") == set(spacy_twolevel._CONFIG_DEFAULTS)
    assert first_column("component.md", "Token extensions") == set(EXTENSIONS)


LAYERS = [
    ["errors", "limits", "atomic", "locks", "progress", "stale_kernel"],
    *(["automata"], ["text"], ["grammar"], ["runtime"], ["compiler"], ["morphology"]),
    *(["explain"], ["export"], ["learning"], ["tagger"], ["lemmatizer"], ["pipeline"], ["corpus"], ["review"], ["cli"]),
]


def test_imports_point_one_way():
    height = {name: number for number, names in enumerate(LAYERS) for name in names}
    for path in PACKAGE.glob("*/**/*.py"):
        package = path.relative_to(PACKAGE).parts[0]
        for imported in re.findall(r"(?:from|import) spacy_twolevel\.(\w+)", path.read_text(encoding="utf-8")):
            assert height[imported] <= height[package], f"{path} imports {imported}"


def test_no_two_classes_share_a_name():
    sources = Path(spacy_twolevel.__file__).parent.rglob("*.py")
    names = [name for source in sources for name in re.findall(r"^class (\w+)", source.read_text("utf-8"), re.M)]
    assert len(names) > 100 and not [name for name, count in Counter(names).items() if count > 1]


def test_the_manual_has_every_limit():
    stated = dict(re.findall(r"^\| `(TWOLEVEL_\w+)` \| ([\d,]+) \|", manual("limits.md"), re.MULTILINE))
    actual = {limit.setting: f"{limit.default:,}" for limit in vars(limits).values() if isinstance(limit, limits.Limit)}
    assert stated == actual
