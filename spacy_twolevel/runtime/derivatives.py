"""Finds the words that a lemma is derived from, by the grammar's table of derivatives and by its own derivations."""

import math
import re
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import NamedTuple

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.classes import split_tags
from spacy_twolevel.grammar.patterns import Pattern, compile_pattern
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.runtime.reading import Reading

ATTACHMENT = "derivatives"

_LONGEST_CHAIN = 6
_COMPOUND_MARGIN = 5.0  # Any two nouns make a compound, but one that is much heavier than its derivative is no word.
_NO_BASE = "-"


class _Derivation(NamedTuple):
    pos: list[str]
    ending: Pattern
    forms: list[str]
    """Each makes, in place of the ending, a form that the base may have."""
    base_pos: list[str]
    feats: set[str]
    margin: float
    """How much heavier than the word its base may be. A rare word that happens to fit is seldom the base."""


class Derivatives:
    def __init__(self, settings: Settings, analyze: Callable[[str], list[Reading]]) -> None:
        """`analyze` gives all of a word's readings, however unlikely."""
        self._settings, self._analyze = settings, analyze
        self._base = lru_cache(50_000)(self._find_base)

    def bases(self, reading: Reading) -> tuple[str, ...]:
        chain = [(reading.lemma, reading.pos)]
        while len(chain) <= _LONGEST_CHAIN and (base := self._base(*chain[-1])) and base not in chain:
            chain.append(base)
        return tuple(dict.fromkeys(lemma for lemma, _ in chain[1:] if lemma != reading.lemma))

    @cached_property
    def _tables(self) -> tuple[list[_Derivation], dict[str, str]]:
        """The rules, and the words whose base is stated. A line of two cells is one of those."""
        rules, stated = [], {}
        for name, text in self._settings.attachments.get(ATTACHMENT, {}).items():
            for number, line in enumerate(text.split("\n"), 1):
                cells = [] if line.startswith("#") or not line.strip() else line.strip("\r").split("\t")
                if len(cells) == 2:
                    stated.update(dict.fromkeys(cells[0].split(), cells[1]))
                elif cells:
                    rules.append(_rule(cells, Position(name, number)))
        return rules, stated

    def _find_base(self, lemma: str, pos: str) -> tuple[str, str] | None:
        rules, stated = self._tables
        if lemma in stated:
            base = stated[lemma]
            found = (reading.pos for reading in self._analyze(base) if reading.lemma == base)
            return None if base == _NO_BASE else (base, next(found, ""))
        own = next((each for each in self._analyze(lemma) if (each.lemma, each.pos) == (lemma, pos)), None)
        if own and len(own.parts) > 1:
            return self._of_compound(own)
        if not rules:
            return self._by_derivation(own) if own else None
        return self._by_rules(lemma, pos, own.weight if own else math.inf)

    def _of_compound(self, own: Reading) -> tuple[str, str] | None:
        """The first parts stay with the base where they make a word with it: pitkäaikais|työtön."""
        if not (base := self._base(own.parts[-1], own.pos)):
            return None
        whole = own.lemma.removesuffix(own.parts[-1]) + base[0]
        weights = [each.weight for each in self._analyze(whole) if each.lemma == whole]
        is_word = own.lemma.endswith(own.parts[-1]) and min(weights, default=math.inf) <= own.weight + _COMPOUND_MARGIN
        return (whole, base[1]) if is_word else base

    def _by_rules(self, lemma: str, pos: str, weight: float) -> tuple[str, str] | None:
        """Of the first rule that finds any, the lightest."""
        for rule in self._tables[0]:
            if pos not in rule.pos or not rule.ending.search(lemma):
                continue
            forms = [rule.ending.sub(form, lemma) for form in rule.forms]
            forms += [form[:1].upper() + form[1:] for form in forms if "PROPN" in rule.base_pos]
            found = [
                reading
                for form in forms
                for reading in self._analyze(form)
                if reading.pos in rule.base_pos
                and rule.feats <= set(reading.feats.split("|"))
                and not self._is_marginal(reading)
                and reading.lemma != lemma
                and reading.weight <= weight + rule.margin
            ]
            if found:
                base = min(found, key=lambda reading: reading.weight)
                return base.lemma, base.pos
        return None

    def _is_marginal(self, reading: Reading) -> bool:
        """A clitic or the like lets nearly any string pass for a form."""
        omitted = set(self._settings.paradigm_omits) - set(self._settings.derivations)
        return not omitted.isdisjoint(split_tags(reading.tags))

    def _by_derivation(self, own: Reading) -> tuple[str, str] | None:
        """Without a table, the base is the lemma that the tag form starts with."""
        if not any(tag in own.tags for tag in self._settings.derivations):
            return None
        base = re.split(r"[+<\[]", own.tags)[0]
        return base, next((reading.pos for reading in self._analyze(base) if reading.lemma == base), "")


def _rule(cells: list[str], position: Position) -> _Derivation:
    try:
        pos, ending, forms, base_pos, feats, margin = cells
        pattern = compile_pattern(ending, ending)
        return _Derivation(pos.split(), pattern, forms.split(), base_pos.split(), set(feats.split()), float(margin))
    except ValueError as error:
        cause = getattr(error, "cause", "expected pos, ending, forms, base's pos, features and margin, parted by tabs")
        raise TwolevelError(cause, position) from None
