cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.runtime cimport cohorts
from spacy_twolevel.pipeline cimport tokens
from spacy_twolevel.tagger.chooser cimport slots
from spacy_twolevel.tagger.chooser.candidates cimport Candidates
from spacy_twolevel.tagger.chooser.lattice cimport Lattice, odds
from spacy_twolevel.pipeline.tokens cimport Tokens, spacy_key
