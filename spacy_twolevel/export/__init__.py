"""Writes grammars and machines in other tools' formats."""
