cimport cython
from libc.math cimport log
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.tagger.chooser cimport optimizer
from spacy_twolevel.tagger.chooser.candidates cimport Candidates
from spacy_twolevel.tagger.chooser.lattice cimport Lattice, odds
from spacy_twolevel.tagger.chooser.optimizer cimport Optimizer
from spacy_twolevel.tagger.chooser.negative_sampling cimport NegativeSampler
