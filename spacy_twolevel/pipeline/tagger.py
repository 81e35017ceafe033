# cython: boundscheck=False, wraparound=False, cdivision=True
"""Gives the tokens of Docs their cohorts and sets the chosen readings' attributes, a batch at a time."""

from array import array
from typing import Any

import cython
from spacy import parts_of_speech
from spacy.tokens import Doc, MorphAnalysis

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.pipeline import tokens
from spacy_twolevel.pipeline.annotations import little_endian, store
from spacy_twolevel.pipeline.options import Options
from spacy_twolevel.pipeline.tokens import Tokens
from spacy_twolevel.runtime import cohorts
from spacy_twolevel.runtime.records import parse_record
from spacy_twolevel.tagger.chooser import slots
from spacy_twolevel.tagger.chooser.candidates import Candidates
from spacy_twolevel.tagger.chooser.evidence import Evidence, distance
from spacy_twolevel.tagger.chooser.lattice import Lattice
from spacy_twolevel.tagger.chooser.model import Model

if not cython.compiled:
    from spacy_twolevel.pipeline.tokens import spacy_key
    from spacy_twolevel.tagger.chooser.lattice import odds

_POS_NUMBERS = {name: int(number) for name, number in parts_of_speech.IDS.items() if name}
_POS_NAMES = {number: name for name, number in _POS_NUMBERS.items()}


