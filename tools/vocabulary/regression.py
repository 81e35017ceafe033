"""Multinomial logistic regression over dense and hashed features, trained by Adam."""

import math

import numpy as np

BUCKETS = 1 << 16

_EPOCHS = 100


class Regression:
    """`sparse` has each word's hashed features. `dense` and `targets` go through the words one or more times."""

    def __init__(self, dense: np.ndarray, sparse: list[list[int]], targets: np.ndarray) -> None:
        rows, columns = _flat(sparse)
        copies, kinds = len(dense) // len(sparse), targets.shape[1]
        self._weights = np.zeros((dense.shape[1] + BUCKETS, kinds))
        decay = np.concatenate([np.full(dense.shape[1], 1.0), np.full(BUCKETS, 3.0 * copies)])[:, None]
        momentum, scale = np.zeros_like(self._weights), np.zeros_like(self._weights)
        for epoch in range(1, _EPOCHS + 1):
            errors = self._probabilities(dense, rows, columns) - targets
            by_word = errors.reshape(-1, len(sparse), kinds).sum(axis=0)
            hashed = np.stack([np.bincount(columns, error[rows], BUCKETS) for error in by_word.T], axis=1)
            gradient = np.vstack([dense.T @ errors, hashed]) + decay * self._weights
            momentum += 0.1 * (gradient - momentum)
            scale += 0.01 * (gradient**2 - scale)
            rate = 0.06 * math.cos(epoch / _EPOCHS * 1.5)
            self._weights -= rate * momentum / (1 - 0.9**epoch) / (np.sqrt(scale / (1 - 0.99**epoch)) + 1e-3)

    def predict(self, dense: np.ndarray, sparse: list[list[int]]) -> np.ndarray:
        return self._probabilities(dense, *_flat(sparse))

    def _probabilities(self, dense: np.ndarray, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        hashed = [np.bincount(rows, weights[columns]) for weights in self._weights[-BUCKETS:].T]
        scores = dense @ self._weights[:-BUCKETS] + np.tile(np.stack(hashed, axis=1), (len(dense) // len(hashed[0]), 1))
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        return odds / odds.sum(axis=1, keepdims=True)


def _flat(sparse: list[list[int]]) -> tuple[np.ndarray, np.ndarray]:
    return np.repeat(np.arange(len(sparse)), [len(row) for row in sparse]), np.concatenate(sparse)
