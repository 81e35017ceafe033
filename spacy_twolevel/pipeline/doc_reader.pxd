cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.tagger.batch cimport Batch
from spacy_twolevel.text cimport forms, tokens
from spacy_twolevel.text.forms cimport Forms
from spacy_twolevel.text.tokenizer cimport Tokenizer
