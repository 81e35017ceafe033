"""What the labels of a treebank with other conventions still say in ours."""

import re
from pathlib import Path

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.settings import UNIVERSAL_POS
from spacy_twolevel.runtime.categories import parse_features
from spacy_twolevel.tagger.chooser.evidence import Evidence, same_lemma
from spacy_twolevel.text.tables import read_table

_FEATURE_NAME = re.compile(r"[A-Z][A-Za-z0-9]*(\[[a-z]+\])?")


class Conventions:
    """A table with the columns `theirs`, `ours` and, optionally, `lemmas`.

    A row says which of our parts of speech, or which of our values of a feature, a label of theirs may stand for. A row
    with only the name of a feature says that it is to be disregarded.
    """

    def __init__(self, path: Path | None) -> None:
        self._meanings: dict[tuple[str, str], list[str]] = {}
        self._disregarded: set[str] = set()
        for cells, position, _ in read_table(path, ["theirs", "ours"], comment="!").rows if path else []:
            theirs, ours = cells["theirs"], cells["ours"].split()
            if not ours and _FEATURE_NAME.fullmatch(theirs) and theirs not in UNIVERSAL_POS:
                self._disregarded.add(theirs)
            elif ours and all("=" in label or label in UNIVERSAL_POS for label in [theirs, *ours]):
                for lemma in cells.get("lemmas", "").split() or [""]:
                    self._meanings[theirs, lemma] = ours
            else:
                cause = "expected parts of speech, features such as Case=Nom, or one feature's name"
                raise TwolevelError(f"{cause}, found {' '.join([theirs, *ours])!r}", position)

    def allowed(self, readings: list[Evidence], label: Evidence) -> list[bool]:
        """For each part of speech that the label may mean, the readings with the nearest features. Else all."""
        meant = self._meaning(label.pos, label.lemma)
        fitting = [reading for reading in readings if reading.pos in meant or not label.pos]
        fitting = [reading for reading in fitting if same_lemma(reading, label)] or fitting
        distances = {reading: self._distance(reading, label) for reading in fitting}
        nearest = {
            reading
            for reading, distance in distances.items()
            if distance == min(distances[other] for other in fitting if other.pos == reading.pos)
        }
        return [reading in nearest or not nearest for reading in readings]

    def _meaning(self, label: str, lemma: str) -> list[str]:
        return self._meanings.get((label, lemma)) or self._meanings.get((label, "")) or [label]

    def _distance(self, reading: Evidence, label: Evidence) -> int:
        ours, theirs = parse_features(reading.feats), parse_features(label.feats)
        return sum(
            f"{name}={ours.get(name, '')}" not in self._meaning(f"{name}={theirs.get(name, '')}", label.lemma)
            for name in (ours.keys() | theirs.keys()) - self._disregarded
            if label.feats
        )
