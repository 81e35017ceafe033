cimport cython
from libc.math cimport log
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.pipeline.chooser cimport optimizer
from spacy_twolevel.pipeline.chooser.candidates cimport Candidates
from spacy_twolevel.pipeline.chooser.lattice cimport Lattice, odds
from spacy_twolevel.pipeline.chooser.optimizer cimport Optimizer
from spacy_twolevel.pipeline.chooser.rivals cimport Rivals
