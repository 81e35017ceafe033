"""Runs lexicon and rules side by side, uncomposed, to show why a word is accepted or refused."""
