# cython: boundscheck=False, wraparound=False
"""Settles the tokenizer's doubtful cases: a rule gives the answer, and learned weights may overturn it."""

from collections.abc import Mapping
from typing import Any

import cython

from spacy_twolevel.automata.vector import IntVector

WEIGHT_COUNT = 1 << 17
WEIGHT_UNIT = 100
RULE_WEIGHT = 2 * WEIGHT_UNIT

_MASK = cython.declare(cython.int, WEIGHT_COUNT - 1)
_RULE = cython.declare(cython.int, RULE_WEIGHT)


class Judge:
    """`ask` a question, `note` each clue, and `decide`. The clues are hashed, so a change to them needs new weights.

    In training, a `teacher` is told the question, the offset in the text, the rule's answer and the clues' keys, and
    gives the true answer.
    """

    def __init__(self, weights: Mapping[int, int], teacher: Any = None) -> None:
        self.weights, self.keys, self.teacher = IntVector(), IntVector(), teacher
        self.learned, self.question = bool(weights or teacher), 0
        self.weights.fill(WEIGHT_COUNT if weights else 0, 0)
        for key, weight in weights.items():
            self.weights.data[key & _MASK] = weight

    def ask(self, question: cython.int) -> None:
        self.question, self.keys.size = question, 0

    def note(self, first: cython.int, second: cython.int, third: cython.int, fourth: cython.int) -> cython.int:
        code: cython.longlong = 1 + 2 * self.keys.size + self.question
        code = (code * 0x3C6EF35F + first) & 0x7FFFFFFF
        code = (code * 0x2C1B3C6D + second) & 0x7FFFFFFF
        code = (code * 0x5BD1E995 + third) & 0x7FFFFFFF
        code = (code * 0x2545F491 + fourth) & 0x7FFFFFFF
        return self.keys.push((code * 0x2C1B3C6D >> 24) & _MASK)

    def decide(self, by_rule: cython.bint, offset: cython.int) -> cython.bint:
        if self.teacher is not None:
            return self.teacher(self.question, offset, by_rule, self.keys.as_array())
        score: cython.int = _RULE if by_rule else -_RULE
        index: cython.int
        for index in range(self.keys.size):
            score += self.weights.data[self.keys.data[index]]
        return score > 0
