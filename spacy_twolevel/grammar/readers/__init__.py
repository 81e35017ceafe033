"""Reads grammar files, word lists and their settings into plain data, with one reader for each file format."""
