"""Flag diacritics, as a lexicon writes them."""

from spacy_twolevel.automata.flags import Flag, Setting, parse_flag

__all__ = ["Flag", "Setting", "parse_flag"]
