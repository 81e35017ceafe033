from spacy_twolevel.automata.filters cimport Filters
from spacy_twolevel.automata.graph cimport Graph
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.automata.vector cimport IntVector
