"""From a batch of tokens to their chosen readings. Needs no spaCy."""
