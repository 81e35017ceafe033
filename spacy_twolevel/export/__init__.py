"""Writes a grammar in other tools' formats, or draws it."""
