cimport cython
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.tagger.batch cimport Batch
from spacy_twolevel.tagger.word_cache cimport WordCache
from spacy_twolevel.text cimport forms, tokens
from spacy_twolevel.text.forms cimport Forms

@cython.final
cdef class ForeignStretches:
    cdef WordCache cache
    cdef Forms forms
    cdef Interner listed
    cdef IntVector odds, tokens, weights
    cdef int find(self, Batch batch) except -1
    cdef int odds_of(self, int word) noexcept
    cdef int add(self, Batch batch, int start, int end) except -1
