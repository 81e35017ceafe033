cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.tagger.batch cimport Batch
from spacy_twolevel.tagger.mending cimport Mender
from spacy_twolevel.tagger.text_manners cimport TextManners
from spacy_twolevel.text cimport forms, tokens

@cython.final
cdef class Chains:
    cdef Mender mender
    cdef TextManners manners
    cdef IntVector loners
    cdef readonly IntVector starts, words, tokens
    cpdef int read(self, Batch batch) except -1
    cdef bint continues(self, int token) noexcept
    cdef int add(self, Batch batch, int token) except -1
    cdef int end_chain(self) except -1
