# cython: boundscheck=False, wraparound=False
"""Looks a word up in a lexicon and rules that have not been composed, by composing them for that word alone."""

from collections.abc import Collection, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import cython

from spacy_twolevel.automata.automaton import Automaton, Ints
from spacy_twolevel.automata.best_paths import BestPaths
from spacy_twolevel.automata.encoder import Encoder
from spacy_twolevel.automata.filters import Filters
from spacy_twolevel.automata.graph import Graph
from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.machine import TAG, Label, Machine
from spacy_twolevel.automata.paths import Paths
from spacy_twolevel.automata.transducer import END_OF_INPUT, input_codes
from spacy_twolevel.automata.vector import IntVector, LongVector

_ANYTHING = cython.declare(cython.int, 0x7FFFFFFF)
_DEEPEST = cython.declare(cython.int, 100)


class Uncomposed(NamedTuple):
    """What `filtered_product` takes, with the `labels` that its result would have."""

    guide: Automaton
    jumps: Ints
    """For each of the guide's labels, the state that its arcs lead to in place of their targets, or 0."""
    choices: Sequence[Sequence[tuple[int, int]]]
    insertions: Sequence[tuple[int, int]]
    filters: Sequence[Automaton]
    labels: list[Label]
    clues: Mapping[int, Collection[str]]
    """By tape: an input needs the detour only if it contains one of these, leaving aside letters that rules insert."""


