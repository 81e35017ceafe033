cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.tagger.batch cimport Batch
from spacy_twolevel.tagger.chains cimport Chains
from spacy_twolevel.tagger.chooser.candidates cimport Candidates
from spacy_twolevel.tagger.chooser.lattice cimport Lattice, odds