@cython.final
@cython.cclass
class Tagger:
    """Serves one thread and one vocabulary. It remembers every word, so its owner replaces it when `size` is large."""

    vocab = cython.declare(object, visibility="readonly")
    analyzer: Any
    tokens: Tokens
    candidates: Candidates
    lattice: Lattice
    keeps_lemma: cython.bint
    keeps_pos: cython.bint
    keeps_morph: cython.bint
    transient: cython.bint
    distances: dict
    add_string: Any
    # What is assigned for each reading and each category, from when it is first chosen:
    lemmas: list
    categories: list
    # Of the batch's tokens:
    firsts: IntVector  # Where each one's probabilities start.
    chosen: IntVector
    evidence: IntVector  # Beside the probabilities, or empty.
    places: IntVector  # As a Doc stores them.
    probabilities: cython.float[::1]

    def __init__(self, vocab: Any, analyzer: Any, model: Model, options: Options) -> None:
        self.vocab, self.analyzer, self.candidates = vocab, analyzer, Candidates(model)
        self.tokens, self.lattice = Tokens(analyzer, options.guess, self.candidates), Lattice(self.candidates)
        self.keeps_lemma, self.keeps_pos = "lemma" not in options.overwrite, "pos" not in options.overwrite
        self.keeps_morph, self.distances = "morph" not in options.overwrite, {}
        self.lemmas, self.categories, self.places = [], [], IntVector()
        self.firsts, self.chosen, self.evidence = IntVector([0]), IntVector(), IntVector()

    @property
    def size(self) -> int:
        return self.candidates.flags.size + len(self.distances)

    def annotate(self, docs: list[Doc]) -> None:
        self.tokens.read(docs)
        self.prepare()
        probabilities = array("f", [1]) * self.firsts.data[self.firsts.size - 1]
        self.probabilities = probabilities
        index: cython.int
        with cython.nogil:
            for index in range(self.tokens.sentence_starts.size - 1):
                self.choose(self.tokens.sentence_starts.data[index], self.tokens.sentence_starts.data[index + 1])
        self.write(docs, little_endian(probabilities))

    @cython.cfunc
    def prepare(self) -> cython.int:
        self.firsts.size, self.chosen.size, self.evidence.size = 1, 0, 0
        self.chosen.fill(self.tokens.words.size, 0)
        self.transient, self.add_string = self.vocab.in_memory_zone, self.vocab.strings.add
        self.lemmas += [None] * (self.candidates.table.starts.data[self.candidates.flags.size] - len(self.lemmas))
        self.categories += [None] * (self.candidates.slots.category_marks.size - len(self.categories))
        token: cython.int
        for token in range(self.tokens.words.size):
            word: cython.int = self.tokens.words.data[token]
            count: cython.int = self.candidates.table.starts.data[word + 1] - self.candidates.table.starts.data[word]
            self.firsts.push(self.firsts.data[token] + count)
            if count > 1:
                self.weigh_evidence(token, word)
        if self.evidence.size:
            self.evidence.fill(self.firsts.data[self.firsts.size - 1], 0)
        return 0

    @cython.cfunc
    def weigh_evidence(self, token: cython.int, word: cython.int) -> cython.int:
        row: cython.int = token * tokens.COLUMNS
        lemma: cython.longlong = self.tokens.columns.data[row + tokens.LEMMA] if self.keeps_lemma else 0
        pos: cython.longlong = self.tokens.columns.data[row + tokens.POS] if self.keeps_pos else 0
        morph: cython.longlong = self.tokens.columns.data[row + tokens.MORPH] if self.keeps_morph else 0
        if not lemma | pos | morph:
            return 0
        key = word, lemma, pos, morph
        if key not in self.distances:
            strings = self.vocab.strings
            label = Evidence(strings[spacy_key(lemma)], _POS_NAMES.get(pos, ""), strings[spacy_key(morph)])
            self.distances[key] = [
                distance(reading, label) for reading in parse_record(self.candidates.table.records[word])
            ]
        self.evidence.fill(self.firsts.data[token], 0)
        for cost in self.distances[key]:
            self.evidence.push(1024 * min(cost, 1000))
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def choose(self, first: cython.int, end: cython.int) -> cython.int:
        position: cython.int
        index: cython.int
        self.lattice.lay_out(self.tokens.sentence_words, first, end)
        self.lattice.score(self.tokens.sentence_words, first)
        for position in range(end - first if self.evidence.size else 0):
            token: cython.int = self.tokens.sentence_tokens.data[first + position]
            shift: cython.int = self.lattice.node_starts.data[position] - self.firsts.data[token]
            for index in range(self.firsts.data[token], self.firsts.data[token + 1]):
                self.lattice.scores.data[shift + index] -= self.evidence.data[index]
        self.lattice.weigh_nodes()
        self.lattice.propagate()
        for position in range(end - first):
            self.settle(position, self.tokens.sentence_tokens.data[first + position])
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def settle(self, position: cython.int, token: cython.int) -> cython.void:
        """Some of the probability is left for the case that no reading is right."""
        first: cython.int = self.firsts.data[token]
        count: cython.int = self.firsts.data[token + 1] - first
        node: cython.int = self.lattice.node_starts.data[position]
        doubt: cython.double = odds(-self.candidates.trusts.data[self.tokens.words.data[token]])
        scale: cython.double = 1.0 / (self.lattice.total(position) * (1.0 + doubt))
        index: cython.int
        best: cython.int = 0  # Readers of the Doc see only the rounded numbers, so those decide.
        for index in range(count):
            self.probabilities[first + index] = (
                self.lattice.forward[node + index] * self.lattice.backward[node + index] * scale
            )
            if self.probabilities[first + index] > self.probabilities[first + best]:
                best = index
        self.chosen.data[token] = best

    @cython.cfunc
    def assign(self, target: Any, token: cython.int) -> cython.int:
        """This is faster than `Doc.from_array`, which parses each token's features anew."""
        row: cython.int = token * tokens.COLUMNS
        word: cython.int = self.tokens.words.data[token]
        sets_lemma: cython.bint = not (self.keeps_lemma and self.tokens.columns.data[row + tokens.LEMMA])
        if self.firsts.data[token] == self.firsts.data[token + 1]:
            if sets_lemma:
                target.lemma = target.orth
            if self.candidates.flags.data[word] & slots.SPACE and not self.tokens.columns.data[row + tokens.POS]:
                target.pos_ = "SPACE"
            return 0
        reading: cython.int = self.candidates.table.starts.data[word] + self.chosen.data[token]
        category: cython.int = self.candidates.table.readings.data[reading * cohorts.READING_FIELDS + cohorts.CATEGORY]
        pos, morph = self.categories[category] or self.add_category(category)
        if sets_lemma:
            target.lemma = self.lemmas[reading] or self.add_lemma(word, reading)
        if pos is not None and not (self.keeps_pos and self.tokens.columns.data[row + tokens.POS]):
            target.pos = pos
        if morph is not None and not (self.keeps_morph and self.tokens.columns.data[row + tokens.MORPH]):
            target.morph = morph
        return 0

    @cython.cfunc
    def add_category(self, category: cython.int) -> tuple:
        pos, feats = self.analyzer.categories[category]
        morph = MorphAnalysis.from_id(self.vocab, self.vocab.morphology.add(feats)) if pos or feats else None
        self.categories[category] = _POS_NUMBERS.get(pos), morph
        return self.categories[category]

    @cython.cfunc
    def add_lemma(self, word: cython.int, reading: cython.int) -> object:
        row: cython.int = reading * cohorts.READING_FIELDS
        start: cython.int = self.candidates.table.readings.data[row + cohorts.LEMMA_START]
        end: cython.int = self.candidates.table.readings.data[row + cohorts.LEMMA_END]
        record: str = self.candidates.table.records[word]
        key = self.add_string(record[start:end])
        if not self.transient:  # The end of a memory zone takes its strings away.
            self.lemmas[reading] = key
        return key

    @cython.cfunc
    def write(self, docs: list, probabilities: bytes) -> cython.int:
        records: list = self.candidates.table.records
        places: IntVector = self.places
        places.size = 0
        index: cython.int
        token: cython.int
        for index in range(len(docs)):
            for token in range(self.tokens.doc_starts.data[index], self.tokens.doc_starts.data[index + 1]):
                places.push(self.tokens.columns.data[token * tokens.COLUMNS + tokens.OFFSET])
                places.push(self.tokens.columns.data[token * tokens.COLUMNS + tokens.ORTH] & 0x7FFFFFFF)
                places.push(self.firsts.data[token] - self.firsts.data[self.tokens.doc_starts.data[index]])
        packed: bytes = little_endian(places.as_array())
        for index in range(len(docs)):
            first: cython.int = self.tokens.doc_starts.data[index]
            token, found = first, []
            for target in docs[index]:
                self.assign(target, token)
                found.append(records[self.tokens.words.data[token]])
                token += 1
            if found:
                shares = probabilities[4 * self.firsts.data[first] : 4 * self.firsts.data[token]]
                store(docs[index], found, packed[12 * first : 12 * token], shares)
        return 0
