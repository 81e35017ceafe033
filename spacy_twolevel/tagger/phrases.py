# cython: boundscheck=False
"""Finds entries of several words, such as `New York`, among the tokens of a text."""

from typing import Any

from spacy_twolevel.runtime.compiled_grammar import CompiledGrammar
from spacy_twolevel.runtime.records import parse_record
from spacy_twolevel.text import tokens

IN_PHRASE = "\2"
"""A form that stands for one word of an entry is the entry as it is written, this mark, and the word's number."""

_CHANGING_LETTERS = 3

Proposal = tuple[int, int, int, bool]


class Phrases:
    """Users' entries are looked for where their first word may stand, and a grammar's own round unknown words."""

    def __init__(self, compiled: CompiledGrammar) -> None:
        self._longest = compiled.settings.phrase_length
        self._lengths: dict[str, set[int]] = {}
        for word in (word for each in compiled.lists for word in each.added if " " in word.lemma):
            first, *others = word.lemma.lower().split()
            start = first[: max(1, len(first) - _CHANGING_LETTERS)] if word.first else first
            self._lengths.setdefault(start, set()).add(1 + len(others))
        self._sizes = sorted(set(map(len, self._lengths)))

    def __bool__(self) -> bool:
        return bool(self._longest or self._lengths)

    def proposals(self, batch: Any, analyzer: Any) -> list[Proposal]:
        """The form that each token of an entry is to be read as, in the shape that `Mender` takes."""
        forms, gaps, texts = batch.tokens.forms.as_array(), batch.tokens.gaps.as_array(), batch.cache.forms.texts
        reaches = {form: self._reaches(texts[form], batch.cache.table.is_known(form)) for form in set(forms)}
        proposals: list[Proposal] = []
        for text in range(len(batch)):
            first, end = batch.first(text), batch.first(text + 1)
            for token in range(first, end):
                for before, size in reaches[forms[token]] if token >= first else ():
                    start, stop = token - before, token - before + size
                    if start < first or stop > end or {*gaps[start : stop - 1]} - {tokens.SPACE, tokens.LINE_BREAK}:
                        continue
                    if keys := _keys([texts[form] for form in forms[start:stop]], analyzer):
                        number = batch.cache.forms.number_text
                        proposals += [(at, at + 1, number(key), True) for at, key in enumerate(keys, start) if key]
                        first = stop
                        break
        return proposals

    def _reaches(self, text: str, is_known: bool) -> list[tuple[int, int]]:
        """How many tokens before this one an entry may start, and how many it may have, the longest first."""
        reaches = {(0, length) for size in self._sizes for length in self._lengths.get(text[:size].lower(), ())}
        if not is_known and text[:1].isalpha():
            reaches |= {(before, size) for size in range(2, self._longest + 1) for before in range(size)}
        return sorted(reaches, key=lambda reach: (-reach[1], -reach[0]))


def _keys(words: list[str], analyzer: Any) -> list[str]:
    """None if the words are no entry. A word that is read rightly by itself, as an adjective is, needs none."""
    phrase = " ".join(words)
    readings = parse_record(analyzer.records([phrase], False)[0])
    if not readings or len(lemmas := readings[0].lemma.split(" ")) != len(words):
        return []
    keys = [f"{phrase}{IN_PHRASE}{number}" for number in range(len(words))]
    for number, record in enumerate(analyzer.records(words[:-1], False) if readings[0].pos == "NOUN" else []):
        if {reading.lemma for reading in parse_record(record)} == {lemmas[number]}:
            keys[number] = ""
    return keys
