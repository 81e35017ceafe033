"""Transducers, the graphs that grammars are compiled into, and the algorithms that build and search them.

They are flat arrays of integers, so that compiled code can run on them. This package knows nothing of morphology.
"""

from spacy_twolevel.stale_kernel import warn_if_stale

warn_if_stale()  # Every compiled module imports this package first.
