from spacy_twolevel.automata cimport choices
from spacy_twolevel.automata.distances cimport Distances
from spacy_twolevel.automata.graph cimport Graph, Groups
from spacy_twolevel.automata.heap cimport Heap
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.automata.moves cimport Moves
from spacy_twolevel.automata.vector cimport IntVector, LongVector
