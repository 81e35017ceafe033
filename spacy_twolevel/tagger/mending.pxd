cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.tagger.batch cimport Batch
from spacy_twolevel.text cimport forms, tokens
from spacy_twolevel.text.forms cimport Forms
from spacy_twolevel.text.tokens cimport Tokens

@cython.final
cdef class Mender:
    cdef Tokens tokens
    cdef Forms forms
    cdef list proposals
    cdef IntVector is_tail
    cdef int mend(self, Batch batch) except -1
    cdef int propose_in(self, int first, int end) except -1
    cdef bint may_own_stop(self, int token, int end) noexcept
    cdef int propose(self, int token, int end, str text, bint must_be_known) except -1
    cdef str text(self, int token)
    cdef int flags(self, int token) noexcept
    cdef bint is_known(self, int token) noexcept
