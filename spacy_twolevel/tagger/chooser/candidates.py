# cython: boundscheck=False, wraparound=False
"""All that the chooser can know of a word without its context, worked out once."""

import cython

from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.tagger.chooser import slots
from spacy_twolevel.tagger.chooser.model import Model
from spacy_twolevel.tagger.chooser.slots import Slots
from spacy_twolevel.tagger.word_cache import WordCache

# The log odds, in the model's 1024ths, that a cohort has the right reading, before any training.
_TRUST_IN_KNOWN = cython.declare(cython.int, 3 * 1024)
_CERTAINTY = cython.declare(cython.int, 40 * 1024)


class Candidates:
    """Word `n` of the cache has the candidates `starts[n]` up to `starts[n + 1]`: its readings, or one stand-in.

    A word has `trusts`, whether its `lemma_varies`, the `marks` and `word_views` of its lightest reading, and the keys
    of the traits that tell its readings apart. A candidate has `scores`, `links` to its word's traits, and in
    `side_rows` its place in `sides`: its keys as the left and as the right one of a pair, then the values that may
    agree. In training, weights change: then `scores` and `trusts` leave them out, and `own_keys` and `trust_keys` say
    where they are.
    """

    def __init__(self, model: Model, cache: WordCache, model_slots: Slots, training: bool = False) -> None:
        """The slots are those of the model's features."""
        self.templates = templates = model_slots.templates
        self.cache, self.table, self.slots, self.training = cache, cache.table, model_slots, training
        self.weights, self.mask, self.weight_scale = model.weights, len(model.weights) - 1, templates.weight_scale
        self.own, self.trust, self.traits = templates.own.start, templates.trust.start, templates.traits.start
        self.left, self.right = templates.left.start, templates.right.start
        self.views, self.view_count = templates.views.start, len(templates.views)
        self.agreeing = IntVector(templates.agreeing)
        self.side_size = self.views - self.left + self.agreeing.size
        self.lemma_varies = IntVector()
        self.starts, self.marks, self.word_views = IntVector([0]), IntVector(), IntVector()
        self.trait_starts, self.trait_keys, self.cohort_traits = IntVector([0]), IntVector(), IntVector()
        self.scores, self.trusts, self.own_keys, self.trust_keys = IntVector(), IntVector(), IntVector(), IntVector()
        self.side_numbers, self.side_rows, self.sides = Interner(), IntVector(), IntVector()
        self.link_starts, self.links = IntVector([0]), IntVector()

    def describe(self, with_trust: cython.bint = True) -> cython.int:
        """Catch up with the words that were added to the cache. Only confidences need the `trusts`."""
        word: cython.int
        for pos, feats in self.cache.categories[self.slots.category_marks.size - 1 :]:
            self.slots.add_category(pos, feats)
        for word in range(self.trusts.size if with_trust else self.marks.size, self.table.starts.size - 1):
            self.slots.set_word(self.table, word, self.cache.forms.shapes.data[word])
            self.slots.set_reading(self.table, word, self.table.starts.data[word] if self.table.count(word) else -1)
            if with_trust:
                known: cython.int = _TRUST_IN_KNOWN if self.trust < self.traits else _CERTAINTY
                self.trusts.push(
                    self.table.is_known(word) * known + self.weigh(self.trust, self.traits, self.trust_keys)
                )
            if word == self.marks.size:
                self.add_word(word)
        return 0

    def add_word(self, word: cython.int) -> cython.int:
        """The slots are set to its first reading."""
        first: cython.int = self.table.starts.data[word]
        count: cython.int = self.table.starts.data[word + 1] - first
        index: cython.int
        self.marks.push(self.slots.category_marks.data[self.slots.category])
        self.slots.add_keys(self.views, self.views + self.view_count, self.word_views)
        if not self.training:
            self.cohort_traits.size = 0
        self.add_candidate(count < 2)
        varies: cython.bint = False
        for index in range(first + 1, first + count):
            varies = varies or not self.has_same_lemma(first, index)
            self.slots.set_reading(self.table, word, index)
            self.add_candidate(False)
        self.lemma_varies.push(varies)
        self.add_traits(max(count, 1))
        return self.starts.push(self.scores.size)

    def prefetch(self, word: cython.int) -> None:
        """What the chooser will soon read of a word lies far apart in memory."""
        first: cython.int = self.starts.data[word]
        self.marks.prefetch(word)
        self.lemma_varies.prefetch(word)
        self.word_views.prefetch(word * self.view_count)
        self.trait_keys.prefetch(self.trait_starts.data[word])
        self.scores.prefetch(first)
        self.side_rows.prefetch(first)
        self.links.prefetch(self.link_starts.data[first])

    def has_same_lemma(self, one: cython.int, other: cython.int) -> cython.bint:
        start: cython.int = self.table.lemma_starts.data[one]
        shift: cython.int = self.table.lemma_starts.data[other] - start
        index: cython.int
        if self.table.lemma_starts.data[other + 1] - self.table.lemma_starts.data[one + 1] != shift:
            return False
        for index in range(start, self.table.lemma_starts.data[one + 1]):
            if self.table.letters.data[index] != self.table.letters.data[index + shift]:
                return False
        return True

    def add_candidate(self, alone: cython.bint) -> cython.int:
        index: cython.int
        score: cython.int = -cython.cast(cython.int, self.slots.gap * self.weight_scale * 1.024)
        if self.training or not alone:
            score += self.weigh(self.own, self.trust, self.own_keys)
            self.slots.add_keys(self.traits, self.left, self.cohort_traits)
        self.scores.push(score)
        row: cython.int = self.side_size * self.side_numbers.add_pair(
            self.slots.category, self.slots.values.data[slots.CLOSED]
        )
        if row == self.sides.size:
            self.slots.add_keys(self.left, self.views, self.sides)
            for index in range(row, self.sides.size):
                self.sides.data[index] >>= 1
            for index in range(self.agreeing.size):
                self.sides.push(self.slots.values.data[self.agreeing.data[index]])
        return self.side_rows.push(row)

    def weigh(self, first: cython.int, end: cython.int, keys: IntVector) -> cython.int:
        total: cython.int = 0
        start: cython.int = keys.size
        index: cython.int
        self.slots.add_keys(first, end, keys)
        if self.training:
            for index in range(start, keys.size):
                keys.data[index] &= self.mask
        else:
            for index in range(start, keys.size):
                total += self.weights[keys.data[index] & self.mask]
            keys.size = start
        return total

    def add_traits(self, count: cython.int) -> cython.int:
        """A trait that all the readings have decides nothing, and one that several have is weighed once."""
        width: cython.int = self.left - self.traits
        first: cython.int = self.trait_keys.size
        row: cython.int = self.cohort_traits.size - count * width
        candidate: cython.int
        trait: cython.int
        for candidate in range(count):
            for trait in range(width if count > 1 else 0):
                key: cython.int = self.cohort_traits.data[row + candidate * width + trait]
                other: cython.int = 0
                while other < count and self.cohort_traits.data[row + other * width + trait] == key:
                    other += 1
                if other < count:
                    place: cython.int = first
                    while place < self.trait_keys.size and self.trait_keys.data[place] != key:
                        place += 1
                    if place == self.trait_keys.size:
                        self.trait_keys.push(key)
                    self.links.push(place - first)
            self.link_starts.push(self.links.size)
        return self.trait_starts.push(self.trait_keys.size)
