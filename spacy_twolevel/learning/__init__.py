"""Writes grammars from tables of inflected words, and proposes lexicon entries for the unknown words of a text."""
