# cython: boundscheck=False, wraparound=False, cdivision=True
"""Changes a model's weights a sentence at a time: AdaGrad on the likelihood of the readings that the labels allow."""

from array import array
from typing import NamedTuple

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.pipeline.chooser.candidates import Candidates
from spacy_twolevel.pipeline.chooser.lattice import Lattice

if not cython.compiled:
    from math import log, sqrt

    from spacy_twolevel.pipeline.chooser.lattice import odds

import os
_RATE = cython.declare(cython.double, float(os.environ.get("RATE", 0.025)))
_DAMPING = cython.declare(cython.double, float(os.environ.get("DAMP", 0.3)))
_DECAY = cython.declare(cython.double, float(os.environ.get("DECAY", 0.001)))
_OWN = cython.declare(cython.double, float(os.environ.get("OWN", 8)))
_PAIR = cython.declare(cython.double, float(os.environ.get("PAIR", 3)))
_NOISE = cython.declare(cython.double, float(os.environ.get("NOISE", 0.5)))
_MARGIN = cython.declare(cython.int, int(1024*float(os.environ.get("MARGIN", 0))))
_RIVALS = cython.declare(cython.int, 3)
_NEGLIGIBLE = cython.declare(cython.double, 2e-3)

# What is kept of each weight, side by side: itself unrounded, its slopes' squares so far, its slope now, and its rate.
_EXACT = cython.declare(cython.int, 0)
_SQUARES = cython.declare(cython.int, 1)
_SLOPE = cython.declare(cython.int, 2)
_PACE = cython.declare(cython.int, 3)


def tune(kw):
    global _RATE, _DAMPING, _DECAY, _OWN, _PAIR, _NOISE, _MARGIN
    old = dict(RATE=_RATE, DAMP=_DAMPING, DECAY=_DECAY, OWN=_OWN, PAIR=_PAIR, NOISE=_NOISE, MARGIN=_MARGIN)
    _RATE, _DAMPING, _DECAY, _OWN, _PAIR, _NOISE, _MARGIN = (old | kw).values()
    return old


class Lesson(NamedTuple):
    """A labelled sentence."""

    words: IntVector
    allowed: IntVector
    """For each candidate, whether it may be the right one."""
    covered: IntVector
    """For each word, whether its cohort has the right lemma and part of speech, or -1 if that is not known."""
    foreign: bool
    """Whether it follows other conventions than the model is to."""


