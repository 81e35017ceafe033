"""Chooses among a word's readings by its context: a conditional random field, and its training."""
