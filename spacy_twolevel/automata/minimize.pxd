from spacy_twolevel.automata.graph cimport Graph, Groups
from spacy_twolevel.automata.vector cimport IntVector
