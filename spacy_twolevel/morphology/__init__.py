"""Lookup, readings and storage of compiled grammars."""
