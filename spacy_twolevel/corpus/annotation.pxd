from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.tagger.batch cimport Batch
