cimport cython
from spacy_twolevel.automata.best_paths cimport BestPaths
from spacy_twolevel.automata.encoder cimport Encoder
from spacy_twolevel.automata.filters cimport Filters
from spacy_twolevel.automata.graph cimport Graph
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.automata.paths cimport Paths
from spacy_twolevel.automata.vector cimport IntVector, LongVector

@cython.final
cdef class Detour:
    cdef Graph guide
    cdef Filters filters
    cdef Encoder encoder
    cdef BestPaths best
    cdef Interner clues, ignored
    cdef IntVector is_clue, jumps, option_starts, options, symbols, node, only_end, aheads
    cdef LongVector weights
    cdef int tape, inserting, after_unseen
    cdef bint always, is_read
    cdef bint is_needed(self, IntVector text, int start, int end) noexcept nogil
    cdef int find(self, IntVector text, int start, int end, Paths paths, int most_paths) except -1
    cdef Graph lattice(self, IntVector codes)
    cdef int ahead(self, int state, int depth) except? -2
    cdef int write_path(self, int path, Paths paths) except -1
