cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.runtime cimport cohorts
from spacy_twolevel.tagger.word_cache cimport WordCache
from spacy_twolevel.text cimport tokens
from spacy_twolevel.text.tokens cimport Tokens

@cython.final
cdef class Batch:
    cdef readonly WordCache cache
    cdef readonly object decoder
    cdef readonly Tokens tokens
    cdef readonly dict evidence
    cdef readonly IntVector words
    cdef IntVector chosen, firsts
    cdef object all_probabilities
    cdef float[::1] probabilities
    cdef int make_room(self) except -1
    cpdef int first(self, int text) except -1
    cdef str standard(self, int token)
    cdef double confidence(self, int token) noexcept
