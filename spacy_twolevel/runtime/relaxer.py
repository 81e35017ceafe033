# cython: boundscheck=False, wraparound=False
"""Decides how far from a typed word to search, and finds the spellings there that the lexicon has."""

import cython

from spacy_twolevel.automata.graph_search import GraphSearch
from spacy_twolevel.automata.lookup import Lookup
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.automata.word_graph import WordGraph
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.runtime.manners import ALONE, CASELESS, FAR, FIRST_HABIT, HABITS
from spacy_twolevel.runtime.respeller import Respeller
from spacy_twolevel.runtime.spelling_relation import SpellingRelation
from spacy_twolevel.runtime.spellings import CAPITAL, EXACT, FEATURE_SHIFT, NAME, UPPER, WEIGHT_SHIFT

_ALONE = cython.declare(cython.int, ALONE)
_CASELESS = cython.declare(cython.int, CASELESS)
_HABITS = cython.declare(cython.int, HABITS)
_FAR = cython.declare(cython.int, FAR)
_FIRST_HABIT = cython.declare(cython.int, FIRST_HABIT)
_AS_NAME = cython.declare(cython.int, EXACT | CAPITAL | NAME)
_EXACT = cython.declare(cython.int, EXACT)
_TYPED_CASE = cython.declare(cython.int, CAPITAL | UPPER)
_FEATURE_SHIFT = cython.declare(cython.int, FEATURE_SHIFT)
_WEIGHT_SHIFT = cython.declare(cython.int, WEIGHT_SHIFT)

_LONGEST = cython.declare(cython.int, 60)
_EFFORT = cython.declare(cython.int, 1500)  # States a word.
_EFFORT_ALONE = cython.declare(cython.int, 300_000)
# Weights, in thousandths.
_HABIT_BEAM = 7000
_SLIP_BEAM = cython.declare(cython.int, 4000)
_BEAM_ALONE = cython.declare(cython.int, 8000)
_ANY_WEIGHT = cython.declare(cython.int, 100_000)


class Relaxer:
    """Both searches leave their spellings in `found`. Readings are wanted up to `bound`, and within `beam`."""

    def __init__(self, relation: SpellingRelation, known: Lookup, settings: Settings, symbols: list[str]) -> None:
        letters = [symbol for symbol in symbols if len(symbol) == 1]
        self.known = known
        self.respeller = Respeller(
            relation, WordGraph(known.first.code_bits), known.encoder, letters, settings.lower_case
        )
        self.found = GraphSearch(known, self.respeller.graph, self.respeller.wild_letters, not settings.case_tags)
        self.capital, self.heaviest = relation.weights["capital"], relation.weights["heaviest"]
        self.shortest, self.habit_beam = relation.shortest, _HABIT_BEAM

    def by_habits(
        self, text: IntVector, start: cython.int, end: cython.int, manner: cython.int, bound: cython.int
    ) -> cython.int:
        """Only by those that the manner says the text shows."""
        self.respeller.shown, self.respeller.most_slips = (manner & _HABITS) // _FIRST_HABIT, 0
        self.respeller.capital_weight = 0 if manner & _CASELESS else -1
        self.bound, self.beam = bound, self.habit_beam
        if end - start > _LONGEST or not self.respeller.draw(text, start, end):
            return 0
        self.found.search(0, bound, self.beam, _EFFORT)
        return self.add_users_words(0, False)

    def by_all_means(
        self, text: IntVector, start: cython.int, end: cython.int, manner: cython.int, bound: cython.int
    ) -> cython.int:
        """In running text, only the likelier slips are tried, and none in a short word: it is near too many."""
        alone: cython.bint = manner & _ALONE != 0
        slips: cython.int = 2 if manner & _FAR else 1
        self.respeller.shown, self.respeller.most_slips = (manner & _HABITS) // _FIRST_HABIT, slips
        self.respeller.capital_weight = 0 if manner & _CASELESS else self.capital if alone else -1
        self.respeller.heaviest = _ANY_WEIGHT if alone else self.heaviest
        self.bound, self.beam = bound, _BEAM_ALONE if alone else _SLIP_BEAM
        if not alone and end - start < self.shortest:
            slips = 0
        if end - start > _LONGEST:
            return 0
        self.respeller.draw(text, start, end)
        self.found.search(slips, bound, self.beam, _EFFORT_ALONE if alone else _EFFORT)
        # Where the word has a user's stem already, nearly every slip would keep it, and each would need a detour.
        return self.add_users_words(slips, self.known.has_detour and not self.known.detour.is_needed(text, start, end))

    def add_users_words(self, slips: cython.int, any_letter: cython.bint) -> cython.int:
        """They are not in the transducer. Gives the number of all spellings found."""
        if self.known.has_detour and not self.known.detour.always:
            return self.found.add_detours(self.known.detour, slips, any_letter)
        return self.found.marks.size

    def spell(self, result: cython.int, text: IntVector) -> cython.int:
        """Append a spelling that was found, and give its end."""
        text.copy(self.found.letters, self.found.starts.data[result], self.found.starts.data[result + 1])
        return text.size

    def bits(self, result: cython.int, typed: cython.int) -> cython.int:
        """Those that it would have among the spellings of a tidy word, with its features and its weight."""
        bits: cython.int = typed & _TYPED_CASE or _EXACT
        start: cython.int = self.found.starts.data[result]
        if start < self.found.starts.data[result + 1] and self.respeller.is_capital(self.found.letters.data[start]):
            bits |= _AS_NAME
        return bits | self.found.marks.data[result] << _FEATURE_SHIFT | self.found.weights.data[result] << _WEIGHT_SHIFT
