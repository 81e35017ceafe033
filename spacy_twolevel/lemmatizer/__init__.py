"""From raw text to lemmas, without spaCy."""
