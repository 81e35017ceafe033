from spacy_twolevel.automata.graph cimport Graph, Groups
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.automata.registers cimport Registers
from spacy_twolevel.automata.vector cimport IntVector
