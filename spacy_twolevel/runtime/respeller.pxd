cimport cython
from spacy_twolevel.automata cimport word_graph
from spacy_twolevel.automata.encoder cimport Encoder
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.automata.word_graph cimport WordGraph

@cython.final
cdef class Respeller:
    cdef WordGraph graph
    cdef Encoder encoder
    cdef Interner neighbours
    cdef IntVector word, capitals, smalls, larges, wild_letters, habit_weights, habit_marks, habit_repeats
    cdef IntVector rule_starts, rule_letters, rule_sides, rule_weights, rule_habits, rule_anchors
    cdef int doubled, undoubled, swapped, dropped, added, replaced, stretched, initial, beside
    cdef int shown, most_slips, heaviest, capital_weight, changes
    cdef int read_rules(self, list rules) except -1
    cdef int code(self, int letter) noexcept nogil
    cdef int draw(self, IntVector text, int start, int end) except -1 nogil
    cdef int add_rules(self, int place) except -1 nogil
    cdef int rewrite(self, int place, int end, int first, int last, int weight, int slips, int marks) except -1 nogil
    cdef int add_slips(self, int place) except -1 nogil
    cdef bint is_letter(self, int letter) noexcept nogil
    cdef int add_any(self, int place, int end, int weight) except -1 nogil
    cdef int add_two(self, int place, int first, int second, int end, int weight, int slips) except -1 nogil
    cdef int add_letter(self, int node, int place, int letter, int target, int weight, int slips, int marks) except -1 nogil
    cdef int small(self, int letter) noexcept nogil
    cdef bint is_capital(self, int letter) noexcept nogil
