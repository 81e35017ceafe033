cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.automata.interner cimport Interner

cdef int LOWER, UPPER, DIGIT, HYPHEN, SIGN, FIRST_SHIFT
cdef int UNSEEN, LETTER_FIRST, LETTER_LAST, LOWER_FIRST, UPPER_FIRST, DIGIT_FIRST, DIGIT_LAST
cdef int FULL_STOP, TERMINAL, COMMA, JOINER, QUOTE, OPENER, CLOSER, EMOTICON, STUCK, STUCK_TERMINAL
cdef int KNOWN, NAME, MAY_BE_NAME, FINITE, FUNCTION_WORD, NOMINATIVE, CATEGORY_SHIFT

cdef bint is_plain(str word) except -1
cdef str unstuck(str text)
cdef int hash_small(str word) except -1

@cython.final
cdef class Forms:
    cdef Interner numbers
    cdef readonly list texts, keys
    cdef IntVector key, manners, uses, traits, shapes, flags, hashes, lengths
    cdef int number_all(self, IntVector codes, IntVector starts, IntVector ends, IntVector numbers) except -1
    cpdef int number_text(self, str text, int manner=*) except -1
    cdef int use(self, int form) noexcept
    cdef int describe(self, str written, int manner) except -1
