cimport cython
from spacy_twolevel.automata cimport dead_ends, word_graph
from spacy_twolevel.automata.dead_ends cimport DeadEnds
from spacy_twolevel.automata.detour cimport Detour
from spacy_twolevel.automata.lookup cimport Lookup
from spacy_twolevel.automata.vector cimport IntVector, LongVector
from spacy_twolevel.automata.walk cimport Walker
from spacy_twolevel.automata.word_graph cimport WordGraph

@cython.final
cdef class GraphSearch:
    cdef Walker walker
    cdef WordGraph graph
    cdef LongVector label_weights
    cdef IntVector wild_letters, letters, starts, marks, weights, totals, stack, spelled
    cdef DeadEnds dead_ends
    cdef bint weighs_exactly, has_letters_only, any_letter
    cdef int bound, beam, node, length, total, weight, marked, slips_left, effort, most_results
    cdef int search(self, int most_slips, int bound, int beam, int effort) except -1 nogil
    cdef int add_detours(self, Detour detour, int most_slips, bint any_letter) except -1 nogil
    cdef int try_paths(self, Detour detour, int node, int length, int weight, int slips_left, int marks) except -1 nogil
    cdef inline int add_weight(self, long long total, int arc) noexcept nogil
    cdef int expand(self, int state) except -1 nogil
    cdef inline int take(self, int step, int arc, int end, int slips_left) except -1 nogil
    cdef inline bint fits(self, int arc, int node, int slips_left) noexcept nogil
    cdef inline int push(self, int arc, int step, int letter) except -1 nogil
    cdef int record(self) except -1 nogil
