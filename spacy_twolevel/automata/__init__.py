"""Automata and transducers as flat integer arrays. Knows no morphology."""
