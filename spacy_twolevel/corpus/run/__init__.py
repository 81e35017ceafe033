"""Annotating a corpus over processes or a cluster, so that a killed run can resume."""
