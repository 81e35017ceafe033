"""A grammar as its author wrote it, as plain data. Each piece knows its place in the source, for error messages."""