class Detour:
    """Far slower than a transducer, so a lookup takes it only for the words that its own would get wrong."""

    def __init__(self, parts: Uncomposed, tape: int, numbers: dict[str, int]) -> None:
        labels, all_choices = parts.labels, [*parts.choices, parts.insertions]
        read: list = [label[tape] for label in labels]
        alphabet = list(filter(None, dict.fromkeys(read)))
        codes = input_codes(alphabet)
        inputs = [codes[symbol] for symbol in read]
        self.tape, self.encoder = tape, Encoder(alphabet, numbers)
        self.guide, self.jumps, self.filters = Graph(parts.guide), IntVector(parts.jumps), Filters(parts.filters)
        self.inserting, self.after_unseen = len(parts.choices), 1 if parts.insertions else 0
        self.option_starts = IntVector(accumulate(map(len, all_choices), initial=0))
        self.options = IntVector([n for each in all_choices for seen, made in each for n in (seen, made, inputs[made])])
        self.symbols = IntVector([numbers[symbol] for label in labels for symbol in label[:3]])
        self.weights = LongVector([label.weight for label in labels])
        # The lattice has read the word already, so to the search its labels read nothing.
        self.best = BestPaths(Machine(Automaton.from_states([]), labels), [0] * len(labels))
        self.node, self.only_end, self.aheads = IntVector([0, 0, 0]), IntVector([END_OF_INPUT]), IntVector()
        self.aheads.fill(self.guide.finals.size, _ANYTHING if parts.insertions else -1)
        self.clues, self.is_clue, self.ignored = Interner(), IntVector(), Interner()
        inserted = {letter for _, made in parts.insertions for letter in read[made]}
        for letter in inserted:
            self.ignored.add_pair(ord(letter), 0)
        self.always = False
        for clue in parts.clues.get(tape, [""]):
            node: cython.int = -1  # Of a trie, whose nodes are (parent, character).
            for letter in clue:
                if letter not in inserted:
                    node = self.clues.add_pair(node, ord(letter))
            self.is_clue.fill(self.clues.count, 0)
            if node < 0:
                self.always = True
            else:
                self.is_clue.data[node] = 1

    def is_needed(self, text: IntVector, start: cython.int, end: cython.int) -> cython.bint:
        first: cython.int
        place: cython.int
        for first in range(start, end):
            node: cython.int = -1
            for place in range(first, end):
                if not self.ignored.count or self.ignored.find_pair(text.data[place], 0) < 0:
                    node = self.clues.find_pair(node, text.data[place])
                    if node < 0:
                        break
                    if self.is_clue.data[node]:
                        return True
        return self.always

    def find(
        self, text: IntVector, start: cython.int, end: cython.int, paths: Paths, most_paths: cython.int
    ) -> cython.int:
        """Append the lightest paths of a stretch of code points to `paths`, and give their number."""
        path: cython.int
        self.encoder.letters_before = 0
        while self.encoder.encode(text, start, end):
            self.best.graph = self.lattice(self.encoder.codes)
            count: cython.int = self.best.search(self.only_end, most_paths) if self.is_read else 0
            for path in range(count):
                self.write_path(path, paths)
            if count or self.tape != TAG or self.encoder.first_name < 0:
                return count
            self.encoder.letters_before = self.encoder.first_name + 1  # What looks like a tag may be in the lemma.
        return 0

    def lattice(self, codes: IntVector) -> Graph:
        """The part of the product that reads the codes. `is_read` says whether any path of it comes to the end."""
        nodes: Interner = Interner()  # (2 × guide state + whether insertions are barred, joint state, place)
        lattice: Graph = Graph()
        arc: cython.int
        option: cython.int
        self.node.data[0] = self.node.data[1] = self.node.data[2] = 0
        nodes.add(self.node)
        self.is_read = False
        while lattice.finals.size < nodes.count:
            state: cython.int = nodes.items.data[3 * lattice.finals.size] >> 1
            barred: cython.int = nodes.items.data[3 * lattice.finals.size] & 1
            joint: cython.int = nodes.items.data[3 * lattice.finals.size + 1]
            place: cython.int = nodes.items.data[3 * lattice.finals.size + 2]
            end: cython.int = self.guide.offsets.data[state + 1]
            for arc in range(self.guide.offsets.data[state], end + 1 - barred):
                label: cython.int = self.guide.labels.data[arc] if arc < end else self.inserting
                target: cython.int = (self.jumps.data[label] or self.guide.targets.data[arc]) if arc < end else state
                for option in range(self.option_starts.data[label], self.option_starts.data[label + 1]):
                    code: cython.int = self.options.data[3 * option + 2]
                    if code and code != codes.data[place]:
                        continue
                    if not self.ahead(target, 0) & 1 << codes.data[place + (code != 0)] % 31:
                        continue
                    seen: cython.int = self.options.data[3 * option]
                    self.node.data[0] = 2 * target + (0 if seen else self.after_unseen)
                    self.node.data[1] = self.filters.step(joint, seen) if seen else joint
                    self.node.data[2] = place + (code != 0)
                    if self.node.data[1] >= 0:
                        lattice.add_arc(self.options.data[3 * option + 1], nodes.add(self.node))
            ends: cython.bint = place + 1 == codes.size and self.guide.finals.data[state]
            ends = ends and self.filters.accepting.data[joint]
            lattice.end_state(ends)
            self.is_read |= ends
        return lattice

    def ahead(self, state: cython.int, depth: cython.int) -> cython.int:
        """Has bit `code % 31` for each code that may be read next from a state of the guide."""
        if self.aheads.data[state] >= 0:
            return self.aheads.data[state]
        self.aheads.data[state] = _ANYTHING  # For whoever comes back here in a loop.
        if depth > _DEEPEST:
            return _ANYTHING
        bits: cython.int = 1 << self.encoder.end_code if self.guide.finals.data[state] else 0
        arc: cython.int
        option: cython.int
        for arc in range(self.guide.offsets.data[state], self.guide.offsets.data[state + 1]):
            label: cython.int = self.guide.labels.data[arc]
            for option in range(self.option_starts.data[label], self.option_starts.data[label + 1]):
                if self.options.data[3 * option + 2]:
                    bits |= 1 << self.options.data[3 * option + 2] % 31
                else:
                    bits |= self.ahead(self.jumps.data[label] or self.guide.targets.data[arc], depth + 1)
        self.aheads.data[state] = bits
        return bits

    def write_path(self, path: cython.int, paths: Paths) -> cython.int:
        """`OTHER` is written as the character that was last read as such."""
        weight: cython.longlong = 0
        others: cython.int = 0
        index: cython.int
        tape: cython.int
        for index in range(self.best.ends.data[path], self.best.ends.data[path + 1]):
            label: cython.int = self.best.labels.data[index]
            weight += self.weights.data[label]
            others += self.symbols.data[3 * label + self.tape] < 0
            for tape in range(3 if label else 0):
                symbol: cython.int = self.symbols.data[3 * label + tape]
                if symbol < 0:
                    symbol = self.encoder.others.data[others - 1] if 0 < others <= self.encoder.others.size else 63
                paths.steps.push(symbol)
        return paths.end_path(weight)
