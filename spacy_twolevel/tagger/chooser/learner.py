# cython: boundscheck=False, wraparound=False, cdivision=True
"""Changes a model's weights a sentence at a time, so that the readings that the labels allow get likelier."""

from array import array
from typing import NamedTuple

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.tagger.chooser import optimizer
from spacy_twolevel.tagger.chooser.candidates import Candidates
from spacy_twolevel.tagger.chooser.lattice import Lattice
from spacy_twolevel.tagger.chooser.negative_sampling import NegativeSampler
from spacy_twolevel.tagger.chooser.optimizer import Optimizer

if not cython.compiled:
    from math import log

    from spacy_twolevel.tagger.chooser.lattice import odds

_NEGLIGIBLE = cython.declare(cython.double, 0.002)


class Instance(NamedTuple):
    """A labelled sentence."""

    words: IntVector
    allowed: IntVector
    """For each candidate, whether it may be the right one."""
    covered: IntVector
    """For each word, whether its cohort has the right lemma and part of speech, or -1 if that is not known."""
    foreign: bool
    """Whether it follows other conventions than the model is to."""
    twin: "Instance | None" = None
    """The same sentence as it would be if the lexicon lacked its rare words."""


@cython.final
@cython.cclass
class Learner:
    """The weights are those of the model that the candidates were made with."""

    candidates: Candidates
    lattice: Lattice
    optimizer: Optimizer
    sampler: NegativeSampler
    own_count: cython.int
    trust_count: cython.int
    node_gradients: cython.double[::1]
    edge_gradients: cython.double[::1]

    def __init__(self, candidates: Candidates, weights: array) -> None:
        self.candidates, self.lattice, self.optimizer = candidates, Lattice(candidates), Optimizer(weights)
        self.sampler = NegativeSampler(self.lattice, self.optimizer)
        self.own_count, self.trust_count = candidates.trust - candidates.own, candidates.traits - candidates.trust

    def learn(self, instance: Instance, importance: float) -> float:
        """Gives the loss."""
        words: IntVector = instance.words
        allowed: IntVector = instance.allowed
        node: cython.int
        self.score(words, instance.foreign)
        self.lattice.weigh_nodes()
        self.node_gradients = array("d", [0]) * allowed.size
        self.edge_gradients = array("d", [0]) * self.lattice.edge_starts.data[words.size]
        self.add_expectations(-1.0)
        loss: cython.double = self.loss(allowed)
        self.teach_trust(words, instance.covered)
        for node in range(allowed.size):
            self.lattice.nodes[node] *= allowed.data[node]
        self.add_expectations(1.0)
        self.teach_nodes(words)
        self.teach_edges()
        self.sampler.teach()
        self.optimizer.step(importance)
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
                self.node_gradients[right] += share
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
                        self.edge_gradients[edge + left * count] += share * flow / total
        return 0

    @cython.cfunc
    def loss(self, allowed: IntVector) -> cython.double:
        loss: cython.double = 0.0
        position: cython.int
        node: cython.int
        for position in range(self.lattice.size):
            share: cython.double = 1e-12
            for node in range(self.lattice.node_starts.data[position], self.lattice.node_starts.data[position + 1]):
                share -= self.node_gradients[node] * allowed.data[node]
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
                gradient: cython.double = covered.data[position] - 1.0 / (1.0 + odds(-trust))
                self.teach_keys(self.candidates.trust_keys, word, self.trust_count, gradient)
        return 0

    @cython.cfunc
    def teach_keys(self, keys: IntVector, row: cython.int, width: cython.int, gradient: cython.double) -> cython.int:
        index: cython.int
        for index in range(row * width, (row + 1) * width):
            self.optimizer.add(keys.data[index], gradient, optimizer.OWN_RATE)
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
                gradient: cython.double = self.node_gradients[node]
                if abs(gradient) > _NEGLIGIBLE:
                    candidate: cython.int = self.lattice.firsts.data[position] + node - first
                    self.teach_keys(candidates.own_keys, candidate, self.own_count, gradient)
                    for link in range(
                        candidates.link_starts.data[candidate], candidates.link_starts.data[candidate + 1]
                    ):
                        trait: cython.int = candidates.trait_keys.data[traits + candidates.links.data[link]]
                        for cue in range(cues, cues + self.lattice.context.count):
                            self.optimizer.add(
                                (self.lattice.context.cues.data[cue] + trait) & candidates.mask,
                                gradient,
                                optimizer.CUE_RATE,
                            )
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
                if abs(self.edge_gradients[edge]) > _NEGLIGIBLE:
                    left: cython.int = lattice.firsts.data[position - 1] + (edge - first) // count
                    right: cython.int = lattice.firsts.data[position] + (edge - first) % count
                    left, right = self.candidates.side_rows.data[left], self.candidates.side_rows.data[right]
                    agreement: cython.int = lattice.agreement(left, right)
                    for template in range(lattice.masks.size):
                        self.optimizer.add(
                            lattice.pair_key(left, right, agreement, template),
                            self.edge_gradients[edge],
                            optimizer.PAIR_RATE,
                        )
        return 0
