"""Compiles partition-based multi-tape grammars."""
