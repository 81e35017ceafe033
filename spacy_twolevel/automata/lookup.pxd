cimport cython
from spacy_twolevel.automata.best_paths cimport BestPaths
from spacy_twolevel.automata.detour cimport Detour
from spacy_twolevel.automata.encoder cimport Encoder
from spacy_twolevel.automata.paths cimport Paths, Ranking
from spacy_twolevel.automata.vector cimport IntVector, LongVector
from spacy_twolevel.automata.walk cimport Walker

@cython.final
cdef class _Labels:
    cdef IntVector symbols, letters, starts
    cdef bint has_other
    cdef LongVector weights

@cython.final
cdef class Lookup:
    cdef Encoder encoder
    cdef Walker first, second
    cdef BestPaths best
    cdef _Labels first_labels, second_labels, machine_labels
    cdef IntVector second_codes, middle
    cdef Paths paths
    cdef IntVector text, word_ends, output, output_ends, counts
    cdef LongVector weights
    cdef Ranking ranking
    cdef Detour detour
    cdef bint two_steps, has_detour
    cdef long long beam
    cdef LongVector path_weights, tag_forms
    cdef int tape, most_results, most_paths, wanted, others_read
    cdef int write_results(self, int tape) except -1 nogil
    cdef bint spell_directly(self, int word, int tape) except -1 nogil
    cdef int rank_recorded(self, int path, int tape, IntVector text) except -1 nogil
    cdef int write_ranking(self) except -1 nogil
    cdef int find(self, IntVector text, int start, int end) except -1 nogil
    cdef int record_lightest(self) except -1 nogil
    cdef int note_tag_form(self) except -1 nogil
    cdef int find_in_two_steps(self, int count) except -1 nogil
    cdef int add_paths(self, _Labels meanings, IntVector labels, IntVector ends) except -1 nogil
    cdef int add_joined_path(self, int first_path, int second_path) except -1 nogil
    cdef inline int add_step(self, _Labels meanings, int label) noexcept nogil
