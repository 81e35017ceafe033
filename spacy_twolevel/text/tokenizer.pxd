cimport cython
from spacy_twolevel.automata.vector cimport IntVector
from spacy_twolevel.text cimport tokens
from spacy_twolevel.text.forms cimport Forms
from spacy_twolevel.text.judge cimport Judge
from spacy_twolevel.text.letters cimport Letters
from spacy_twolevel.text.scanner cimport Scanner
from spacy_twolevel.text.sentences cimport SentenceSplitter
from spacy_twolevel.text.stops cimport FullStops
from spacy_twolevel.text.tokens cimport Tokens

@cython.final
cdef class Tokenizer:
    cdef object rules, teacher, dictionary
    cdef Letters letters
    cdef Scanner scanner
    cdef Judge judge
    cdef Forms forms
    cdef FullStops stops
    cdef SentenceSplitter splitter
    cdef IntVector is_fused, numbers
    cdef set fused_hashes
    cdef bint has_suffixes
    cdef int note_fused_words(self) except -1
    cpdef int cut(self, object texts, Tokens batch, int lines) except -1
    cdef int add_tokens(self, object text, Tokens batch, int lines) except -1
    cdef int add_pieces(self, Tokens batch, int form, int start, int gap) except -1
    cdef int find_sentences(self, Tokens batch, int first, int lines, bint learned) except -1
