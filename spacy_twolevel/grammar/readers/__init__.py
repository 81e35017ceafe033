"""One reader a file format, each giving the grammar model."""
