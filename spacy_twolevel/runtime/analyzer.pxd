cimport cython
from spacy_twolevel.automata.lookup cimport Lookup
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.runtime cimport cohorts
from spacy_twolevel.runtime.cohort_draft cimport CohortDraft
from spacy_twolevel.runtime.cohorts cimport CohortTable
from spacy_twolevel.runtime.common_forms cimport CommonForms
from spacy_twolevel.runtime.guessing cimport Guessing
from spacy_twolevel.runtime.relaxer cimport Relaxer
from spacy_twolevel.runtime.respelling cimport Respelling
from spacy_twolevel.text.forms cimport is_plain
