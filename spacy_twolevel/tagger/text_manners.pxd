cimport cython
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.tagger.batch cimport Batch
from spacy_twolevel.tagger.foreign_stretches cimport ForeignStretches
from spacy_twolevel.tagger.slips cimport Slips
from spacy_twolevel.tagger.word_cache cimport WordCache
from spacy_twolevel.text cimport forms, tokens
from spacy_twolevel.text.forms cimport Forms

@cython.final
cdef class TextManners:
    cdef WordCache cache
    cdef Forms forms
    cdef ForeignStretches stretches
    cdef Slips slips
    cdef list habits
    cdef int detectable
    cdef IntVector words, lacking, typed, variants, gains
    cdef Interner pairs, asked
    cdef int choose(self, Batch batch) except -1
    cdef bint is_caseless(self, Batch batch, int first, int end) noexcept
    cdef int habits_shown(self, int first, int end, int manner) except -1
    cdef int bits_of(self, int word, IntVector bits) except -1
    cdef int gain(self, int word, int manner) except -1
    cdef int variant(self, int word, int manner) except -1
    cdef bint is_address(self, int word) except -1
    cdef bint may_change_case(self, int word) noexcept
