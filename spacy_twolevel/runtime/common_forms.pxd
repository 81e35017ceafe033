cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.runtime cimport cohorts
from spacy_twolevel.runtime.cohorts cimport CohortTable

cdef int hash_word(str word) except -1

@cython.final
cdef class CommonForms:
    cdef object packed, categories
    cdef IntVector index, entry_words, category_numbers
    cdef const unsigned char[::1] entries
    cdef int size, place
    cdef int locate_all(self, object words, IntVector places) except -1
    cdef int locate(self, str word, int slot) except -1
    cdef int unpack(self, int entry, IntVector text, bint guess, CohortTable table) except -1 nogil
    cdef int number(self, int category) except -1 nogil
    cdef int read(self) noexcept nogil
