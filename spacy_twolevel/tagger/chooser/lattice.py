# cython: boundscheck=False, wraparound=False, cdivision=True
"""The probability of each candidate of a sentence, by the forward-backward algorithm."""

from array import array

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.tagger.chooser.candidates import Candidates
from spacy_twolevel.tagger.chooser.context import Cues

if not cython.compiled:
    from math import exp

_REMEMBERED = cython.declare(cython.int, 1 << 14)


def odds(score: cython.int) -> cython.double:
    """Scores are cut off where a product of a few would no longer be a number."""
    return exp(max(min(score, 80 * 1024), -80 * 1024) / 1024.0)


class Lattice:
    """Call `lay_out`, `score`, `weigh_nodes` and `propagate`; `scores` may be changed before they are weighed.

    Position `n` has the nodes from `node_starts[n]`, which are the candidates from `firsts[n]`, and the edges from
    `edge_starts[n]` that lead to them. A node's probability is `forward` times `backward` over its position's `total`.
    """

    def __init__(self, candidates: Candidates) -> None:
        self.candidates, self.context = candidates, Cues(candidates)
        self.masks = IntVector(candidates.templates.agreement_masks)
        self.firsts, self.node_starts, self.edge_starts = IntVector(), IntVector([0]), IntVector([0])
        self.counts, self.only_lemmas = IntVector(), False
        self.scores, self.trait_scores = IntVector(), IntVector()
        self.size = self.node_room = self.edge_room = 0
        self.pairs, self.pair_odds = array("q", [-1]) * _REMEMBERED, array("d", [0]) * _REMEMBERED

    def lay_out(self, words: IntVector, first: cython.int, end: cython.int) -> cython.int:
        self.size = end - first
        self.firsts.size = self.scores.size = 0
        self.node_starts.size = self.edge_starts.size = 1
        self.count_nodes(words, first)
        edges: cython.longlong = 0
        before: cython.longlong = 0
        index: cython.int
        candidate: cython.int
        for index in range(first, end):
            start: cython.int = self.candidates.starts.data[words.data[index]]
            count: cython.int = self.counts.data[index - first]
            edges += before * count
            before = count
            self.firsts.push(start)
            for candidate in range(start, start + count):
                self.scores.push(self.candidates.scores.data[candidate])
            self.node_starts.push(self.scores.size)
            self.edge_starts.push(edges)
        if self.scores.size > self.node_room or edges > self.edge_room:
            with cython.gil:
                self.make_room(self.scores.size, edges)
        return self.context.read(words, first, self.counts)

    def count_nodes(self, words: IntVector, first: cython.int) -> cython.int:
        """A word with one candidate parts the sentence. With `only_lemmas`, a part whose lemmas are sure is skipped."""
        part: cython.int = 0
        varies: cython.bint = not self.only_lemmas
        position: cython.int
        self.counts.size = 0
        self.counts.fill(self.size, 1)
        for position in range(self.size):
            word: cython.int = words.data[first + position]
            if self.candidates.starts.data[word + 1] - self.candidates.starts.data[word] == 1:
                part, varies = position + 1, not self.only_lemmas
            varies = varies or self.candidates.lemma_varies.data[word] != 0
            while varies and part <= position:
                word = words.data[first + part]
                self.counts.data[part] = self.candidates.starts.data[word + 1] - self.candidates.starts.data[word]
                part += 1
        return 0

    def make_room(self, nodes: cython.int, edges: cython.longlong) -> cython.int:
        if edges >= 1 << 30:
            raise MemoryError("a sentence's cohorts are too large to choose from; lower TWOLEVEL_MAX_READINGS")
        self.node_room, self.edge_room = max(self.node_room, 2 * nodes), max(self.edge_room, 2 * edges)
        self.nodes, self.forward, self.backward = [array("d", [0]) * self.node_room for _ in range(3)]
        self.edges = array("d", [0]) * self.edge_room
        return 0

    def score(self, words: IntVector, first: cython.int) -> cython.int:
        cues: cython.int = 0
        position: cython.int
        for position in range(self.size):
            if self.node_starts.data[position + 1] - self.node_starts.data[position] > 1:
                self.add_cues(position, words.data[first + position], cues)
                cues += self.context.count
            if position:
                self.weigh_edges(position)
        return 0

    def add_cues(self, position: cython.int, word: cython.int, cues: cython.int) -> cython.int:
        mask: cython.int = self.candidates.mask
        index: cython.int
        cue: cython.int
        node: cython.int
        self.trait_scores.size = 0
        for index in range(self.candidates.trait_starts.data[word], self.candidates.trait_starts.data[word + 1]):
            trait: cython.int = self.candidates.trait_keys.data[index]
            total: cython.int = 0
            for cue in range(cues, cues + self.context.count):
                total += self.candidates.weights[(self.context.cues.data[cue] + trait) & mask]
            self.trait_scores.push(total)
        candidate: cython.int = self.firsts.data[position]
        for node in range(self.node_starts.data[position], self.node_starts.data[position + 1]):
            for index in range(
                self.candidates.link_starts.data[candidate], self.candidates.link_starts.data[candidate + 1]
            ):
                self.scores.data[node] += self.trait_scores.data[self.candidates.links.data[index]]
            candidate += 1
        return 0

    def agreement(self, left: cython.int, right: cython.int) -> cython.int:
        """Here and in `pair_key`, candidates are given by their `side_rows`."""
        bits: cython.int = 0
        index: cython.int
        left += 2 * self.masks.size
        right += 2 * self.masks.size
        for index in range(self.candidates.agreeing.size):
            one: cython.int = self.candidates.sides.data[left + index]
            other: cython.int = self.candidates.sides.data[right + index]
            bits |= ((one != 0) & (other != 0)) << (2 * index + (one == other))
        return bits

    def pair_key(self, left: cython.int, right: cython.int, agreement: cython.int, template: cython.int) -> cython.int:
        key: cython.int = self.candidates.sides.data[left + template]
        key += self.candidates.sides.data[right + self.masks.size + template]
        return (key + (agreement & self.masks.data[template])) & self.candidates.mask

    def weigh_edges(self, position: cython.int) -> None:
        edge: cython.int = self.edge_starts.data[position]
        if self.edge_starts.data[position + 1] == edge + 1:
            self.edges[edge] = 1.0
            return
        lefts: cython.int = self.node_starts.data[position] - self.node_starts.data[position - 1]
        rights: cython.int = self.node_starts.data[position + 1] - self.node_starts.data[position]
        left: cython.int
        right: cython.int
        for left in range(self.firsts.data[position - 1], self.firsts.data[position - 1] + lefts):
            for right in range(self.firsts.data[position], self.firsts.data[position] + rights):
                self.edges[edge] = self.weigh_pair(
                    self.candidates.side_rows.data[left], self.candidates.side_rows.data[right]
                )
                edge += 1

    def weigh_pair(self, left: cython.int, right: cython.int) -> cython.double:
        """The same few pairs come again and again, so the latest of each hash is remembered."""
        pair: cython.longlong = left
        pair = pair << 31 | right
        place: cython.int = (((pair >> 31) * 0x2C1B3C6D + (pair & 0x7FFFFFFF) * 0x5BD1E995) >> 16) & (_REMEMBERED - 1)
        template: cython.int
        if self.pairs[place] != pair or self.candidates.training:
            agreement: cython.int = self.agreement(left, right)
            total: cython.int = 0
            for template in range(self.masks.size):
                total += self.candidates.weights[self.pair_key(left, right, agreement, template)]
            self.pairs[place], self.pair_odds[place] = pair, odds(total)
        return self.pair_odds[place]

    def weigh_nodes(self) -> None:
        position: cython.int
        node: cython.int
        for position in range(self.size):
            best: cython.int = self.scores.data[self.node_starts.data[position]]
            for node in range(self.node_starts.data[position] + 1, self.node_starts.data[position + 1]):
                best = max(best, self.scores.data[node])
            for node in range(self.node_starts.data[position], self.node_starts.data[position + 1]):
                self.nodes[node] = odds(self.scores.data[node] - best) if self.scores.data[node] < best else 1.0

    def propagate(self) -> None:
        position: cython.int
        left: cython.int
        right: cython.int
        total: cython.double
        for position in range(self.size):
            first: cython.int = self.node_starts.data[position]
            count: cython.int = self.node_starts.data[position + 1] - first
            for right in range(count):
                total = 0.0 if position else 1.0
                edge: cython.int = self.edge_starts.data[position] + right
                for left in range(self.node_starts.data[max(position - 1, 0)], first):
                    total += self.forward[left] * self.edges[edge]
                    edge += count
                self.forward[first + right] = total * self.nodes[first + right]
            self.normalize(position, True)
        for left in range(self.node_starts.data[self.size - 1], self.node_starts.data[self.size]):
            self.backward[left] = 1.0
        for position in range(self.size - 1, 0, -1):
            edge = self.edge_starts.data[position]
            for left in range(self.node_starts.data[position - 1], self.node_starts.data[position]):
                total = 0.0
                for right in range(self.node_starts.data[position], self.node_starts.data[position + 1]):
                    total += self.edges[edge] * self.nodes[right] * self.backward[right]
                    edge += 1
                self.backward[left] = total
            self.normalize(position - 1, False)

    def normalize(self, position: cython.int, forwards: cython.bint) -> None:
        total: cython.double = 0.0
        node: cython.int
        for node in range(self.node_starts.data[position], self.node_starts.data[position + 1]):
            total += self.forward[node] if forwards else self.backward[node]
        total = 1.0 / total
        for node in range(self.node_starts.data[position], self.node_starts.data[position + 1]):
            if forwards:
                self.forward[node] *= total
            else:
                self.backward[node] *= total

    def total(self, position: cython.int) -> cython.double:
        total: cython.double = 0.0
        node: cython.int
        for node in range(self.node_starts.data[position], self.node_starts.data[position + 1]):
            total += self.forward[node] * self.backward[node]
        return total
