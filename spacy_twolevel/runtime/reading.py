"""One analysis of a word."""

from dataclasses import dataclass, fields

from spacy_twolevel.runtime.bases import HasBases


@dataclass(frozen=True, slots=True)
class Reading(HasBases):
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
    standard: str = ""
    """The standard spelling of a word that was typed otherwise, such as `tiedä` for `tieda`."""

    @property
    def relaxed(self) -> bool:
        """Whether this reads the word as another spelling, which is `standard`."""
        return bool(self.standard)

    def __setstate__(self, values: list[object]) -> None:
        """Pickles of earlier releases lack the later fields."""
        for number, field in enumerate(fields(self)):
            object.__setattr__(self, field.name, values[number] if number < len(values) else field.default)

    def __str__(self) -> str:
        notes = ["(guessed)" * self.guessed, f"(for {self.standard})" * self.relaxed]
        return " ".join(filter(None, [self.lemma, self.pos, self.feats, *notes]))

    def __repr__(self) -> str:
        return f"<Reading {self}: {self.tags} = {self.deep}, weight {self.weight:g}>"
