"""Finds the lexc files of a GiellaLT language, among them those that its build copies from shared repositories."""

import os
import re
from pathlib import Path

from spacy_twolevel.grammar.readers.checkouts.makefile import Makefile
from spacy_twolevel.grammar.readers.folders import matching


def lexicon_files(morphology: Path, makefile: Makefile, notes: list[str]) -> list[Path]:
    names = makefile.words("GT_LEXC_SRCS") or makefile.words("GT_LEXC_SRCS_L1_L2")
    paths = [morphology / "root.lexc"]
    if not names:
        paths += [path for place in ("", "affixes/", "stems/") for path in matching(morphology, f"{place}*.lexc")]
    dictionaries = [morphology / name for name in makefile.words("GT_XML_SRCS")]
    generated = makefile.words("GENERATED_LEXC_SRCS")
    listed = {Path(name).stem for name in names + generated}
    generated += [f"generated_files/{path.stem}.lexc" for path in dictionaries if path.stem not in listed]
    for name in names + generated:
        parts = [morphology / name]
        if not parts[0].is_file():
            xml = [path for path in dictionaries if path.stem == parts[0].stem]
            parts = xml or _copied(morphology, name, makefile) or _by_name(morphology, name, makefile) or parts
        paths += [part for part in parts if part.is_file()]
        notes += [_missing(part) for part in parts if not part.is_file()]
    return list(dict.fromkeys(Path(os.path.normpath(path)) for path in paths))


def _missing(path: Path) -> str:
    shared = next((part for part in reversed(path.parts) if part.startswith("shared-")), None)
    advice = f"; clone giellalt/{shared} beside the checkout" if shared else ""
    return f"the words of {path.name} are left out, as the file is missing{advice}"


def _copied(morphology: Path, name: str, makefile: Makefile) -> list[Path]:
    """The files that a rule joins, in the order of its commands. A script that it passes them through is not run."""
    choices = []
    for recipe in makefile.recipes(name.removeprefix("./")):
        commands = " ".join(recipe.commands)
        needed = sorted((each for each in recipe.prerequisites if each.endswith(".lexc")), key=commands.find)
        choices.append([morphology / each for each in needed])
    return max(choices, key=lambda paths: sum(map(os.path.isfile, paths)), default=[])


def _by_name(morphology: Path, name: str, makefile: Makefile) -> list[Path]:
    """`smi-xyz-acronyms.lexc` is the language's own `xyz-acronyms.lexc`, if any, and then that of `shared-smi`."""
    language = makefile.variables["GLANG"]
    parts = re.fullmatch(rf"(.+?)-{re.escape(language)}-(.+)", Path(name).name)
    if not parts:
        return []
    stems = Path(makefile.variables["top_srcdir"]).parent / f"shared-{parts[1]}" / "src/fst/stems"
    shared = matching(stems, f"{parts[1]}-{parts[2]}") or [stems / parts[2]]
    return [*matching(morphology, f"stems/{language}-{parts[2]}"), *shared]
