from spacy_twolevel.automata.graph cimport Graph
from spacy_twolevel.automata.vector cimport IntVector

cdef IntVector states_on_cycles(Graph graph, IntVector usable)
