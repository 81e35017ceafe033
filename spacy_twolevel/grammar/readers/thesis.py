"""Reads the LEXICON and RULE files of Härkönen's thesis (2006)."""

import re
from collections.abc import Sequence
from pathlib import Path

from spacy_twolevel.grammar.model import Grammar

_BLOCK = re.compile(r'^[ \t]*(?:(?:LEXICON|RULE)[ \t]+[^\s"=;{}]+\s*=\s*\{|LEXICON[ \t]+\S+[ \t]*=[^\n]*[|+,∪])', re.M)
_DEFINITIONS = re.compile(r'\A(?:\s|//[^\n]*\n)*+[^\W\d]\w*\s*=\s*["\[(][^\n]*;')


def is_thesis(text: str) -> bool:
    """The format has no suffix of its own, and shares its keywords with lexc and PC-KIMMO."""
    return bool(_BLOCK.search(text) or _DEFINITIONS.match(text))


def read_thesis(paths: Sequence[Path]) -> Grammar:
    """Lexicons, rules and definitions may stand in any of the files, in any order."""
    # Any file may be asked about, so only reading one loads the parser.
    from spacy_twolevel.grammar.readers.thesis_lexicon import build_lexicon
    from spacy_twolevel.grammar.readers.thesis_rules import build_rules
    from spacy_twolevel.grammar.readers.thesis_syntax import parse

    statements = [statement for path in paths for statement in parse(path)]
    lexicon = build_lexicon(statements)
    return Grammar(lexicon, build_rules(statements, lexicon))
