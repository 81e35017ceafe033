"""Lexicon induction: the lemmas and classes that best explain the word forms of a corpus."""
