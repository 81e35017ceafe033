"""Reads users' corpora: cuts a file into records, such as paragraphs or rows, and gives each one's text or tokens."""
