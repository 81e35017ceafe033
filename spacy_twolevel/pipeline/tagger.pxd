cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.morphology cimport cohorts
from spacy_twolevel.pipeline cimport tokens
from spacy_twolevel.pipeline.chooser cimport slots
from spacy_twolevel.pipeline.chooser.candidates cimport Candidates
from spacy_twolevel.pipeline.chooser.lattice cimport Lattice, odds
from spacy_twolevel.pipeline.tokens cimport Tokens, spacy_key
