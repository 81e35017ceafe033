"""Automata and transducers as flat integer arrays. Knows no morphology."""

from spacy_twolevel.stale_kernel import warn_if_stale

warn_if_stale()  # Every compiled module imports this package first.
