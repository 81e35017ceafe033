"""The layout of a GiellaLT language, such as `lang-xyz`.

Analysis follows that project's descriptive analyser, and generation its normative generator. The steps that all its
languages share are not in a checkout, so they are stated here.
"""

import re
from pathlib import Path

from spacy_twolevel.grammar.readers.checkouts.giellalt_lexicons import lexicon_files
from spacy_twolevel.grammar.readers.checkouts.layout import Layout, StepValues, merged_steps
from spacy_twolevel.grammar.readers.checkouts.makefile import Makefile
from spacy_twolevel.grammar.readers.folders import matching
from spacy_twolevel.text.decoding import read_text

_MORPHOLOGY = ("src/fst/morphology", "src/fst", "src/morphology")
_WORD_CLASSES = ["+N", "+A", "+V", "+Adv", "+Num", "+Pron"]
_SUBCLASSES = ["+Prop", "+ACR", "+ABBR", "+NomAg", "+G3", "+G7"]
_UNSEEN = ["+Area/*", "+Dial/*", "+Orth/*", "+AltOrth/*", "+MWE", "+String", "+NumNum"]
_UNUSED = ["+Use/GC", "+Use/PMatch", "+Use/TTS", "+Orth/IPA"]
_OPTIONAL = ["+Sem/*", "+OLang/*", "+Gram/*", "+Hom[0-9]*", "+v[0-9]*", "+TV", "+IV", "+Hyph"]
_BOUNDARIES: list[StepValues] = [
    {"delete_surface": [">", "<", "»", "«", "#", "^", "😱"]},
    {"rename_surface": {"[>]": ">", "[<]": "<", "»7": "»", "«7": "«", "#7": "#", "[#]": "#", "[^]": "^"}},
]
# What the filters that a checkout names, but does not have, are about.
_TAG_FAMILIES = {
    "usage": ["+Use/*"],
    "semantic": ["+Sem/*"],
    "dialect": ["+Dial/*"],
    "homonymy": ["+Hom[0-9]*"],
    "variant": ["+v[0-9]*"],
    "orig_lang": ["+OLang/*"],
    "error": ["+Err/*"],
    "grammatical": ["+Gram/*"],
    "transitivity": ["+TV", "+IV"],
    "area": ["+Area/*"],
    "mwe": ["+MWE"],
    "MinusSpell": ["+Use/-Spell"],
    "use_marg": ["+Use/Marg"],
    "use_mt": ["+Use/MT"],
}


def giellalt_layout(folder: Path) -> Layout | None:
    morphology = next((folder / name for name in _MORPHOLOGY if (folder / name / "root.lexc").is_file()), None)
    if not morphology:
        return None
    layout = Layout(folder, "giellalt", resolve=True, source_folder="src", examples=_tests(folder))
    settings = _configured(folder)
    language = settings.get("GLANG") or settings.get("GTLANG") or folder.resolve().name.removeprefix("lang-")
    makefile = Makefile(morphology / "Makefile.am", settings | {"GLANG": language, "GTLANG": language})
    layout.sources = lexicon_files(morphology, makefile, layout.notes)
    above = morphology.parent
    named = [morphology / name for name in makefile.words("GT_PHONOLOGY_MAIN")]
    usual = [path for suffix in ("twolc", "xfscript") for path in matching(morphology, f"phonology.{suffix}")]
    usual += [path for suffix in ("twolc", "xfscript") for path in matching(above, f"phonology/*-phon.{suffix}")]
    steps: list[StepValues] = []
    for path in [path for path in named + usual if path.is_file()][:1]:
        if path.suffix == ".twolc":
            layout.sources.append(path)
        else:
            steps.append({"surface_rules": path})
    local = _LocalSteps(above, language, layout.notes)
    steps += [
        {"move_tags": ["+Sem/*"], "past": _WORD_CLASSES + _SUBCLASSES},
        {"move_tags": _SUBCLASSES, "past": ["+N"]},
    ]
    steps += local.file("tag_rules", f"filters/reorder-tags.{language}") + local.of("generator-raw-gt-desc")
    steps += [{"forbid_tags": _UNUSED + _other_orthographies(settings)}, {"delete_tags": _UNSEEN}]
    steps += local.file("surface_rules", "orthography/downcase-derived_proper-strings") + _BOUNDARIES
    analysis: list[StepValues] = [
        {"delete_tags": ["+Sem/*", "+OLang/*", "+v[0-9]*"]},
        {"weigh_tags": {"+Cmp": 10, "+Cmp#": 10, "+Der/*": 2, "+Err/*": 5, "+Guess": 20, "+Px*": 0.1, "+Imprt": 0.1}},
        *local.of("analyser-gt-desc"),
        *(step | {"weight": 3} for step in local.file("surface_rules", "orthography/spellrelax")),
    ]
    generation: list[StepValues] = [
        {"forbid_tags": ["+Err/*"]},
        {"weigh_tags": {"+Use/NG*": 1, "+Use/Marg": 1}},
        {"optional_tags": _OPTIONAL},
        *local.of("generator-gt-norm"),
    ]
    last: StepValues = {"delete_tags": ["+Use/*"]}
    layout.steps = steps + merged_steps(*([*(s for s in own if s != last), last] for own in (analysis, generation)))
    return layout


