"""Text before it is words: decoding, tables, typographic characters, tokens and sentences."""
