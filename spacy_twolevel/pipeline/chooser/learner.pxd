cimport cython
from libc.math cimport log, sqrt
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.pipeline.chooser.candidates cimport Candidates
from spacy_twolevel.pipeline.chooser.lattice cimport Lattice, odds
