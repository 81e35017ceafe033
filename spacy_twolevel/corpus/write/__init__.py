"""Writes annotated corpora, one format a module. Its `write` gives the pieces of output for one passage."""
