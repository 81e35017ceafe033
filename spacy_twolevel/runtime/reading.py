"""One analysis of a word."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Reading:
    """One deep form of a word with its tag form."""

    lemma: str
    """The plain dictionary form, with no marks."""
    parts: tuple[str, ...]
    """The lemmas of a compound's parts; of any other word, the lemma alone."""
    pos: str
    """A universal part of speech, or "" where the grammar maps none."""
    feats: str
    """Universal features, such as `Case=Ins|Number=Plur`."""
    deep: str
    tags: str
    morphs: tuple[str, ...]
    """The word cut at its morpheme boundaries."""
    weight: float
    guessed: bool
    deep_morphs: tuple[str, ...] = ()
    """The deep form cut at the same boundaries as `morphs`."""
    marked_lemma: str = ""
    """The lemma with `#` between the parts of a compound."""

    def __str__(self) -> str:
        return " ".join(filter(None, [self.lemma, self.pos, self.feats, "(guessed)" * self.guessed]))

    def __repr__(self) -> str:
        return f"<Reading {self}: {self.tags} = {self.deep}, weight {self.weight:g}>"
