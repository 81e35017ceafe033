cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.text cimport forms, tokens
from spacy_twolevel.text.forms cimport Forms
from spacy_twolevel.text.judge cimport Judge
from spacy_twolevel.text.tokens cimport Tokens

@cython.final
cdef class FullStops:
    cdef object rules, knows
    cdef Forms forms
    cdef Judge judge
    cdef IntVector kinds
    cdef bint has_verb
    cdef int end
    cdef int join(self, Tokens batch, int first) except -1
    cdef int join_in(self, Tokens batch, int token, int end, int first) except -1
    cdef bint owns_stop(self, Tokens batch, int before, int word, int stop, int after) except -1
    cdef bint is_initial(self, Tokens batch, int token) noexcept
    cdef int kind(self, int form) except -1
