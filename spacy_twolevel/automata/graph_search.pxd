cimport cython
from spacy_twolevel.automata cimport word_graph
from spacy_twolevel.automata.detour cimport Detour
from spacy_twolevel.automata.lookup cimport Lookup
from spacy_twolevel.automata.transducer cimport ARC_SIZE, INPUT, LATER_CODES, NEEDS_SIGN, NEXT_CODES, TARGET
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.automata.walk cimport Walker
from spacy_twolevel.automata.word_graph cimport WordGraph

cdef enum:
    ARC, NODE, TOTAL, WEIGHT, SLIPS_LEFT, MARKED, LENGTH, SPELLED, WAY_SIZE

@cython.final
cdef class GraphSearch:
    cdef Walker walker
    cdef WordGraph graph
    cdef IntVector wild_letters, letters, starts, marks, weights, totals, stack, ways, trail, spelled
    cdef bint weighs_exactly, any_letter
    cdef int barred, bound, beam, effort, most_results
    cdef int search(self, int most_slips, int bound, int beam, int effort) except -1 nogil
    cdef inline int take_ways(self) noexcept nogil
    cdef inline int follow(self, int way) except -1 nogil
    cdef int add_detours(self, Detour detour, int most_slips, bint any_letter) except -1 nogil
    cdef int try_paths(self, Detour detour, int node, int length, int weight, int slips_left, int marks) except -1 nogil
    cdef int expand(self, int way, int state, int next_codes, int later_codes) except -1 nogil
    cdef inline int take(self, int way, int step, int arc, int end, int slips_left, int room) except -1 nogil
    cdef inline bint fits(self, int arc, int node, int slips_left) noexcept nogil
    cdef inline int push(self, int way, int arc, int step, int letter) except -1 nogil
    cdef int record(self, int length, int weight, int total, int marked) except -1 nogil
