"""Hunspell dictionaries, read into a lexicon of continuation classes and a few rules."""
