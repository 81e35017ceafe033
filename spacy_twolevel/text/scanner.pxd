cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.text cimport tokens
from spacy_twolevel.text.letters cimport Letters

@cython.final
cdef class Scanner:
    cdef list tests
    cdef dict kind_numbers
    cdef IntVector position_tests, followers, follower_starts, is_final, reached
    cdef IntVector kinds, passes, gap_of_kind, moves, text, subset, accepts
    cdef IntVector starts, ends, gaps
    cdef Interner states
    cdef int scan(self, Letters letters) except -1
    cdef void widen_gap(self, int gap, bint counted) noexcept
    cdef int longest_match(self, int start, int size) except -1
    cdef int classify(self, IntVector letters) except -1
    cdef int add_character(self, int code) except -1
    cdef int add_move(self, int state, int kind) except -1
    cdef int forget_states(self) except -1
