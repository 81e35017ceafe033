"""Pickles of the first release name `Options` by this module."""

from spacy_twolevel.tagger.options import Options

__all__ = ["Options"]
