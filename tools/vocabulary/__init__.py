"""Builds the Finnish vocabulary from wordfreq: `python -m tools.vocabulary`. See docs/vocabulary.md."""
