# cython: boundscheck=False, wraparound=False, cdivision=True
"""AdaGrad for weights of which each step touches few."""

from array import array

import cython

from spacy_twolevel.automata.vector import IntVector

if not cython.compiled:
    from math import sqrt

# Cues are many, and each says little, so they learn slowest.
CUE_RATE, PAIR_RATE, OWN_RATE = 0.04, 0.06, 0.11

_DAMPING = cython.declare(cython.double, 0.6)
_LARGEST = cython.declare(cython.double, 30.0)


class Optimizer:
    """`state` has four numbers for each weight: itself unrounded, its past gradients' squares, gradient and rate."""

    def __init__(self, weights: array) -> None:
        self.weights, self.touched = weights, IntVector()
        self.state = array("f", [0]) * (4 * len(weights))
        key: cython.int
        for key in range(len(weights)):
            self.state[4 * key] = self.weights[key] / 1024.0

    def add(self, key: cython.int, gradient: cython.double, rate: cython.double) -> cython.int:
        row: cython.Py_ssize_t = 4 * key
        if not self.state[row + 3]:
            self.touched.push(key)
        self.state[row + 2] += gradient
        self.state[row + 3] = rate
        return 0

    def step(self, importance: cython.double) -> cython.int:
        index: cython.int
        for index in range(self.touched.size):
            row: cython.Py_ssize_t = 4 * self.touched.data[index]
            gradient: cython.double = self.state[row + 2] * importance
            self.state[row + 1] += gradient * gradient
            weight: cython.double = self.state[row] + self.state[row + 3] * gradient / sqrt(
                _DAMPING + self.state[row + 1]
            )
            weight = max(min(weight, _LARGEST), -_LARGEST)
            self.state[row], self.state[row + 2], self.state[row + 3] = weight, 0.0, 0.0
            self.weights[self.touched.data[index]] = cython.cast(cython.int, weight * 1024.0)
        self.touched.size = 0
        return 0
