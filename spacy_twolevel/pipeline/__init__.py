"""The spaCy component, its token extensions and the chooser."""
