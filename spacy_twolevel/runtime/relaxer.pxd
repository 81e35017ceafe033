cimport cython
from spacy_twolevel.automata.graph_search cimport GraphSearch
from spacy_twolevel.automata.lookup cimport Lookup
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.runtime.respeller cimport Respeller

@cython.final
cdef class Relaxer:
    cdef Lookup known
    cdef Respeller respeller
    cdef GraphSearch found
    cdef int capital, heaviest, shortest, habit_beam, bound, beam
    cdef int by_habits(self, IntVector text, int start, int end, int manner, int bound) except -1 nogil
    cdef int by_all_means(self, IntVector text, int start, int end, int manner, int bound) except -1 nogil
    cdef int add_users_words(self, int slips, bint any_letter) except -1 nogil
    cdef int spell(self, int result, IntVector text) except -1 nogil
    cdef int bits(self, int result, int typed) noexcept nogil
