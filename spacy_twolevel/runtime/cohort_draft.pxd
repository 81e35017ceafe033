cimport cython
from spacy_twolevel.automata.lookup cimport Lookup
from spacy_twolevel.automata.paths cimport Paths, Ranking
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.runtime cimport cohorts
from spacy_twolevel.runtime.interpreter cimport Interpreter
from spacy_twolevel.runtime.record_writer cimport RecordWriter
from spacy_twolevel.runtime.relaxer cimport Relaxer

@cython.final
cdef class CohortDraft:
    cdef Lookup known
    cdef Paths paths
    cdef Interpreter interpreter
    cdef RecordWriter writer
    cdef Relaxer relaxer
    cdef Ranking readings, guesses
    cdef IntVector origins, plainest, text, spellings
    cdef int manner, foreign_tag
    cdef bint forgetful, minds_case
    cdef long long beam
    cdef int add_spelling(self, str spelling, int bits) except -1
    cdef int place_of(self, int character, int spelling) noexcept nogil
    cdef int look_up(self, Lookup lookup, int spelling, int skipped, int source) except -1 nogil
    cdef int read(self, int path, int bits, int written) except -1 nogil
    cdef int keep_small_initial(self, int first, int written) except -1 nogil
    cdef int rank(self, int first, Ranking ranking, long long beam, bint by_tags) except -1 nogil
    cdef int write(self, Ranking ranking, int most, int of_each, int written) except -1 nogil
    cdef int write_foreign(self, int written) except -1 nogil
