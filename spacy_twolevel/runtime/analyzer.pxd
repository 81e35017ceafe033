cimport cython
from spacy_twolevel.automata.lookup cimport Lookup
from spacy_twolevel.automata.paths cimport Paths, Ranking
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.runtime cimport cohorts
from spacy_twolevel.runtime.cohorts cimport CohortTable
from spacy_twolevel.runtime.common_forms cimport CommonForms
from spacy_twolevel.runtime.interpreter cimport Interpreter
from spacy_twolevel.runtime.record_writer cimport RecordWriter
from spacy_twolevel.runtime.relaxer cimport Relaxer
