"""Numbers in words, in any form, and the endings of figures, which follow from how they are read aloud."""

import re
from functools import lru_cache
from itertools import pairwise

from spacy_twolevel.morphology.generation.conventions import Features, GenerationSettings
from spacy_twolevel.morphology.generation.features import changed, fits
from spacy_twolevel.morphology.generation.lexicon import Form
from spacy_twolevel.morphology.generation.numbers import CARDINAL, ORDINAL, Numerals, Piece
from spacy_twolevel.morphology.generation.words import Words

_KIND = "NumType"
_LAST_FIGURE = re.compile(r"(\d{1,3}(?:\s\d{3}){1,4}|\d{1,15})\.?$")
_ROMAN = re.compile("[IVX][IVXL]*")
_ROMAN_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50}


class NumberWords:
    def __init__(self, words: Words, conventions: GenerationSettings) -> None:
        self._words, self._conventions = words, conventions
        self.numerals = Numerals(conventions.numbers, self._all_forms)
        self._forms = lru_cache(5_000)(lambda lemma, pos, wanted: words.forms(lemma, pos, dict(wanted)))

    def forms(self, number: int, wanted: Features) -> list[str]:
        """A numeral of several parts comes in its usual form only."""
        pieces = self.numerals.pieces(number, ORDINAL if wanted.get(_KIND) == "Ord" else CARDINAL)
        wanted = changed(wanted, {_KIND: ""})
        last = max((index for index, piece in enumerate(pieces) if piece.pos), default=-1)
        agreeing = {name: value for name, value in wanted.items() if name in self._conventions.phrases.agreement}
        if last < 0 and wanted:
            return []
        parts = [self._piece(piece, wanted if index == last else agreeing) for index, piece in enumerate(pieces)]
        if len(parts) == 1 or not all(parts):
            return min(parts, key=len)
        return ["".join(forms[0] for forms in parts)]

    def as_read_aloud(self, figure: str, forms: list[Form], wanted: Features) -> list[Form]:
        """Those of a figure's forms whose ending is that of the spoken word: 1000:ssa as in tuhannessa."""
        mark, number = self._conventions.numbers.ending_mark, _last_figure(figure)
        if not mark or number is None or len(forms) < 2:
            return forms
        if figure.isalpha() and f"{_KIND}=Ord" not in forms[0].category.feats:
            return forms
        rules = ORDINAL if f"{_KIND}=Ord" in forms[0].category.feats else CARDINAL
        if not self.numerals.can_spell(number, rules):
            return forms
        last = [piece for piece in self.numerals.pieces(number, rules) if piece.pos][-1:]
        asked = {name: value for name, value in wanted.items() if name not in self._conventions.words.incidental}
        spoken = [text for piece in last for text in self._piece(piece, asked)]
        heard = [form for form in forms if any(text.endswith(form.text.rpartition(mark)[2]) for text in spoken)]
        heard = heard or forms
        if figure.isalpha():  # Kaarle XII:n
            return heard
        longest = max((len(form.text) for form in heard), default=0)  # 100:aa and not 100:a, as in sataa.
        return [form for form in heard if len(form.text) == longest] if spoken else forms

    def _piece(self, piece: Piece, wanted: Features) -> list[str]:
        if not piece.pos:
            return [piece.text]
        base = self._conventions.words.base | {"Number": "Sing"}
        if piece.counted and fits(base | wanted, base):
            wanted = wanted | self._conventions.phrases.counted
        return [form.text for form in self._forms(piece.text, piece.pos, tuple(wanted.items()))]

    def _all_forms(self, lemma: str, pos: str) -> set[str]:
        return {lemma, *self._words.known.all_forms(lemma)}


def _last_figure(text: str) -> int | None:
    if _ROMAN.fullmatch(text):
        values = [_ROMAN_VALUES[letter] for letter in text]
        return sum(-value if value < after else value for value, after in pairwise([*values, 0]))
    found = _LAST_FIGURE.search(text)
    return int(re.sub(r"\s", "", found[1])) if found else None
