cimport cython
from spacy_twolevel.automata.lookup cimport Lookup
from spacy_twolevel.automata.paths cimport Paths, Ranking
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.morphology cimport cohorts
from spacy_twolevel.morphology.cohorts cimport CohortTable
from spacy_twolevel.morphology.interpreter cimport Interpreter
from spacy_twolevel.morphology.record_writer cimport RecordWriter
