cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.runtime cimport cohorts
from spacy_twolevel.runtime.cohorts cimport CohortTable
from spacy_twolevel.text cimport forms
from spacy_twolevel.text.forms cimport Forms

@cython.final
cdef class WordCache:
    cdef object analyzer, options
    cdef readonly object categories
    cdef readonly Forms forms
    cdef readonly CohortTable table
    cdef IntVector category_traits
    cdef list lemmas
    cpdef int look_up(self) except -1
    cdef int add_traits(self) except -1
    cdef int reshape(self, int word) except -1
    cdef str lemma(self, int reading)
