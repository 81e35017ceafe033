cimport cython
from spacy_twolevel.text cimport forms, tokens
from spacy_twolevel.text.forms cimport Forms
from spacy_twolevel.text.judge cimport Judge
from spacy_twolevel.text.tokens cimport Tokens

@cython.final
cdef class SentenceSplitter:
    cdef Forms forms
    cdef Judge judge
    cdef Tokens tokens
    cdef int first, end, start, line_start, before, earlier, brackets, large_starts, small_starts
    cdef bint closed, has_verb, has_subject, quoted
    cdef int split(self, Tokens batch, int text, int lines, bint learned) except -1
    cdef void count_starts(self) noexcept
    cdef bint follows_stop(self, int token) noexcept
    cdef int tidiness(self, int token) noexcept
    cdef void pass_over(self, int token, int gap) noexcept
    cdef bint decide(self, int token, int gap, int lines, bint learned) except -1
    cdef bint is_embedded(self, int start) noexcept
    cdef bint line_ends_sentence(self, int word) noexcept
    cdef int note_clues(self, int token, int word, bint by_rule) except -1
    cdef bint verb_follows(self, int start) noexcept
    cdef int mark(self, int token) noexcept
    cdef int flags(self, int token) noexcept
    cdef int shape(self, int token) noexcept
    cdef int hash(self, int token) noexcept
    cdef int traits(self, int token) noexcept
