"""Finds a word's readings in a compiled grammar, and stores and loads such grammars. Needs no compiler."""
