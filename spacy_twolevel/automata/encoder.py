# cython: boundscheck=False, wraparound=False
"""Cuts text into a transducer's input symbols, longest first."""

from collections.abc import Iterable

import cython

from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.machine import OTHER
from spacy_twolevel.automata.transducer import END_OF_INPUT, input_codes
from spacy_twolevel.automata.vector import IntVector


class Encoder:
    """After `encode`, `codes` has the input codes and the end code, and `others` the characters read as `OTHER`.

    Text before the place `letters_before` is read letter by letter. `first_name` is then where the first longer
    symbol starts, or -1.
    """

    def __init__(self, alphabet: list[str], named_symbols: Iterable[str]) -> None:
        codes = input_codes(alphabet)
        self.other_code, self.end_code = codes.pop(OTHER, 0), END_OF_INPUT
        self.letters_before, self.first_name = 0, -1
        self.codes, self.others, self.character_codes, self.name_codes = (
            IntVector(),
            IntVector(),
            IntVector(),
            IntVector(),
        )
        self.name_prefixes = Interner()  # A trie: each node is (its parent or -1, a character).
        for symbol in named_symbols:
            if len(symbol) == 1:
                self.character_codes.fill(ord(symbol) + 1, self.other_code)
                self.character_codes.data[ord(symbol)] = codes.get(symbol, 0)
            elif codes.get(symbol):
                node: cython.int = -1
                for character in symbol:
                    node = self.name_prefixes.add_pair(node, ord(character))
                self.name_codes.fill(self.name_prefixes.count, 0)
                self.name_codes.data[node] = codes[symbol]

    def encode(self, text: IntVector, start: cython.int, end: cython.int) -> cython.int:
        """Gives 0 if the text has a character that the transducer cannot read."""
        self.codes.size = self.others.size = 0
        self.first_name = -1
        self.codes.reserve(end - start + 1)
        while start < end:
            character: cython.int = text.data[start]
            code: cython.int = self.other_code
            if character < self.character_codes.size:
                code = self.character_codes.data[character]
            first: cython.int = start
            place: cython.int = start if start >= self.letters_before else end
            start += 1
            node: cython.int = -1
            while self.name_codes.size and place < end:
                node = self.name_prefixes.find_pair(node, text.data[place])
                if node < 0:
                    break
                place += 1
                if self.name_codes.data[node]:
                    code, start = self.name_codes.data[node], place
                    if self.first_name < 0:
                        self.first_name = first
            if not code or not character:
                return 0
            if code == self.other_code:
                if first < self.letters_before:
                    return 0
                self.others.push(character)
            self.codes.data[self.codes.size] = code
            self.codes.size += 1
        self.codes.push(self.end_code)
        return 1
