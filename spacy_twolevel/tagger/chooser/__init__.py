"""A conditional random field over cohorts, and its training."""
