"""Applies the user's corrections to a word's readings."""

from collections.abc import Iterable, Sequence

from spacy_twolevel.grammar.corrections import BLOCK, FORCE, PREFER, Correction

_FIELDS = 10

Labels = Sequence[tuple[str, str, str]]
"""The lemma, part of speech and features of each of a word's readings."""

Choice = tuple[int, str, str, str]
"""The number of the reading that is kept, or -1 for a new one, and the labels that it is to have."""


class Corrector:
    def __init__(self, rows: Iterable[Correction]) -> None:
        self._by_form: dict[str, list[Correction]] = {}
        self._by_lemma: dict[str, list[Correction]] = {}
        for row in rows:
            (self._by_form if row.form else self._by_lemma).setdefault(row.form or row.lemma, []).insert(0, row)
        preferred = (row for rows in self._by_lemma.values() for row in rows if row.action == PREFER)
        self._starts = {row.lemma[:2].lower() for row in preferred}

    def may_favour(self, word: str) -> bool:
        """Whether it is worth looking among the readings that are too unlikely to be given otherwise."""
        return word[:2].lower() in self._starts or bool(self._rows_for(word))

    def favoured(self, word: str, labels: Labels) -> list[Choice]:
        """The readings that a row asks for. A row for the form comes before one for the lemma."""
        rows = self._rows_for(word)
        if forced := next((row for row in rows if row.action == FORCE), None):
            return [(at, *label) for at, label in enumerate(labels) if forced.describes(*label)]
        allowed = self._allowed(rows, labels)
        return [choice for choice in allowed if _any_describes(rows, PREFER, choice)] or [
            choice for choice in allowed if _any_describes(self._by_lemma.get(choice[1], ()), PREFER, choice)
        ]

    def corrected(self, word: str, labels: Labels) -> list[Choice]:
        rows = self._rows_for(word)
        if favoured := self.favoured(word, labels):
            return favoured
        if forced := next((row for row in rows if row.action == FORCE), None):
            return _relabelled(forced, word, labels)
        return self._allowed(rows, labels)

    def is_forced(self, word: str) -> bool:
        return any(row.action == FORCE for row in self._rows_for(word))

    def _allowed(self, rows: list[Correction], labels: Labels) -> list[Choice]:
        choices = ((at, *label) for at, label in enumerate(labels))
        return [each for each in choices if not _any_describes([*rows, *self._by_lemma.get(each[1], ())], BLOCK, each)]

    def _rows_for(self, word: str) -> list[Correction]:
        """The latest first. A capital may only open a sentence, and upper case may hide anything."""
        spellings = [word, word.capitalize(), word.lower()] if word.isupper() else [word, word[:1].lower() + word[1:]]
        return [row for spelling in dict.fromkeys(spellings) for row in self._by_form.get(spelling, ())]


def _any_describes(rows: Iterable[Correction], action: str, choice: Choice) -> bool:
    return any(row.action == action and row.describes(*choice[1:]) for row in rows)


def _relabelled(row: Correction, word: str, labels: Labels) -> list[Choice]:
    """A reading that the grammar does not give takes what the row leaves open from those that are nearest to it."""
    alike: dict[tuple[str, str], int] = {}
    for at, (_, pos, feats) in enumerate(labels):
        if row._replace(lemma="").describes("", pos, feats):
            alike.setdefault((pos, feats), at)
    if alike:
        return [(at, row.lemma, *category) for category, at in alike.items()]
    lemma, pos, _ = labels[0] if labels else (word, "", "")
    return [(-1, row.lemma or lemma, row.pos or pos, row.feats)]


def amended_record(record: str, word: str, choices: list[Choice], is_forced: bool) -> str:
    """A cohort as text, which `records.py` describes, with only the chosen readings and under their new labels."""
    fields, amended = record.split("\0"), []
    for at, lemma, pos, feats in choices:
        old = fields[at * _FIELDS :][:_FIELDS] if at >= 0 else ["", "", "", lemma, word, word, "0", "0", "", ""]
        old_lemma, pieces, parts, tags, deep, morphs, weight, guessed, _, _ = old
        if old_lemma != lemma:
            pieces = parts = ""
        amended += [lemma, pieces, parts, tags, deep, morphs, weight, "0" if is_forced else guessed, pos, feats]
    return "".join(field + "\0" for field in amended)
