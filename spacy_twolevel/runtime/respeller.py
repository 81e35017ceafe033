# cython: boundscheck=False, wraparound=False
"""From a word as it was typed to the graph of all that it may be meant for, by a spelling relation."""

import cython

from spacy_twolevel.automata import word_graph
from spacy_twolevel.automata.encoder import Encoder
from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.automata.word_graph import WordGraph
from spacy_twolevel.runtime.spelling_relation import Rewriting, SpellingRelation

_TYPO = cython.declare(cython.int, 1)  # The mark of the relation's first feature.
_EXTRA_LETTER = cython.declare(cython.int, 1500)  # Three letters are more often meant for two than for one.
_HYPHEN = cython.declare(cython.int, ord("-"))


class Respeller:
    """`draw` fills the `graph`. The marks of its steps are the bits of the relation's features.

    Before that, say what may be done: the habits that are `shown` weigh nothing extra, and others are tried only if
    `most_slips` is not 0. No change may weigh more than `heaviest`, and a capital that
    was not typed weighs `capital_weight`, or is not tried if that is negative.
    """

    def __init__(
        self, relation: SpellingRelation, graph: WordGraph, encoder: Encoder, letters: list[str], small_letters: dict
    ) -> None:
        """`letters` are the characters that the grammar has."""
        self.graph, self.encoder, self.word, self.capitals = graph, encoder, IntVector(), IntVector()
        weights = relation.weights
        self.doubled, self.undoubled, self.swapped = weights["doubled"], weights["undoubled"], weights["swapped"]
        self.dropped, self.added, self.replaced = weights["dropped"], weights["added"], weights["replaced"]
        self.stretched, self.initial, self.beside = weights["stretched"], weights["initial"], weights["beside"]
        self.habit_weights = IntVector([habit.weight for habit in relation.habits])
        self.habit_marks = IntVector([1 << habit.feature for habit in relation.habits])
        self.habit_repeats = IntVector([bool(habit.lacks) for habit in relation.habits])  # Others count as slips.
        self.shown = self.most_slips = self.heaviest = self.capital_weight = 0
        self.neighbours = Interner()
        rewritings = list(relation.rewritings)
        for key, other in relation.neighbours():
            self.neighbours.add_pair(ord(key), ord(other))
            rewritings.append(Rewriting(key, other, False, False, self.beside, -1))
        self.read_rules(sorted(rewritings))
        self.smalls, self.larges, self.wild_letters = IntVector(), IntVector(), IntVector()
        for letter in letters:
            if letter.isalpha() and not letter.isupper() and self.code(ord(letter)) not in (0, encoder.other_code):
                _assign(self.wild_letters, self.code(ord(letter)), ord(letter))
        known = {*letters, *(rule.typed[0] for rule in rewritings)}
        for large in sorted({letter.upper() for letter in known} - small_letters.keys()) + list(small_letters):
            small = small_letters.get(large, large.lower())
            if len(large) == len(small) == 1 and large != small:
                _assign(self.smalls, ord(large), ord(small))
                _assign(self.larges, ord(small), ord(large))

    def read_rules(self, rules: list) -> cython.int:
        """Those that start at a letter are `rule_starts[letter]` up to `rule_starts[letter + 1]`."""
        self.rule_starts, self.rule_letters, self.rule_sides = IntVector(), IntVector(), IntVector([0])
        self.rule_weights = IntVector([rule.weight for rule in rules])
        self.rule_habits = IntVector([rule.habit for rule in rules])
        self.rule_anchors = IntVector([rule.at_start + 2 * rule.at_end for rule in rules])
        for number, rule in enumerate(rules):
            self.rule_starts.fill(ord(rule.typed[0]) + 1, number)
            for side in (rule.typed, rule.standard):
                self.rule_letters.push_text(side)
                self.rule_sides.push(self.rule_letters.size)
        return self.rule_starts.push(len(rules))

    def code(self, letter: cython.int) -> cython.int:
        known: cython.bint = letter < self.encoder.character_codes.size
        return self.encoder.character_codes.data[letter] if known else self.encoder.other_code

    def draw(self, text: IntVector, start: cython.int, end: cython.int) -> cython.int:
        """Gives the number of changes that there are to try."""
        place: cython.int
        self.word.size = self.capitals.size = self.changes = 0
        for place in range(start, end):
            letter: cython.int = text.data[place]
            small: cython.int = self.smalls.data[letter] if letter < self.smalls.size else 0
            opens: cython.bint = place == start or text.data[place - 1] == _HYPHEN
            self.word.push(small or letter)
            self.capitals.push(0 if small else self.capital_weight if opens else -1)
        self.graph.clear(self.word.size)
        if self.most_slips:
            self.add_any(self.word.size, self.word.size, self.dropped)
        for place in range(self.word.size - 1, -1, -1):
            self.add_letter(place, place, self.word.data[place], place + 1, 0, 0, 0)
            self.add_rules(place)
            if self.most_slips:
                self.add_slips(place)
        return self.changes

    def add_rules(self, place: cython.int) -> cython.int:
        letter: cython.int = self.word.data[place]
        rule: cython.int
        if letter + 1 >= self.rule_starts.size:
            return 0
        for rule in range(self.rule_starts.data[letter], self.rule_starts.data[letter + 1]):
            habit: cython.int = self.rule_habits.data[rule]
            weight: cython.int = self.rule_weights.data[rule]
            shown: cython.bint = habit >= 0 and self.shown >> habit & 1 != 0
            if not shown:
                weight += self.habit_weights.data[habit] if habit >= 0 else self.initial * (place == 0)
                if not self.most_slips or weight > self.heaviest:
                    continue
            typed: cython.int = self.rule_sides.data[2 * rule]
            standard: cython.int = self.rule_sides.data[2 * rule + 1]
            end: cython.int = place
            while typed < standard and end < self.word.size and self.word.data[end] == self.rule_letters.data[typed]:
                typed, end = typed + 1, end + 1
            anchors: cython.int = (place == 0) + 2 * (end == self.word.size)
            if typed == standard and not self.rule_anchors.data[rule] & ~anchors:
                marks: cython.int = self.habit_marks.data[habit] if habit >= 0 else _TYPO
                slips: cython.int = habit < 0 or not self.habit_repeats.data[habit]
                self.rewrite(place, end, standard, self.rule_sides.data[2 * rule + 2], weight, slips, marks)
        return 0

    def rewrite(
        self,
        place: cython.int,
        end: cython.int,
        first: cython.int,
        last: cython.int,
        weight: cython.int,
        slips: cython.int,
        marks: cython.int,
    ) -> cython.int:
        """Read the typed letters up to `end` as a stretch of `rule_letters`."""
        self.changes += 1
        if first == last:
            return self.graph.add_skip(place, end, weight, slips, marks, self.most_slips)
        index: cython.int
        for index in range(last - 1, first, -1):
            node: cython.int = self.graph.add_node()
            self.add_letter(
                node, min(place + index - first, self.word.size - 1), self.rule_letters.data[index], end, 0, 0, 0
            )
            end = node
        return self.add_letter(place, place, self.rule_letters.data[first], end, weight, slips, marks)

    def add_slips(self, place: cython.int) -> cython.int:
        letter: cython.int = self.word.data[place]
        extra: cython.int = self.initial * (place == 0)
        before: cython.int = self.word.data[place - 1] if place else 0
        after: cython.int = self.word.data[place + 1] if place + 1 < self.word.size else 0
        run: cython.int = 1
        self.changes += 1
        while letter != before and place + run < self.word.size and self.word.data[place + run] == letter:
            run += 1
        if not self.is_letter(letter):
            return 0
        if run > 2:  # However long a letter is stretched, it is one change, and no slip of the hand.
            self.add_letter(place, place, letter, place + run, self.stretched + _EXTRA_LETTER * (run == 3), 0, _TYPO)
            self.add_two(place, letter, letter, place + run, self.stretched, 0)
        elif run == 2 and self.doubled <= self.heaviest:
            self.add_letter(place, place, letter, place + 2, self.doubled, 1, _TYPO)
        elif run == 1 and letter != before and self.undoubled + extra <= self.heaviest:
            self.add_two(place, letter, letter, place + 1, self.undoubled + extra, 1)
        if after != letter and self.is_letter(after) and self.swapped + extra <= self.heaviest:
            self.add_two(place, after, letter, place + 2, self.swapped + extra, 1)
        touches: cython.bint = (
            max(self.neighbours.find_pair(letter, before), self.neighbours.find_pair(letter, after)) >= 0
        )
        added: cython.int = extra + (min(self.beside, self.added) if touches else self.added)
        if added <= self.heaviest and letter != after and letter != before:
            self.graph.add_skip(place, place + 1, added, 1, _TYPO, self.most_slips)
        self.add_any(place, place, self.dropped + extra)
        return self.add_any(place, place + 1, self.replaced + extra)

    def is_letter(self, letter: cython.int) -> cython.bint:
        """Digits and signs are taken as typed, unless a rule names them."""
        return letter > 127 or 97 <= letter <= 122

    def add_any(self, place: cython.int, end: cython.int, weight: cython.int) -> cython.int:
        if weight > self.heaviest:
            return 0
        return self.graph.add_step(place, 0, word_graph.ANY_LETTER, end, weight, 1, _TYPO)

    def add_two(
        self,
        place: cython.int,
        first: cython.int,
        second: cython.int,
        end: cython.int,
        weight: cython.int,
        slips: cython.int,
    ) -> cython.int:
        node: cython.int = self.graph.add_node()
        if self.code(second):
            self.graph.add_step(node, second, self.code(second), end, 0, 0, 0)
        return self.add_letter(place, place, first, node, weight, slips, _TYPO)

    def add_letter(
        self,
        node: cython.int,
        place: cython.int,
        letter: cython.int,
        target: cython.int,
        weight: cython.int,
        slips: cython.int,
        marks: cython.int,
    ) -> cython.int:
        """In lower case, and as a capital too if the typed letter at `place` may stand for one."""
        large: cython.int = self.larges.data[letter] if letter < self.larges.size else 0
        if large and self.capitals.data[place] >= 0 and self.code(large):
            self.graph.add_step(node, large, self.code(large), target, weight + self.capitals.data[place], slips, marks)
        if self.code(letter):
            self.graph.add_step(node, letter, self.code(letter), target, weight, slips, marks)
        return 0

    def small(self, letter: cython.int) -> cython.int:
        return self.smalls.data[letter] if self.is_capital(letter) else letter

    def is_capital(self, letter: cython.int) -> cython.bint:
        return 0 <= letter < self.smalls.size and self.smalls.data[letter] != 0


def _assign(vector: IntVector, index: cython.int, value: cython.int) -> None:
    vector.fill(index + 1, 0)
    vector.data[index] = value
