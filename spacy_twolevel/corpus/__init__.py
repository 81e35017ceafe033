"""Reading, annotating and writing whole corpora."""
