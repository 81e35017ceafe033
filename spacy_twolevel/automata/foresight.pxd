from spacy_twolevel.automata.distances cimport Distances
from spacy_twolevel.automata.graph cimport Graph, Groups
from spacy_twolevel.automata.transducer cimport ARC_SIZE, INPUT, LATER_CODES, NEEDS_SIGN, NEXT_CODES, OUTPUT, TARGET
from spacy_twolevel.automata.vector cimport IntVector, LongVector
