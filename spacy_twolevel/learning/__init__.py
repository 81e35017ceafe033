"""Grammars from tables of examples, and lexicon entries from word forms."""
