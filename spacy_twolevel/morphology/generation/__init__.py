"""Inflects words, phrases and numbers. What is true of one language comes with its grammar."""
