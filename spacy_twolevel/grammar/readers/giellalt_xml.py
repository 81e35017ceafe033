"""Reads the XML dictionaries in which some GiellaLT languages keep their stems, as the lexc that they stand for."""

import re
from pathlib import Path
from xml.etree import ElementTree

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.text.decoding import read_bytes

_SPECIAL = re.compile(r'(%.)|[\s!;:"%<>0]')


def lexc_text(path: Path) -> str:
    """One LEXICON, named after the file, with an entry for each stem of each lemma."""
    try:
        root = ElementTree.fromstring(read_bytes(path))
    except ElementTree.ParseError as error:
        raise TwolevelError(f"the file is not XML: {error}", Position(str(path), error.position[0])) from None
    lines = [f"LEXICON {path.stem}"]
    for entry in root.iter("e"):
        lemma = entry.find("lg/l")
        if lemma is None or "fst" in entry.get("exclude", "").split():
            continue
        for stem in entry.iterfind("lg/stg/st[@Contlex]"):
            variant = stem.get("varId") or stem.get("varid")
            tags = [variant, lemma.get("hid"), lemma.get("pos"), lemma.get("type"), stem.get("status")]
            upper = _escaped(lemma.text) + "".join(f"+{tag}" for tag in tags if tag and tag.split() == [tag])
            if stem.get("Contlex"):
                lines.append(f"{upper}:{_escaped(stem.text)} {stem.get('Contlex')} ;")
    return "\n".join(lines)


def _escaped(text: str | None) -> str:
    return _SPECIAL.sub(lambda found: found[1] or f"%{found[0]}", " ".join((text or "").split()))
