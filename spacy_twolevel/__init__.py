"""Two-level morphology for spaCy."""

__version__ = "0.1.0"
