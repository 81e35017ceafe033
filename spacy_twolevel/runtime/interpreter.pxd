cimport cython
from spacy_twolevel.automata.interner cimport Interner
from spacy_twolevel.automata.paths cimport Paths
from spacy_twolevel.automata.vector cimport IntVector

cdef int TAG_BIT, COMPOUND_BIT, DERIVATION_BIT, MORPHEME_BIT, SEPARATOR_BIT, JOINER_BIT
cdef int FIELD_END, ITEM_END, HYPHEN, DASH, SLASH

@cython.final
cdef class Interpreter:
    cdef Paths paths
    cdef IntVector character_kinds, name_kinds
    cdef IntVector lemma, pieces, parts, tags, piece, cuts
    cdef int part_count, noun_tag, name_tag
    cdef Interner tag_sets, ending_trie
    cdef IntVector is_ending, set_categories, category_texts, category_starts, open_nominal, written_whole, common_noun, foreign
    cdef readonly list categories
    cdef dict category_numbers, symbols, rows
    cdef object tag_map
    cdef inline int kind(self, int symbol) noexcept nogil
    cdef int case_demands(self, int path) noexcept nogil
    cdef int read(self, int path) except -1 nogil
    cdef inline bint is_inner_boundary(self, int step) noexcept nogil
    cdef int respell(self, int start, int end) except -1 nogil
    cdef int end_piece(self) except -1 nogil
    cdef int join_piece(self) except -1 nogil
    cdef int write_piece(self, IntVector text, bint drops_hyphens) except -1 nogil
    cdef int end_part(self) except -1 nogil
    cdef int category(self) except -1 nogil
    cdef int add_tag_set(self) except -1
    cdef int write_morphs(self, int path, int tape, IntVector text) except -1 nogil
