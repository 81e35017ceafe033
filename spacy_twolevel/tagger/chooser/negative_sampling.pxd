cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.tagger.chooser cimport optimizer
from spacy_twolevel.tagger.chooser.candidates cimport Candidates
from spacy_twolevel.tagger.chooser.lattice cimport Lattice, odds
from spacy_twolevel.tagger.chooser.optimizer cimport Optimizer

@cython.final
cdef class NegativeSampler:
    cdef Candidates candidates
    cdef Lattice lattice
    cdef Optimizer optimizer
    cdef IntVector best, seen, contest
    cdef double[::1] contest_odds
    cdef long long chance
    cdef int general_traits, own_cues
    cdef int teach(self) except -1
    cdef int likeliest(self, int position) noexcept
    cdef int hold_contest(self, int position) except -1
    cdef int fit(self, int position, int candidate, double gradient) except? -1
    cdef int touch(self, int key, double gradient, double rate) except? -1
