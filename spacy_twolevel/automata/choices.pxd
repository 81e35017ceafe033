from spacy_twolevel.automata cimport cycles
from spacy_twolevel.automata.graph cimport Graph
from spacy_twolevel.automata.moves cimport Moves
from spacy_twolevel.automata.vector cimport IntVector

cdef int AT_BOUNDARY, IN_EMPTY_LOOP, IN_LOOP

cdef IntVector lasting_choices(Graph graph, Moves moves, IntVector boundaries, bint keep_loops)
