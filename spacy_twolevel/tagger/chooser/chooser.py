# cython: boundscheck=False, wraparound=False, cdivision=True
"""Gives every reading of a batch its probability, and each token its likeliest reading."""

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.tagger.batch import Batch
from spacy_twolevel.tagger.chains import Chains
from spacy_twolevel.tagger.chooser.candidates import Candidates
from spacy_twolevel.tagger.chooser.evidence import distance
from spacy_twolevel.tagger.chooser.lattice import Lattice

if not cython.compiled:
    from spacy_twolevel.tagger.chooser.lattice import odds

_REMEMBERED_EVIDENCE = 50_000


@cython.final
@cython.cclass
class Chooser:
    """Serves one thread at a time, and the batches of the cache that its candidates were made for."""

    candidates: Candidates
    lattice: Lattice
    chains: Chains
    distances: dict
    costs: IntVector  # What the evidence holds against each reading, beside the probabilities; or empty.

    def __init__(self, candidates: Candidates) -> None:
        self.candidates, self.lattice, self.chains = candidates, Lattice(candidates), Chains()
        self.distances, self.costs = {}, IntVector()

    def choose(self, batch: Batch, only_lemmas: bool = False) -> None:
        """With `only_lemmas` it is faster, and a chosen reading may be any that has the likeliest one's lemma."""
        self.lattice.only_lemmas = only_lemmas and not batch.evidence
        self.chains.read(batch)
        self.candidates.describe(not self.lattice.only_lemmas)
        batch.make_room()
        self.weigh_evidence(batch)
        chain: cython.int
        place: cython.int
        with cython.nogil:
            for chain in range(self.chains.starts.size - 1):
                if chain + 2 < self.chains.starts.size:
                    for place in range(self.chains.starts.data[chain + 1], self.chains.starts.data[chain + 2]):
                        self.candidates.prefetch(self.chains.words.data[place])
                self.choose_in(batch, self.chains.starts.data[chain], self.chains.starts.data[chain + 1])

    @cython.cfunc
    def weigh_evidence(self, batch: Batch) -> cython.int:
        self.costs.size = 0
        self.costs.fill(batch.firsts.data[batch.words.size] if batch.evidence else 0, 0)
        if len(self.distances) > _REMEMBERED_EVIDENCE:
            self.distances.clear()
        token: cython.int
        for token, evidence in batch.evidence.items():
            place: cython.int = batch.firsts.data[token]
            if batch.firsts.data[token + 1] - place > 1:
                key = batch.words.data[token], evidence
                if key not in self.distances:
                    self.distances[key] = [distance(label, evidence) for label in batch.cache.labels(key[0])]
                for cost in self.distances[key]:
                    self.costs.data[place] = 1024 * min(cost, 1000)
                    place += 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def choose_in(self, batch: Batch, first: cython.int, end: cython.int) -> cython.int:
        position: cython.int
        index: cython.int
        self.lattice.lay_out(self.chains.words, first, end)
        self.lattice.score(self.chains.words, first)
        for position in range(end - first if self.costs.size else 0):
            token: cython.int = self.chains.tokens.data[first + position]
            shift: cython.int = self.lattice.node_starts.data[position] - batch.firsts.data[token]
            for index in range(batch.firsts.data[token], batch.firsts.data[token + 1]):
                self.lattice.scores.data[shift + index] -= self.costs.data[index]
        self.lattice.weigh_nodes()
        self.lattice.propagate()
        for position in range(end - first):
            self.settle(batch, position, self.chains.tokens.data[first + position])
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def settle(self, batch: Batch, position: cython.int, token: cython.int) -> cython.void:
        """Some of the probability is left for the case that no reading is right."""
        first: cython.int = batch.firsts.data[token]
        count: cython.int = batch.firsts.data[token + 1] - first
        node: cython.int = self.lattice.node_starts.data[position]
        word: cython.int = batch.words.data[token]
        if self.lattice.only_lemmas and self.lattice.counts.data[position] == 1:
            batch.chosen.data[token] = self.candidates.table.starts.data[word] if count else -1
            return
        doubt: cython.double = 0.0 if self.lattice.only_lemmas else odds(-self.candidates.trusts.data[word])
        scale: cython.double = 1.0 / (self.lattice.total(position) * (1.0 + doubt))
        index: cython.int
        best: cython.int = 0  # Readers see only the rounded numbers, so those decide.
        for index in range(count):
            batch.probabilities[first + index] = (
                self.lattice.forward[node + index] * self.lattice.backward[node + index] * scale
            )
            if batch.probabilities[first + index] > batch.probabilities[first + best]:
                best = index
        batch.chosen.data[token] = self.candidates.table.starts.data[word] + best if count else -1
