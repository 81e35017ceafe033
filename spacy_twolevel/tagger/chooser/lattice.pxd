cimport cython
from libc.math cimport exp
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.tagger.chooser.candidates cimport Candidates
from spacy_twolevel.tagger.chooser.context cimport Cues

cdef double odds(int score) noexcept nogil

@cython.final
cdef class Lattice:
    cdef Candidates candidates
    cdef Cues context
    cdef IntVector counts, firsts, node_starts, edge_starts, scores, trait_scores, masks
    cdef double[::1] nodes, edges, forward, backward, pair_odds
    cdef long long[::1] pairs
    cdef int size, node_room, edge_room
    cdef int lay_out(self, IntVector words, int first, int end) except -1 nogil
    cdef bint only_lemmas
    cdef int count_nodes(self, IntVector words, int first) except -1 nogil
    cdef int make_room(self, int nodes, long long edges) except -1
    cdef int score(self, IntVector words, int first) except -1 nogil
    cdef int add_cues(self, int position, int word, int cues) except -1 nogil
    cdef int agreement(self, int left, int right) noexcept nogil
    cdef int pair_key(self, int left, int right, int agreement, int template) noexcept nogil
    cdef void weigh_nodes(self) noexcept nogil
    cdef void weigh_edges(self, int position) noexcept nogil
    cdef double weigh_pair(self, int left, int right) noexcept nogil
    cdef void propagate(self) noexcept nogil
    cdef void normalize(self, int position, bint forwards) noexcept nogil
    cdef double total(self, int position) noexcept nogil
