"""Pickles of the first release name `Plan` by this module."""

from spacy_twolevel.runtime.plan import Plan

__all__ = ["Plan"]
