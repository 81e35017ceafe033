"""Adds the users' words to a grammar that is compiled already."""
