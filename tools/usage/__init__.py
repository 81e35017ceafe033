"""Learns from word counts which forms are usual, for `grammars/LANGUAGE/generation/usage.tsv`."""
