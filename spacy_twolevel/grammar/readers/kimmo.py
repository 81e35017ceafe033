"""Reads a PC-KIMMO language description: its rules file and its lexicon."""

from collections.abc import Sequence
from pathlib import Path

from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.readers.kimmo_lexicon import gloss_marks, included_files, read_kimmo_lexicon
from spacy_twolevel.grammar.readers.kimmo_rules import read_kimmo_rules
from spacy_twolevel.grammar.readers.kimmo_tokens import KimmoNotation
from spacy_twolevel.grammar.settings import TagRow
from spacy_twolevel.grammar.symbols import EMPTY


def read_kimmo(rule_paths: Sequence[Path], lexicon_paths: Sequence[Path]) -> Grammar:
    """Either list may be empty. Lexicon files that another one includes are read only through it."""
    grammar, notation = Grammar(), KimmoNotation()
    if path := _only(rule_paths, "rules file"):
        grammar.rules = read_kimmo_rules(path, notation)
    included = {file for path in lexicon_paths for file in included_files(path, notation)}
    main_paths = [path for path in lexicon_paths if path.resolve() not in included] or lexicon_paths[:1]
    if path := _only(main_paths, "main lexicon file"):
        grammar.lexicon = read_kimmo_lexicon(path, notation)
        if (word_grammar := path.with_suffix(".grm")).is_file():
            warn("word grammars are not read, so the readings that it would refuse remain", Position(str(word_grammar)))
        symbols = {symbol for entries in grammar.lexicon.classes.values() for entry in entries for symbol in entry.tags}
        marks = gloss_marks(symbols) | (symbols & _never_written(grammar))
        grammar.settings.tag_map = [TagRow((mark,), "", ()) for mark in sorted(marks)]
    return grammar


def _only(paths: Sequence[Path], kind: str) -> Path | None:
    if len(paths) > 1:
        raise TwolevelError(f"a PC-KIMMO grammar has one {kind}, and {paths[0]} is given too", Position(str(paths[1])))
    return paths[0] if paths else None


def _never_written(grammar: Grammar) -> set[str]:
    """Marks such as the one for stress, which glosses copy from the lexical form."""
    pairs = grammar.rules.pairs if grammar.rules else []
    silent = {pair.deep for pair in pairs if pair.surface == EMPTY and not pair.deep.isalnum()}
    return silent - {pair.surface for pair in pairs}
