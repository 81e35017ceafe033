"""The answer to why a word is refused, as plain data that prints as a report."""

from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from enum import StrEnum
from typing import NamedTuple

from spacy_twolevel.errors import Position
from spacy_twolevel.explain.columns import aligned
from spacy_twolevel.explain.parser import Parse
from spacy_twolevel.explain.regular_endings import Regularized
from spacy_twolevel.grammar.symbols import Pair

_MOST_PARSES = 20


class Cause(StrEnum):
    """From the nearest miss to the farthest."""

    NONE = "accepted"
    RULE = "blocked by a rule"
    PAIR = "infeasible pair"
    CONTINUATION = "missing continuation"
    STEM = "missing stem"


class Refusal(NamedTuple):
    rule: str
    position: Position
    place: int
    """The index of the pair that the rule blocks. The end of the word comes after the last pair."""


class Infeasible(NamedTuple):
    place: int
    feasible: tuple[Pair, ...]
    """The pairs that its deep symbol does have."""


class Gap(NamedTuple):
    """Where the lexicon gives out."""

    read: str
    unread: str
    stem: Parse | None
    """The longest beginning of the word that is known to hold a whole stem."""

    @property
    def cause(self) -> Cause:
        return Cause.CONTINUATION if self.stem else Cause.STEM


@dataclass(frozen=True)
class Explanation:
    word: str
    cause: Cause
    parses: tuple[Parse, ...] = ()
    nearest: Parse | None = None
    pairs: tuple[Pair, ...] = ()
    """The nearest deep form aligned with the word."""
    refusals: tuple[Refusal, ...] = ()
    infeasible: tuple[Infeasible, ...] = ()
    right_forms: tuple[str, ...] = ()
    right_pairs: tuple[Pair, ...] = ()
    """The nearest deep form aligned with its first right form."""
    gap: Gap | None = None
    has_tags: bool = False
    """The word may have been meant as a tag form."""
    meant: tuple[Regularized, ...] = ()
    """The word as a known lemma with an ending that this lemma does not take."""

    def __str__(self) -> str:
        if self.cause is Cause.NONE:
            lines = aligned([(parse.tags, parse.deep) for parse in self.parses[:_MOST_PARSES]], "  ")
            lines += ["and more, which `twolevel analyze` lists"] * (len(self.parses) > _MOST_PARSES)
            return "\n  ".join([f"{self.word} is accepted", *lines])
        likelier, other = list(self._nearest_lines()), list(self._gap_lines())
        if self.cause in (Cause.CONTINUATION, Cause.STEM):
            likelier, other = other, likelier
        sections = [[f"{self.word} is refused: {self.cause}", *likelier], *[["or else:", *other]] * bool(other)]
        sections += [["If it is a tag form, `twolevel trace --from tags` shows how it generates"]] * self.has_tags
        return "\n".join("\n  ".join(lines) for lines in sections)

    def _nearest_lines(self) -> Iterator[str]:
        if self.nearest is None:
            return
        tags = f" ({self.nearest.tags})" if self.nearest.tags != self.nearest.deep else ""
        yield f"Nearest deep form: {self.nearest.deep}{tags}"
        yield from self._alignment()
        for rule, position, place in self.refusals:
            yield f'Rule "{rule}" ({position}) blocks {self._place(place)}'
        for place, feasible in self.infeasible:
            deep = self.pairs[place].deep
            known = f"{deep} has only {' '.join(map(_in_full, feasible))}" if feasible else f"{deep} has no pair at all"
            yield f"It needs the infeasible pair {self._place(place)}" + (f"; {known}" if deep else "")
        if self.refusals:
            yield from self._corrections()
        # Where the lexicon is the likelier cause, the nearest word is not the one that was meant.
        heading = "Right form" if self.cause in (Cause.RULE, Cause.PAIR) else "That word is spelled"
        yield f"{heading}: {', '.join(self.right_forms)}" if self.right_forms else "The rules give it no right form"

    def _alignment(self) -> Iterator[str]:
        places = {fault.place for fault in self.refusals} | {fault.place for fault in self.infeasible}
        columns = [(pair.deep or "0", pair.surface or "0", "^" * (at in places)) for at, pair in enumerate(self.pairs)]
        rows = zip(("deep", "surface", ""), *columns, ("", "", "^" * (len(self.pairs) in places)), strict=True)
        return (f"  {line}" for line in aligned(list(rows)))

    def _place(self, place: int) -> str:
        if place == len(self.pairs):
            return "the end of the word"
        return f"{_in_full(self.pairs[place])} {self._letter(place, bool(self.pairs[place].surface))}"

    def _letter(self, place: int, written: bool) -> str:
        before = sum(len(pair.surface) for pair in self.pairs[:place])
        if written:
            return f"at letter {before + 1}"
        return f"after letter {before}" if before else "at the start"

    def _corrections(self) -> Iterator[str]:
        """A rule that waits for its right context blocks later than where the word goes wrong."""
        if not self.right_pairs:
            return
        for change, start, end, *span in SequenceMatcher(None, self.pairs, self.right_pairs, False).get_opcodes():
            if change != "equal":
                wrong, right = self.pairs[start:end], self.right_pairs[slice(*span)]
                where = self._letter(start, any(pair.surface for pair in wrong))
                found, wanted = (" ".join(map(_in_full, pairs)) or "nothing" for pairs in (wrong, right))
                yield f"The rules want {wanted} in place of {found} {where}"

    def _gap_lines(self) -> Iterator[str]:
        for lemma, ending, *_ in self.meant[:1]:
            yield f'The lexicon has {lemma}, but only other words take the ending "{ending}"'
        for _, _, tags, forms in self.meant:
            yield f"Right form: {', '.join(forms[:_MOST_PARSES])} ({tags})"
        if self.gap is None:
            return
        read, unread, stem = self.gap
        if stem:
            rest = self.word[len(stem.surface) :]
            lacks = f'no continuation of it gives "{rest}"' if rest else "no continuation lets the word end there"
            yield f"The lexicon has {stem.deep} ({stem.tags}), but {lacks}"
        else:
            yield "The lexicon has no stem for the word" + (f': none begins with "{read}{unread[0]}"' if unread else "")


def _in_full(pair: Pair) -> str:
    return f"{pair}:{pair}" if pair.deep == pair.surface else str(pair)