class _LocalSteps:
    """The filters that a language's own makefile composes above and below a transducer."""

    def __init__(self, folder: Path, language: str, notes: list[str]) -> None:
        self._folder, self._notes = folder, notes
        self._makefile = Makefile(folder / "Makefile.am", {"GLANG": language, "GTLANG": language})

    def file(self, key: str, stem: str) -> list[StepValues]:
        paths = (self._folder / f"{stem}{suffix}" for suffix in (".regex", ".xfscript", ".twolc"))
        return [{key: path} for path in paths if path.is_file()][:1]

    def of(self, transducer: str) -> list[StepValues]:
        recipes = [
            each for prefix in (".generated/", "") for each in self._makefile.recipes(f"{prefix}{transducer}.hfst")
        ]
        names = re.findall(r'@\\?"([^"\\]+)', " ".join(recipes[0].commands)) if recipes else []
        middle = next((at for at, name in enumerate(names) if ".tmp" in name), None)
        if middle is None:
            return []
        above = [step for name in reversed(names[:middle]) for step in self._filter("tag_rules", name)]
        return above + [step for name in names[middle + 1 :] for step in self._filter("surface_rules", name)]

    def _filter(self, key: str, name: str) -> list[StepValues]:
        stem = re.sub(r"(\.compose)?\.hfst$", "", name).replace(".generated/", "")
        parts = re.fullmatch(r".*/(remove|make-optional)-(\w+)-(tags|strings)", stem)
        if stem.endswith("inituppercase"):
            return []  # Lookup tries a word in lower case by itself.
        if steps := self.file(key, stem):
            return steps
        if parts and parts[2] in _TAG_FAMILIES:
            action = "optional" if parts[1] != "remove" else "delete" if parts[3] == "tags" else "forbid"
            return [{f"{action}_tags": _TAG_FAMILIES[parts[2]]}]
        if not re.search("remove-(hyphenation-marks|infl_deriv-borders|word-boundary)", stem):
            self._notes.append(f"the filter {stem} is not in the checkout, so it is left out")
        return []


def _configured(folder: Path) -> dict[str, str]:
    """The values that `configure.ac` states, and where it looks for the repositories that languages share."""
    path = folder / "configure.ac"
    text = re.sub(r"(?m)^\s*(#|dnl).*", "", read_text(path)) if path.is_file() else ""
    values = dict(re.findall(r'AC_SUBST\(\[(\w+)\],\s*\["?([^]"$]*)"?\]\)', text))
    shared = re.findall(r"gt_(?:USE|NEED)_SHARED\(\[(\w+)\],\s*\[([\w-]+)\]", text)
    top = folder.resolve()
    return values | {f"gt_SHARED_{name}": str(top.parent / place) for name, place in shared} | {"top_srcdir": str(top)}


def _other_orthographies(settings: dict[str, str]) -> list[str]:
    default = settings.get("DEFAULT_ORTH", "").strip()
    others = [f"+AltOrth/{name}" for name in settings.get("ALT_ORTHS", "").split() if name != default]
    return [*others, f"+AltOrth/-{default}"] if default else []


def _tests(folder: Path) -> list[Path]:
    """Those of the analysers and generators that are built here, not of the ones for dictionaries or spellers."""
    paths = [
        path
        for place in ("src/fst/test", "src/fst/morphology/test", "test/src")
        for path in matching(folder, f"{place}/**/*.yaml")
    ]
    return [path for path in paths if re.search(r"_gt-(norm|desc)(-dial_\w+)?(\.ana|\.gen)?\.yaml$", path.name)]
