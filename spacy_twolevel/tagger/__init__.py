"""Gives each token of a text the reading that fits its context, a batch of texts at a time. Needs no spaCy."""
