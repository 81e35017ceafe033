"""What the tags of Apertium and GiellaLT mean, so that their grammars need no tag map of their own."""

from dataclasses import replace
from pathlib import Path

from spacy_twolevel.grammar.readers.tag_map import read_tag_map
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.grammar.steps import matcher

_PHRASE_LENGTH = 4
# The lists are patterns, which are narrowed to the symbols that a grammar has.
_SETTINGS = {
    "apertium": {
        "joiners": ["+"],
        "compound_boundaries": ["<cmp>", "<cmpd>", "<compound-only-L>"],
        "morpheme_boundaries": [">", "{>}", "+"],
        "paradigm_omits": ["+", "<err_orth>", "<cmp>"],
    },
    "giellalt": {
        "compound_boundaries": ["#", "+*#"],
        "conversions": ["+Der/*", "+Der"],
        "morpheme_boundaries": [">", "<", "»", "«", "#"],
        "paradigm_omits": ["+Sem/*", "+OLang/*", "+Gram/*", "+Der*", "+Cmp", "+Cmp/*", "+Foc*", "+Qst", "+Clt*", "#"],
    },
}


def with_tagset(settings: Settings, name: str, symbols: set[str]) -> Settings:
    rows = [row for row in read_tag_map(Path(__file__).with_name(f"{name}.tsv")) if symbols.issuperset(row.tags)]
    narrowed = {key: sorted(filter(matcher(patterns), symbols)) for key, patterns in _SETTINGS[name].items()}
    narrowed["morpheme_boundaries"] = _SETTINGS[name]["morpheme_boundaries"]
    return replace(settings, tag_map=rows + settings.tag_map, phrase_length=_PHRASE_LENGTH, **narrowed)  # type: ignore[arg-type]


def tagset_of(symbols: set[str]) -> str:
    """That of a compiled analyser, if it has the commonest tags of one."""
    usual = {"apertium": {"<n>", "<v>", "<vblex>", "<adj>"}, "giellalt": {"+N", "+V", "+A"}}
    return next((name for name, tags in usual.items() if tags & symbols), "")
