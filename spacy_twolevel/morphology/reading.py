"""Pickles of the first release name `Reading` by this module."""

from spacy_twolevel.runtime.reading import Reading

__all__ = ["Reading"]
