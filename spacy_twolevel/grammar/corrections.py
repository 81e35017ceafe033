"""The user's tables of words that must, should or must not get a reading."""

from typing import NamedTuple

FORCE, PREFER, BLOCK = ACTIONS = "force", "prefer", "block"


class Correction(NamedTuple):
    """A row. What it leaves empty may be anything."""

    action: str
    form: str
    lemma: str
    pos: str
    feats: str

    def describes(self, lemma: str, pos: str, feats: str) -> bool:
        """A reading may have more features than the row names."""
        if self.lemma not in ("", lemma) or self.pos not in ("", pos):
            return False
        return not self.feats or set(self.feats.split("|")) <= set(feats.split("|"))


class CorrectionTable(NamedTuple):
    name: str
    digest: str
    """Of the file's content."""
    rows: list[Correction]
