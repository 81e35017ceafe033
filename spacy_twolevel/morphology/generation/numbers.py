"""Spells whole numbers by a grammar's templates, and reads them back.

A template holds from its own number up to the next one's. Its unit is the largest power of ten that is no more than
that number. `<<` spells the quotient by the unit and `>>` the remainder, and `==` the number itself; each may name
another set of templates, as `>ordinal>` does. What is in brackets is left out when there is no remainder, and what
follows a `|` there is then written instead. `{word}` is inflected, and `{word*}` is counted by the quotient before it.
The rest is written as it stands.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.morphology.generation.conventions import NumberConventions

CARDINAL, ORDINAL = "cardinal", "ordinal"

_ITEM = re.compile(r"([<>=])(\w*)\1|\{([^{}*]+)(\*?)\}|([^<>={}\[|\]]+)|(.)")
_QUOTIENT, _REMAINDER, _SAME, _WORD, _COUNTED, _TEXT = "<", ">", "=", "word", "counted", "text"
_BRACKETS = {"[": True, "|": False, "]": None}
_LONGEST_NUMERAL = 600
_DEEPEST = 60


class Piece(NamedTuple):
    text: str
    pos: str = ""
    """Empty for letters that do not inflect."""
    counted: bool = False


class _Item(NamedTuple):
    kind: str
    text: str
    remainder: bool | None
    """Whether it is written only with a remainder, or only without one."""


class _Template(NamedTuple):
    least: int
    end: int
    unit: int
    items: list[_Item]


class Numerals:
    def __init__(self, conventions: NumberConventions, forms_of: Callable[[str, str], set[str]]) -> None:
        """`forms_of` gives all the forms of a lemma and a part of speech."""
        self._conventions, self._forms_of = conventions, cache(forms_of)

    def pieces(self, number: int, rules: str) -> list[Piece]:
        if rules not in self._templates:
            raise TwolevelError(f"the grammar has no rules for writing {rules} numbers")
        end = self._templates[rules][-1].end
        if abs(number) >= end or (number < 0 and not self._conventions.minus):
            raise TwolevelError(
                f"the grammar writes numbers from {1 - end if self._conventions.minus else 0:,} to {end - 1:,}"
            )
        sign = [Piece(f"{self._conventions.minus} ")] if number < 0 else []
        return sign + list(self._spell(abs(number), rules, 0))

    def can_spell(self, number: int, rules: str) -> bool:
        return rules in self._templates and 0 <= number < self._templates[rules][-1].end

    def value(self, text: str) -> int | None:
        if CARDINAL not in self._templates:
            raise TwolevelError("the grammar has no rules for reading numbers")
        words = [word for word in re.split(r"[\s,-]+", text.lower()) if word]
        negative = words[:1] == [self._conventions.minus]
        letters = "".join(word for word in words[negative:] if word not in self._conventions.fillers)
        if len(letters) > _LONGEST_NUMERAL:
            return None
        read = self._reader(letters)
        for rules in (CARDINAL, ORDINAL):
            if rules in self._templates:
                found = read(rules, 0, self._templates[rules][-1].end)
                if values := [value for value, end in found if end == len(letters)]:
                    return -min(values) if negative else min(values)
        return None

    def _spell(self, number: int, rules: str, depth: int) -> Iterator[Piece]:
        templates = self._templates[rules]
        index = bisect_right(templates, number, key=lambda template: template.least) - 1
        if index < 0 or depth > _DEEPEST:
            raise TwolevelError(f"the grammar's {rules} rules cannot write {number}")
        quotient, remainder = divmod(number, templates[index].unit)
        for kind, text, with_remainder in templates[index].items:
            if with_remainder is (not remainder):
                continue
            if kind in (_QUOTIENT, _REMAINDER, _SAME):
                yield from self._spell(
                    {_QUOTIENT: quotient, _REMAINDER: remainder, _SAME: number}[kind], text, depth + 1
                )
            else:
                yield Piece(text, self._conventions.pos.get(rules, "") * (kind != _TEXT), kind == _COUNTED)

    def _reader(self, letters: str) -> Callable[[str, int, int], set[tuple[int, int]]]:
        found: dict[tuple[str, int, int], set[tuple[int, int]]] = {}

        def read(rules: str, start: int, below: int) -> set[tuple[int, int]]:
            """The value and the end of each numeral that starts here and is less than `below`."""
            if (rules, start, below) not in found:
                results = found[rules, start, below] = set()
                for template in self._templates[rules]:
                    if template.least < below:
                        end = min(below, template.end)
                        for items in {tuple(i for i in template.items if i.remainder is not w) for w in (True, False)}:
                            results.update(follow(rules, template, items, start, end))
            return found[rules, start, below]

        def follow(
            rules: str, template: _Template, items: tuple[_Item, ...], start: int, below: int
        ) -> Iterator[tuple[int, int]]:
            unit = template.unit
            whole = any(item.kind in (_QUOTIENT, _SAME) for item in items)
            divided = any(item.kind == _REMAINDER for item in items)
            states = {(0 if whole else template.least - template.least % unit * divided, start)}
            for kind, text, _ in items:
                if kind in (_WORD, _COUNTED, _TEXT):
                    pos = self._conventions.pos.get(rules, "")
                    forms = {re.sub(r"[\s,-]", "", text)} if kind == _TEXT else self._forms_of(text, pos)
                    states = {(n, at + len(form)) for n, at in states for form in forms if letters.startswith(form, at)}
                else:
                    limit = {_QUOTIENT: -(-below // unit), _REMAINDER: unit, _SAME: below}[kind]
                    factor, least = unit if kind == _QUOTIENT else 1, kind != _SAME
                    states = {
                        (n + m * factor, end) for n, at in states for m, end in read(text, at, limit) if m >= least
                    }
            return (state for state in states if template.least <= state[0] < below)

        return read

    @cached_property
    def _templates(self) -> dict[str, list[_Template]]:
        sets = {}
        for name, rules in self._conventions.rules.items():
            if not rules or not all(re.fullmatch(r"\d{1,30}", key.replace("_", "")) for key in rules):
                raise TwolevelError(f"the keys of numbers.rules.{name} must be whole numbers")
            texts = sorted((int(key.replace("_", "")), text) for key, text in rules.items())
            units = [10 ** (len(str(least)) - 1) for least, _ in texts]
            ends = [least for least, _ in texts[1:]] + [units[-1] * 1000 if "<" in texts[-1][1] else texts[-1][0] + 1]
            sets[name] = [
                _Template(least, end, unit, list(self._items(text, name)))
                for (least, text), end, unit in zip(texts, ends, units, strict=True)
            ]
        return sets

    def _items(self, template: str, rules: str) -> Iterator[_Item]:
        optional = None
        for sign, name, word, counted, text, other in _ITEM.findall(template):
            if other in _BRACKETS:
                optional = _BRACKETS[other]
            elif other or (name and name not in self._conventions.rules):
                raise TwolevelError(f"numbers.rules.{rules} cannot have {other or name!r} as it stands in {template!r}")
            elif sign:
                yield _Item(sign, name or rules, optional)
            else:
                yield _Item(_TEXT if text else _COUNTED if counted else _WORD, text or word, optional)
