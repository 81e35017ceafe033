cimport cython
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.automata.vector cimport IntVector, LongVector
from spacy_twolevel.tagger.chooser cimport slots
from spacy_twolevel.tagger.chooser.candidates cimport Candidates

cdef int ORTH, OFFSET, SPACED, OPENS, NORM, LEMMA, POS, MORPH, COLUMNS

cdef unsigned long long spacy_key(long long key) noexcept

@cython.final
cdef class Tokens:
    cdef readonly Candidates candidates
    cdef object analyzer
    cdef bint guess
    cdef Interner numbers
    cdef LongVector columns
    cdef readonly IntVector doc_starts, words, sentence_starts, sentence_words, sentence_tokens
    cdef list new_words
    cdef int number(self, long long key) except -1
    cdef int look_up(self) except -1
    cdef int flags(self, int token) noexcept
    cdef bint touches(self, int token, int left, int right) noexcept
    cdef bint may_own_stop(self, int token, int first, int end) noexcept
    cdef bint is_blank(self, int token) noexcept
    cdef int add_word(self, int token) except -1
    cdef int end_sentence(self) except -1
    cdef int rejoin(self, int first, int end, object strings, list respelled) except -1
    cdef int respell(self, str text) except -1
    cdef int add_sentences(self, int first, int end) except -1
