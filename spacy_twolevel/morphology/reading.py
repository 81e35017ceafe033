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


RECORD_FIELDS = 10


def parse_record(record: str) -> list[Reading]:
    """A cohort from the text that the kernel writes and a `Doc` stores.

    U+0000 ends each field, and U+0001 parts the items of a field. The weight is in millionths.
    """
    fields = iter(record.split("\0"))
    return [
        Reading(
            lemma,
            tuple((parts or lemma).split("\1")),
            pos,
            feats,
            deep.replace("\1", ""),
            tags,
            tuple(morphs.split("\1")),
            int(weight) / 1_000_000,
            guessed == "1",
            tuple(deep.split("\1")),
            _marked(pieces) or lemma,
        )
        for lemma, pieces, parts, tags, deep, morphs, weight, guessed, pos, feats in zip(
            *[fields] * RECORD_FIELDS, strict=False
        )
    ]


def _marked(pieces: str) -> str:
    """As in treebanks, the mark takes the place of a hyphen between parts."""
    return pieces.strip("\1").replace("-\1", "#").replace("\1", "#")


def tag_forms(record: str) -> dict[str, float]:
    """A cohort's distinct tag forms with their weights, in order."""
    fields, found = record.split("\0"), {}
    for tags, weight in zip(fields[3::RECORD_FIELDS], fields[6::RECORD_FIELDS], strict=True):
        if tags not in found:
            found[tags] = int(weight) / 1_000_000
    return found