@cython.final
@cython.cclass
class Learner:
    """Writes into the weights of the model that its candidates were made with."""

    candidates: Candidates
    lattice: Lattice
    state: cython.float[::1]
    touched: IntVector
    own_count: cython.int
    trust_count: cython.int
    node_slopes: cython.double[::1]
    edge_slopes: cython.double[::1]
    importance: cython.double
    chance: cython.longlong
    best: IntVector
    rivals: IntVector
    seen: IntVector
    rival_odds: cython.double[::1]
    general_traits: cython.int
    own_cues: cython.int

    def __init__(self, candidates: Candidates) -> None:
        self.candidates, self.lattice, self.touched = candidates, Lattice(candidates), IntVector()
        self.state = array("f", [0]) * (4 * len(candidates.weights))
        self.chance = 1
        self.best, self.rivals, self.seen, self.rival_odds = IntVector(), IntVector(), IntVector(), array("d", [0]) * (_RIVALS + 1)
        self.general_traits, self.own_cues = candidates.templates.general_traits, candidates.templates.own_cues
        self.own_count, self.trust_count = candidates.trust - candidates.own, candidates.traits - candidates.trust
        key: cython.int
        for key in range(candidates.mask + 1):
            self.state[4 * key + _EXACT] = candidates.weights[key] / 1024.0

    def learn(self, lesson: Lesson, importance: float = 1.0) -> float:
        """Gives the loss."""
        words: IntVector = lesson.words
        allowed: IntVector = lesson.allowed
        node: cython.int
        self.importance = importance
        self.score(words, lesson.foreign)
        for node in range(allowed.size):
            self.lattice.scores.data[node] += 0 if allowed.data[node] else _MARGIN
        self.lattice.weigh_nodes()
        self.node_slopes = array("d", [0]) * allowed.size
        self.edge_slopes = array("d", [0]) * self.lattice.edge_starts.data[words.size]
        self.add_expectations(-1.0)
        loss: cython.double = self.loss(allowed)
        self.teach_trust(words, lesson.covered)
        for node in range(allowed.size):
            self.lattice.nodes[node] *= allowed.data[node]
        self.add_expectations(1.0)
        self.teach_nodes(words)
        self.teach_edges()
        if _NOISE:
            self.teach_rivals()
        self.step()
        return loss

    @cython.cfunc
    def score(self, words: IntVector, foreign: cython.bint) -> cython.int:
        position: cython.int
        node: cython.int
        self.lattice.context.foreign = foreign
        self.lattice.lay_out(words, 0, words.size)
        self.lattice.score(words, 0)
        for position in range(words.size):
            shift: cython.int = self.lattice.firsts.data[position] - self.lattice.node_starts.data[position]
            for node in range(self.lattice.node_starts.data[position], self.lattice.node_starts.data[position + 1]):
                self.lattice.scores.data[node] += self.weigh(self.candidates.own_keys, shift + node, self.own_count)
        return 0

    @cython.cfunc
    def weigh(self, keys: IntVector, row: cython.int, width: cython.int) -> cython.int:
        total: cython.int = 0
        index: cython.int
        for index in range(row * width, (row + 1) * width):
            total += self.candidates.weights[keys.data[index]]
        return total

    @cython.cfunc
    def add_expectations(self, sign: cython.double) -> cython.int:
        lattice: Lattice = self.lattice
        position: cython.int
        left: cython.int
        right: cython.int
        lattice.propagate()
        for position in range(lattice.size):
            scale: cython.double = sign / lattice.total(position)
            count: cython.int = lattice.node_starts.data[position + 1] - lattice.node_starts.data[position]
            for right in range(lattice.node_starts.data[position], lattice.node_starts.data[position + 1]):
                share: cython.double = lattice.forward[right] * lattice.backward[right] * scale
                self.node_slopes[right] += share
                if position and share:
                    # The node's probability is shared out between the edges that lead to it.
                    first: cython.int = lattice.node_starts.data[position - 1]
                    lefts: cython.int = lattice.node_starts.data[position] - first
                    edge: cython.int = lattice.edge_starts.data[position] + right - lattice.node_starts.data[position]
                    total: cython.double = 0.0
                    for left in range(lefts):
                        total += lattice.forward[first + left] * lattice.edges[edge + left * count]
                    for left in range(lefts):
                        flow: cython.double = lattice.forward[first + left] * lattice.edges[edge + left * count]
                        self.edge_slopes[edge + left * count] += share * flow / total
        return 0

    @cython.cfunc
    def loss(self, allowed: IntVector) -> cython.double:
        loss: cython.double = 0.0
        position: cython.int
        node: cython.int
        for position in range(self.lattice.size):
            share: cython.double = 1e-12
            for node in range(self.lattice.node_starts.data[position], self.lattice.node_starts.data[position + 1]):
                share -= self.node_slopes[node] * allowed.data[node]
            loss -= log(share)
        return max(loss, 0.0)

    @cython.cfunc
    def teach_trust(self, words: IntVector, covered: IntVector) -> cython.int:
        position: cython.int
        for position in range(covered.size):
            if covered.data[position] >= 0:
                word: cython.int = words.data[position]
                trust: cython.int = self.candidates.trusts.data[word]
                trust += self.weigh(self.candidates.trust_keys, word, self.trust_count)
                slope: cython.double = covered.data[position] - 1.0 / (1.0 + odds(-trust))
                self.teach_keys(self.candidates.trust_keys, word, self.trust_count, slope, _OWN)
        return 0

    @cython.cfunc
    def teach_keys(self, keys: IntVector, row: cython.int, width: cython.int, slope: cython.double, rate: cython.double) -> cython.int:
        index: cython.int
        for index in range(row * width, (row + 1) * width):
            self.add(keys.data[index], slope, rate)
        return 0

    @cython.cfunc
    def teach_nodes(self, words: IntVector) -> cython.int:
        candidates: Candidates = self.candidates
        cues: cython.int = 0
        position: cython.int
        node: cython.int
        link: cython.int
        cue: cython.int
        for position in range(words.size):
            first: cython.int = self.lattice.node_starts.data[position]
            if self.lattice.node_starts.data[position + 1] == first + 1:
                continue
            traits: cython.int = candidates.trait_starts.data[words.data[position]]
            for node in range(first, self.lattice.node_starts.data[position + 1]):
                slope: cython.double = self.node_slopes[node]
                if abs(slope) > _NEGLIGIBLE:
                    candidate: cython.int = self.lattice.firsts.data[position] + node - first
                    self.teach_keys(candidates.own_keys, candidate, self.own_count, slope, _OWN)
                    for link in range(candidates.link_starts.data[candidate], candidates.link_starts.data[candidate + 1]):
                        trait: cython.int = candidates.trait_keys.data[traits + candidates.links.data[link]]
                        for cue in range(cues, cues + self.lattice.context.count):
                            self.add((self.lattice.context.cues.data[cue] + trait) & candidates.mask, slope, 1.0)
            cues += self.lattice.context.count
        return 0

    @cython.cfunc
    def teach_edges(self) -> cython.int:
        lattice: Lattice = self.lattice
        position: cython.int
        edge: cython.int
        template: cython.int
        for position in range(1, lattice.size):
            count: cython.int = lattice.node_starts.data[position + 1] - lattice.node_starts.data[position]
            first: cython.int = lattice.edge_starts.data[position]
            for edge in range(first, lattice.edge_starts.data[position + 1]):
                if abs(self.edge_slopes[edge]) > _NEGLIGIBLE:
                    left: cython.int = lattice.firsts.data[position - 1] + (edge - first) // count
                    right: cython.int = lattice.firsts.data[position] + (edge - first) % count
                    left, right = self.candidates.side_rows.data[left], self.candidates.side_rows.data[right]
                    agreement: cython.int = lattice.agreement(left, right)
                    for template in range(lattice.masks.size):
                        self.add(lattice.pair_key(left, right, agreement, template), self.edge_slopes[edge], _PAIR)
        return 0

    @cython.cfunc
    def teach_rivals(self) -> cython.int:
        """Have each word's context tell its reading from those of random other words.

        So the context is learned from every word, and not only from the few that happen to be ambiguous in each way.
        """
        position: cython.int
        rival: cython.int
        self.best.size = 0
        for position in range(self.lattice.size):
            self.best.push(self.likeliest(position))
        for position in range(self.lattice.size if self.seen.size else 0):
            self.lattice.context.cues.size = self.rivals.size = 0
            self.lattice.context.add_cues(position)
            self.rivals.push(self.best.data[position])
            for rival in range(_RIVALS):
                self.chance = (self.chance * 48271) % 0x7FFFFFFF
                self.rivals.push(self.seen.data[self.chance % self.seen.size])
            total: cython.double = 0.0
            for rival in range(self.rivals.size):
                self.rival_odds[rival] = odds(self.fit(position, self.rivals.data[rival], 0.0))
                total += self.rival_odds[rival]
            for rival in range(self.rivals.size):
                slope: cython.double = (rival == 0) - self.rival_odds[rival] / total
                if abs(slope) > 10 * _NEGLIGIBLE:
                    self.fit(position, self.rivals.data[rival], slope * _NOISE)
        self.seen.copy(self.best, 0, self.best.size)
        return 0

    @cython.cfunc
    def likeliest(self, position: cython.int) -> cython.int:
        lattice: Lattice = self.lattice
        best: cython.int = lattice.node_starts.data[position]
        node: cython.int
        for node in range(best + 1, lattice.node_starts.data[position + 1]):
            if lattice.forward[node] * lattice.backward[node] > lattice.forward[best] * lattice.backward[best]:
                best = node
        return lattice.firsts.data[position] + best - lattice.node_starts.data[position]

    @cython.cfunc
    def fit(self, position: cython.int, candidate: cython.int, slope: cython.double) -> cython.int:
        """The score that any candidate gets from the context of a position. A slope is added to its weights."""
        total: cython.int = 0
        row: cython.int = candidate * (self.candidates.left - self.candidates.traits)
        index: cython.int
        cue: cython.int
        key: cython.int
        for index in range(row, row + self.general_traits):
            for cue in range(self.own_cues, self.lattice.context.count):
                key = (self.lattice.context.cues.data[cue] + self.candidates.cohort_traits.data[index]) & self.candidates.mask
                total += self.candidates.weights[key]
                if slope:
                    self.add(key, slope, 1.0)
        for index in range(max(position, 1), min(position + 2, self.lattice.size)):
            left: cython.int = self.candidates.side_rows.data[self.best.data[index - 1] if index == position else candidate]
            right: cython.int = self.candidates.side_rows.data[candidate if index == position else self.best.data[index]]
            agreement: cython.int = self.lattice.agreement(left, right)
            for cue in range(self.lattice.masks.size):
                key = self.lattice.pair_key(left, right, agreement, cue)
                total += self.candidates.weights[key]
                if slope:
                    self.add(key, slope, _PAIR)
        return total

    @cython.cfunc
    def add(self, key: cython.int, slope: cython.double, rate: cython.double) -> cython.int:
        if not self.state[4 * key + _PACE]:
            self.touched.push(key)
        self.state[4 * key + _PACE] = rate
        self.state[4 * key + _SLOPE] += slope * self.importance
        return 0

    @cython.cfunc
    def step(self) -> cython.int:
        index: cython.int
        for index in range(self.touched.size):
            key: cython.int = self.touched.data[index]
            slope: cython.double = self.state[4 * key + _SLOPE]
            weight: cython.double = self.state[4 * key + _EXACT]
            self.state[4 * key + _SQUARES] += slope * slope
            weight += _RATE * self.state[4 * key + _PACE] * (slope - _DECAY * weight) / sqrt(_DAMPING + self.state[4 * key + _SQUARES])
            self.state[4 * key + _EXACT] = weight = max(min(weight, 30.0), -30.0)
            self.candidates.weights[key] = cython.cast(cython.int, weight * 1024.0)
            self.state[4 * key + _SLOPE] = self.state[4 * key + _PACE] = 0.0
        self.touched.size = 0
        return 0
