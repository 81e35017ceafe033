"""Compiles grammars whose morphemes interleave, as Arabic roots and patterns do. See docs/partition-rules.md."""
