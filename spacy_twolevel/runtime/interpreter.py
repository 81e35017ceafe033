# cython: boundscheck=False, wraparound=False
"""Reads lemma, compound parts, category and morphs off a path."""

import cython

from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.paths import FIRST_NAME, Paths
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.runtime.categories import Category, TagMap
from spacy_twolevel.runtime.spellings import CASE_BITS

# What a symbol can be. The bits of `CASE_BITS` come before these.
TAG_BIT, COMPOUND_BIT, DERIVATION_BIT, MORPHEME_BIT, SEPARATOR_BIT = 256, 512, 1024, 2048, 4096
JOINER_BIT = 8192
FIELD_END, ITEM_END = 0, 1
HYPHEN, DASH, SLASH = ord("-"), ord("–"), ord("/")


class Interpreter:
    """After `read`: the `lemma`, its `pieces` as it spells them, and its `parts`' lemmas, parted by marks.

    A listed compound is cut where its deep form alone has a compound boundary. Its first parts have no lemmas of their
    own, so they stay as it spells them, and `part_count` counts it as one.
    """

    def __init__(self, settings: Settings, paths: Paths, symbol_numbers: dict[str, int]) -> None:
        self.paths, self.tag_map = paths, TagMap(settings, withholds=True)
        self.symbols = {number: symbol for symbol, number in symbol_numbers.items()}
        self.character_kinds, self.name_kinds = IntVector(), IntVector()
        number: cython.int
        for symbol, number in symbol_numbers.items():
            kind = _kind_of(symbol, settings, self.tag_map)
            if number >= FIRST_NAME:
                self.name_kinds.push(kind)
            elif kind and number > 0:
                self.character_kinds.fill(number + 1, 0)
                self.character_kinds.data[number] = kind
        self.lemma, self.pieces, self.parts = IntVector(), IntVector(), IntVector()
        self.tags, self.piece, self.part_count = IntVector(), IntVector(), 0
        self.cuts = IntVector()  # The places in `piece` where a listed compound has a boundary.
        self.ending_trie, self.is_ending = Interner(), IntVector()  # Each node is (its parent or -1, a character).
        for ending in self.tag_map.endings:
            node: cython.int = -1
            for character in reversed(ending):
                node = self.ending_trie.add_pair(node, ord(character))
            self.is_ending.fill(self.ending_trie.count, 0)
            if node >= 0:
                self.is_ending.data[node] = 1
        self.tag_sets, self.set_categories, self.open_nominal = Interner(), IntVector(), IntVector()
        self.written_whole, self.common_noun, self.foreign = IntVector(), IntVector(), IntVector()
        by_pos = {row.pos: symbol_numbers.get(row.tags[0], 0) for row in settings.tag_map[::-1] if len(row.tags) == 1}
        self.noun_tag = by_pos.get("NOUN", 0)
        self.name_tag = by_pos.get("PROPN", 0) if self.noun_tag else 0
        self.category_texts, self.category_starts = IntVector(), IntVector([0])
        self.categories: list[Category] = []
        self.category_numbers: dict[Category, int] = {}
        self.rows: dict[tuple[int, ...], list] = {}

    def kind(self, symbol: cython.int) -> cython.int:
        if symbol >= 0x110000:
            return self.name_kinds.data[symbol - 0x110000]
        return self.character_kinds.data[symbol] if symbol < self.character_kinds.size else 0

    def case_demands(self, path: cython.int) -> cython.int:
        demands: cython.int = 0
        step: cython.int
        for step in range(self.paths.starts.data[path], self.paths.starts.data[path + 1], 3):
            demands |= self.kind(self.paths.steps.data[step])
        return demands & (TAG_BIT - 1)

    def read(self, path: cython.int) -> cython.int:
        """Gives the number of the path's category."""
        self.lemma.size = self.pieces.size = self.parts.size = self.tags.size = self.piece.size = self.cuts.size = 0
        self.part_count = 0
        part_start: cython.int = self.paths.starts.data[path]
        end: cython.int = self.paths.starts.data[path + 1]
        in_lemma: cython.bint = True
        step: cython.int
        for step in range(part_start, end, 3):
            symbol: cython.int = self.paths.steps.data[step]
            if not symbol:
                if self.is_inner_boundary(step):
                    self.cuts.push(self.piece.size)
                continue
            kind: cython.int = self.kind(symbol)
            if kind & COMPOUND_BIT and symbol == self.paths.steps.data[step + 2]:
                kind = 0
            if kind & JOINER_BIT and symbol != self.paths.steps.data[step + 2]:
                if self.piece.size and self.tags.size:
                    break  # The rest is a clitic.
                if self.tags.size:
                    continue  # It follows a compound boundary.
            if kind & (COMPOUND_BIT | DERIVATION_BIT):
                if kind & COMPOUND_BIT:
                    self.end_part()
                self.tags.size = 0
                self.tags.push(symbol)
                self.respell(part_start, step + 3)
                if kind & COMPOUND_BIT:
                    self.end_piece()
                    self.join_piece()
                    self.piece.size, self.cuts.size, part_start = 0, 0, step + 3
                in_lemma = True
            elif kind & TAG_BIT:
                self.tags.push(symbol)
                surface: cython.int = self.paths.steps.data[step + 2]
                if step == part_start and surface in (HYPHEN, DASH):  # It stands for a part that is left out.
                    part_start += 3
            elif kind & SEPARATOR_BIT and self.piece.size and symbol != self.paths.steps.data[step + 2]:
                in_lemma = False
            elif in_lemma and symbol < 0x110000:
                self.piece.push(symbol)
            elif in_lemma:
                self.paths.spell_symbol(symbol, self.piece)
        if not self.lemma.size and not self.piece.size:
            self.paths.spell(path, 2, self.piece)
        self.end_piece()
        category: cython.int = self.category()
        if self.written_whole.data[category] and self.pieces.size > self.lemma.size:
            self.cuts.size = self.pieces.size = 0
            self.pieces.copy(self.lemma, 0, self.lemma.size)
            self.pieces.push(ITEM_END)
        elif self.part_count and self.pieces.size == self.lemma.size:
            self.pieces.push(ITEM_END)  # Only a lemma with a mark has its parts recorded.
        self.end_part()
        return category

    def is_inner_boundary(self, step: cython.int) -> cython.bint:
        deep: cython.int = self.paths.steps.data[step + 1]
        if self.paths.steps.data[step] or deep == self.paths.steps.data[step + 2]:
            return False
        return self.kind(deep) & COMPOUND_BIT != 0

    def respell(self, start: cython.int, end: cython.int) -> cython.int:
        """Make the piece what the word itself has between these steps."""
        self.piece.size = self.cuts.size = 0
        step: cython.int
        for step in range(start, end, 3):
            self.paths.spell_symbol(self.paths.steps.data[step + 2], self.piece)
            if self.is_inner_boundary(step):
                self.cuts.push(self.piece.size)
        return 0

    def end_piece(self) -> cython.int:
        self.lemma.copy(self.piece, 0, self.piece.size)
        return self.write_piece(self.pieces, False)

    def join_piece(self) -> cython.int:
        """A mark will take the place of a hyphen or a dash. A slash stays, and needs none."""
        last: cython.int = self.pieces.data[self.pieces.size - 1] if self.pieces.size else 0
        if last == DASH:
            self.pieces.data[self.pieces.size - 1] = HYPHEN
        return 0 if last == SLASH else self.pieces.push(ITEM_END)

    def write_piece(self, text: IntVector, drops_hyphens: cython.bint) -> cython.int:
        start: cython.int = 0
        index: cython.int
        for index in range(self.cuts.size):
            cut: cython.int = self.cuts.data[index]
            if start < cut < self.piece.size:
                text.copy(self.piece, start, cut - (drops_hyphens and self.piece.data[cut - 1] == HYPHEN))
                text.push(ITEM_END)
                start = cut
        return text.copy(self.piece, start, self.piece.size)

    def end_part(self) -> cython.int:
        if self.piece.size:
            self.part_count += 1
            self.write_piece(self.parts, True)
            self.parts.push(ITEM_END)
        return 0

    def category(self) -> cython.int:
        """It follows from the tags and from the longest ending of the lemma's last piece that the tag map names."""
        node: cython.int = -1
        ending: cython.int = -1
        index: cython.int
        for index in range(self.pieces.size - 1, -2, -1):
            starts: cython.bint = index < 0 or self.pieces.data[index] == ITEM_END
            node = self.ending_trie.find_pair(node, 94 if starts else self.pieces.data[index])  # "^"
            if node < 0:
                break
            if self.is_ending.data[node]:
                ending = node
        self.tags.push(ending)
        tag_set: cython.int = self.tag_sets.add(self.tags)
        if tag_set >= self.set_categories.size or self.set_categories.data[tag_set] < 0:
            with cython.gil:
                self.set_categories.fill(tag_set + 1, -1)
                category: cython.int = self.add_tag_set()
                self.set_categories.data[tag_set] = category
        return self.set_categories.data[tag_set]

    def add_tag_set(self) -> cython.int:
        tags = tuple([self.tags.data[index] for index in range(self.tags.size - 1)])
        if tags not in self.rows:
            self.rows[tags] = self.tag_map.rows_for([self.symbols.get(tag, "") for tag in tags])
        ending = ""
        node: cython.int = self.tags.data[self.tags.size - 1]
        while node >= 0:
            ending += chr(self.ending_trie.items.data[2 * node + 1])
            node = self.ending_trie.items.data[2 * node]
        category = self.tag_map.category(self.rows[tags], ending)
        if category not in self.category_numbers:
            self.category_numbers[category] = len(self.categories)
            self.categories.append(category)
            self.open_nominal.push(category.pos in ("NOUN", "ADJ"))
            self.foreign.push(category.pos == "X")
            self.common_noun.push(category.pos == "NOUN")
            self.written_whole.push(category.pos in ("PROPN", "SYM", "X"))  # Treebanks mark no parts in these.
            self.category_texts.push_text(f"{category.pos}\0{category.feats}\0")
            self.category_starts.push(self.category_texts.size)
        return self.category_numbers[category]

    def write_morphs(self, path: cython.int, tape: cython.int, text: IntVector) -> cython.int:
        """Spell a tape with a mark at each morpheme boundary that has letters of the word on both sides."""
        end: cython.int = self.paths.starts.data[path + 1]
        last_letter: cython.int = end - 3
        while last_letter > self.paths.starts.data[path] and not self.paths.steps.data[last_letter + 2]:
            last_letter -= 3
        in_morph: cython.bint = False
        step: cython.int
        for step in range(self.paths.starts.data[path], end, 3):
            deep: cython.int = self.paths.steps.data[step + 1]
            surface: cython.int = self.paths.steps.data[step + 2]
            if in_morph and deep != surface and step <= last_letter and self.kind(deep) & MORPHEME_BIT:
                text.push(ITEM_END)
                in_morph = False
            if surface:
                in_morph = True
            if self.paths.steps.data[step + tape]:
                self.paths.spell_symbol(self.paths.steps.data[step + tape], text)
        return text.push(FIELD_END)


def _kind_of(symbol: str, settings: Settings, tag_map: TagMap) -> int:
    return (
        TAG_BIT * tag_map.is_tag(symbol)
        | COMPOUND_BIT * (symbol in settings.compound_boundaries)
        | DERIVATION_BIT * (symbol in settings.derivations)
        | MORPHEME_BIT * (symbol in settings.morpheme_boundaries)
        | JOINER_BIT * (symbol in settings.joiners)
        # Tags that the grammar never declared as symbols still end the lemma.
        | SEPARATOR_BIT * (symbol in ("+", "<"))
        | CASE_BITS.get(settings.case_tags.get(symbol, ""), 0)
    )
