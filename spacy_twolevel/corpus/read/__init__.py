"""Corpora in: from users' files to records, and from a record to a passage of text or tokens."""
