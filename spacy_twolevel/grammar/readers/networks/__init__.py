"""Readers of transducers that other tools have compiled."""
