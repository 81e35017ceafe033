cimport cython
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.runtime cimport cohorts
from spacy_twolevel.runtime.cohorts cimport CohortTable
from spacy_twolevel.tagger.batch cimport Batch
from spacy_twolevel.tagger.word_cache cimport WordCache
from spacy_twolevel.text cimport forms, tokens
from spacy_twolevel.text.forms cimport Forms

@cython.final
cdef class Slips:
    cdef WordCache cache
    cdef Forms forms
    cdef CohortTable table
    cdef int head_start, careless, name, foreign
    cdef frozenset foreign_letters
    cdef Interner asked, foreign_words
    cdef IntVector spoken, kinds, variants, proposals, counts
    cdef int find(self, Batch batch) except -1
    cdef int count_spoken(self, Batch batch, int text) noexcept
    cdef bint is_careless(self, Batch batch, int text) noexcept
    cdef int kind(self, int word) except -1
    cdef int propose(self, Batch batch, int text, bint careless) except -1
    cdef int accept(self, Batch batch) except -1
    cdef bint is_cut_short(self, int word) except -1
    cdef bint looks_like_name(self, int word) noexcept
    cdef bint is_unlikely(self, int word) noexcept
    cdef int variant(self, int word, bint careless, bint opens) except -2
    cdef int allowance(self, int word) noexcept
