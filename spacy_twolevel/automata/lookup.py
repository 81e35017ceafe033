# cython: boundscheck=False, wraparound=False
"""Looks words up through one word transducer, or through two that meet at the deep tape."""

from collections.abc import Sequence

import cython

from spacy_twolevel import limits
from spacy_twolevel.automata.best_paths import BestPaths
from spacy_twolevel.automata.detour import Detour
from spacy_twolevel.automata.encoder import Encoder
from spacy_twolevel.automata.machine import OTHER, TAG, WEIGHT_UNIT, Label, Machine
from spacy_twolevel.automata.paths import Paths, Ranking, number_symbols
from spacy_twolevel.automata.transducer import Transducer, input_codes
from spacy_twolevel.automata.vector import IntVector, LongVector
from spacy_twolevel.automata.walk import Walker

NO_BEAM = 2**62

_TAG = cython.declare(cython.int, TAG)
_RECORDED = cython.declare(cython.longlong, 2**63 - 1)
_HASH_MASK = cython.declare(cython.longlong, 2**42 - 1)


class _Labels:
    def __init__(self, labels: list[Label], numbers: dict[str, int]) -> None:
        self.symbols = IntVector([numbers[symbol] for label in labels for symbol in label[:3]])
        self.weights = LongVector([label.weight for label in labels])
        self.has_other = any(OTHER in label[:3] for label in labels)
        self.letters, self.starts = IntVector(), IntVector([0])  # Each of `symbols`, spelled out.
        for label in labels:
            for symbol in label[:3]:
                self.letters.push_text(symbol)
                self.starts.push(self.letters.size)
        self.letters.push(0)  # An empty symbol at the end has a first letter to read too.


