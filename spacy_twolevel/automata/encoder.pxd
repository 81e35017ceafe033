cimport cython
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.automata.vector cimport IntVector

@cython.final
cdef class Encoder:
    cdef IntVector character_codes, name_codes, codes, others
    cdef Interner name_prefixes
    cdef int other_code, end_code, letters_before, first_name
    cdef int encode(self, IntVector text, int start, int end) except -1 nogil
