cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.tagger.batch cimport Batch
from spacy_twolevel.text cimport forms, tokens