class Lookup:
    """Has room of its own to work in, so it serves one thread at a time.

    `find` may leave out the paths that are outside the `beam`, or heavier than the `wanted` lightest tag forms.
    """

    def __init__(self, machine: Machine, tape: int, steps: Sequence[Transducer], numbers: dict | None = None) -> None:
        """`steps` are made from `machine`, and the first reads `tape`. `numbers` are as `number_symbols` gives them."""
        first, second = steps[0], steps[len(steps) - 1]
        numbers = numbers or number_symbols(machine.labels)
        self.tape, self.two_steps, self.others_read = tape, len(steps) == 2, 0
        self.beam, self.path_weights, self.has_detour = NO_BEAM, LongVector(), False
        self.text, self.word_ends, self.output, self.output_ends = (
            IntVector(),
            IntVector([0]),
            IntVector(),
            IntVector([0]),
        )
        self.counts, self.weights, self.ranking = IntVector(), LongVector(), Ranking()
        self.most_results = limits.READINGS.value
        self.most_paths = min(2 * limits.READINGS.value, 2**30)  # Some paths only repeat a result.
        self.wanted, self.tag_forms = self.most_paths, LongVector()
        self.encoder = Encoder(first.alphabet, {symbol for label in machine.labels for symbol in label[:3]})
        self.first, self.second, self.paths = Walker(first), Walker(second), Paths(numbers)
        first_codes, second_codes = input_codes(first.alphabet), input_codes(second.alphabet)
        self.best = BestPaths(machine, [first_codes[label.on(tape)] for label in machine.labels])
        self.first_labels, self.machine_labels = _Labels(first.labels, numbers), _Labels(machine.labels, numbers)
        if self.two_steps:
            self.second_labels = _Labels(second.labels, numbers)
            self.second_codes = IntVector([second_codes[label.deep] for label in first.labels])
            self.middle = IntVector()

    def use_detour(self, detour: Detour) -> None:
        self.detour, self.has_detour = detour, True

    @property
    def visited(self) -> int:
        """How many states the lookups so far have been in."""
        return self.first.visited + self.second.visited

    def apply(self, words: Sequence[str], tape: cython.int, weighted: cython.bint = False) -> list[list]:
        """For each word, the distinct strings that `tape` has for it, lightest first; if `weighted`, with weights."""
        self.text.size = self.output.size = self.counts.size = self.weights.size = 0
        self.word_ends.size = self.output_ends.size = 1
        for word in words:
            self.text.push_text(word)
            self.word_ends.push(self.text.size)
        index: cython.int
        is_plain: cython.bint = not (self.two_steps or self.has_detour or self.first_labels.has_other)
        with cython.nogil:
            for index in range(self.word_ends.size - 1):
                if is_plain and self.spell_directly(index, tape):
                    continue
                self.paths.clear()
                while not self.find(self.text, self.word_ends.data[index], self.word_ends.data[index + 1]):
                    if self.tape != _TAG or self.encoder.first_name < 0:
                        break
                    # What looks like a tag may be part of the lemma, as in Disney+Plus.
                    self.encoder.letters_before = self.encoder.first_name + 1
                self.encoder.letters_before = 0
                self.write_results(tape)
        unit: cython.double = WEIGHT_UNIT
        result: cython.int = 0
        results = []
        for index in range(self.counts.size):
            strings = []
            for _ in range(self.counts.data[index]):
                string = self.output.text(self.output_ends.data[result], self.output_ends.data[result + 1])
                strings.append((string, self.weights.data[result] / unit) if weighted else string)
                result += 1
            results.append(strings)
        return results

    def write_results(self, tape: cython.int) -> cython.int:
        index: cython.int
        self.ranking.clear()
        for index in range(self.paths.weights.size):
            self.paths.spell(index, tape, self.ranking.keys)
            self.ranking.add(index, self.paths.weights.data[index])
        return self.write_ranking()

    def spell_directly(self, word: cython.int, tape: cython.int) -> cython.bint:
        """Write a word's results straight from the walk, where only one tape is wanted. False if it must be found."""
        count: cython.int = 0
        if self.encoder.encode(self.text, self.word_ends.data[word], self.word_ends.data[word + 1]):
            count = self.first.walk(self.encoder.codes, self.most_paths)
        if count < 0 or (not count and self.tape == _TAG):
            return False
        path: cython.int
        self.ranking.clear()
        for path in range(count):
            self.first.record(path)
            self.rank_recorded(path, tape, self.ranking.keys)
        self.write_ranking()
        return True

    def rank_recorded(self, path: cython.int, tape: cython.int, text: IntVector) -> cython.int:
        """Add the path that was recorded last to the ranking, whose keys are `text`."""
        first: cython.int = self.first.ends.data[path]
        labels: cython.p_int = self.first.labels.pointer()
        starts: cython.p_int = self.first_labels.starts.pointer()
        letters: cython.p_int = self.first_labels.letters.pointer()
        weight: cython.longlong = 0
        size: cython.int = 1
        index: cython.int
        place: cython.int
        for index in range(first, self.first.labels.size):
            weight += self.first_labels.weights.data[labels[index]]
            size += starts[3 * labels[index] + tape + 1] - starts[3 * labels[index] + tape]
        text.reserve(size)
        spelled: cython.p_int = text.pointer()
        size = text.size
        for index in range(first, self.first.labels.size):
            start: cython.int = starts[3 * labels[index] + tape]
            length: cython.int = starts[3 * labels[index] + tape + 1] - start
            spelled[size] = letters[start]  # Most symbols have one letter or none, and then no branch is taken.
            for place in range(1, length):
                spelled[size + place] = letters[start + place]
            size += length
        text.size = size
        return self.ranking.add(path, weight)

    def write_ranking(self) -> cython.int:
        index: cython.int
        self.ranking.cut(self.most_results)
        for index in range(self.ranking.order.size):
            entry: cython.int = self.ranking.order.data[index]
            start: cython.int = self.ranking.key_starts.data[entry]
            self.output.copy(self.ranking.keys, start, self.ranking.key_starts.data[entry + 1])
            self.output_ends.push(self.output.size)
            self.weights.push(self.ranking.weights.data[entry])
        return self.counts.push(self.ranking.order.size)

    def find(self, text: IntVector, start: cython.int, end: cython.int) -> cython.int:
        """Append the paths of a stretch of code points to `paths`, and give their number."""
        if self.has_detour and self.detour.is_needed(text, start, end):
            self.encoder.first_name = -1
            with cython.gil:
                return self.detour.find(text, start, end, self.paths, self.most_paths)
        if not self.encoder.encode(text, start, end):
            return 0
        before: cython.int = self.paths.weights.size
        count: cython.int = self.first.walk(self.encoder.codes, self.most_paths)
        if count > self.wanted and not self.two_steps:
            self.record_lightest()
        elif count >= 0:
            self.first.record_all()
        if count >= 0 and not self.two_steps:
            self.add_paths(self.first_labels, self.first.labels, self.first.ends)
        elif count < 0 or not self.find_in_two_steps(count):
            self.paths.weights.size, self.paths.starts.size = before, before + 1
            self.paths.steps.size = self.paths.starts.data[before]
            with cython.gil:
                self.best.search(self.encoder.codes, self.most_paths)
            self.add_paths(self.machine_labels, self.best.labels, self.best.ends)
        return self.paths.weights.size - before

    def record_lightest(self) -> cython.int:
        """Of the paths that were walked, those of the `wanted` lightest tag forms, and those that tie with them."""
        path: cython.int
        heaviest: cython.longlong = _RECORDED - 1
        self.first.weigh(self.first_labels.weights, self.path_weights)
        self.tag_forms.size = 0
        while True:
            lightest: cython.int = 0
            for path in range(self.path_weights.size):
                if self.path_weights.data[path] < self.path_weights.data[lightest]:
                    lightest = path
            weight: cython.longlong = self.path_weights.data[lightest]
            if weight > heaviest:
                return 0
            self.path_weights.data[lightest] = _RECORDED
            self.first.record(lightest)
            if self.note_tag_form() == self.wanted:
                heaviest = weight
            elif self.first.ends.size == 2:
                heaviest = weight + self.beam

    def note_tag_form(self) -> cython.int:
        """Gives the number of different ones, by their hashes, with that of the path that was recorded last."""
        code: cython.longlong = 0
        index: cython.int
        for index in range(self.first.ends.data[self.first.ends.size - 2], self.first.labels.size):
            tag: cython.int = self.first_labels.symbols.data[3 * self.first.labels.data[index] + _TAG]
            code = (code * 1_000_003 + tag) & _HASH_MASK if tag else code
        for index in range(self.tag_forms.size):
            if self.tag_forms.data[index] == code:
                return self.tag_forms.size
        self.tag_forms.push(code)
        return self.tag_forms.size

    def find_in_two_steps(self, count: cython.int) -> cython.int:
        """Read the deep form of each path that the first step found. Gives 0 if the paths are too many."""
        room: cython.int = self.most_paths
        first_path: cython.int
        index: cython.int
        for first_path in range(count):
            self.middle.size = 0
            for index in range(self.first.ends.data[first_path], self.first.ends.data[first_path + 1]):
                if self.second_codes.data[self.first.labels.data[index]]:
                    self.middle.push(self.second_codes.data[self.first.labels.data[index]])
            self.middle.push(self.encoder.end_code)
            found: cython.int = self.second.walk(self.middle, room)
            if found < 0:
                return 0
            room -= found
            self.second.record_all()
            for index in range(found):
                self.add_joined_path(first_path, index)
        return 1

    def add_paths(self, meanings: _Labels, labels: IntVector, ends: IntVector) -> cython.int:
        path: cython.int
        index: cython.int
        lightest: cython.longlong = 0
        self.path_weights.size = 0
        for path in range(ends.size - 1):
            weight: cython.longlong = 0
            for index in range(ends.data[path], ends.data[path + 1]):
                weight += meanings.weights.data[labels.data[index]]
            self.path_weights.push(weight)
            lightest = min(lightest, weight) if path else weight
        for path in range(ends.size - 1):
            if self.path_weights.data[path] - lightest <= self.beam:
                self.others_read = 0
                self.paths.steps.reserve(3 * (ends.data[path + 1] - ends.data[path]))
                for index in range(ends.data[path], ends.data[path + 1]):
                    self.add_step(meanings, labels.data[index])
                self.paths.end_path(self.path_weights.data[path])
        return 0

    def add_joined_path(self, first_path: cython.int, second_path: cython.int) -> cython.int:
        """Two steps that have the same deep symbol become one. Those with none stay apart, the first path's first."""
        first: cython.int = self.first.ends.data[first_path]
        second: cython.int = self.second.ends.data[second_path]
        first_end: cython.int = self.first.ends.data[first_path + 1]
        second_end: cython.int = self.second.ends.data[second_path + 1]
        weight: cython.longlong = 0
        self.others_read = 0
        self.paths.steps.reserve(3 * (first_end - first + second_end - second))
        while first < first_end or second < second_end:
            alone: cython.bint = second == second_end
            meet: cython.bint = False
            if first < first_end and not alone:
                alone = not self.second_codes.data[self.first.labels.data[first]]
                meet = not alone and self.second_labels.symbols.data[3 * self.second.labels.data[second] + 1] != 0
            if alone or meet:
                weight += self.first_labels.weights.data[self.first.labels.data[first]]
                self.add_step(self.first_labels, self.first.labels.data[first])
                first += 1
            if not alone:
                weight += self.second_labels.weights.data[self.second.labels.data[second]]
                self.add_step(self.second_labels, self.second.labels.data[second])
                second += 1
            if meet:
                self.paths.steps.size -= 3
                written: cython.int = self.paths.steps.size + 2 - self.tape
                self.paths.steps.data[written - 3] = self.paths.steps.data[written]
        return self.paths.end_path(weight)

    def add_step(self, meanings: _Labels, label: cython.int) -> cython.int:
        """Append a label's symbols, with `OTHER` as the character that was last read as such. There must be room."""
        symbols: cython.p_int = meanings.symbols.pointer()
        steps: cython.p_int = self.paths.steps.pointer()
        size: cython.int = self.paths.steps.size
        tape: cython.int
        self.paths.steps.size += 3
        steps[size], steps[size + 1], steps[size + 2] = (
            symbols[3 * label],
            symbols[3 * label + 1],
            symbols[3 * label + 2],
        )
        if steps[size] | steps[size + 1] | steps[size + 2] < 0:
            self.others_read += steps[size + self.tape] < 0
            known: cython.bint = 0 < self.others_read <= self.encoder.others.size
            for tape in range(size, size + 3):
                if steps[tape] < 0:
                    steps[tape] = self.encoder.others.data[self.others_read - 1] if known else 63  # "?"
        return 0
