"""A class table for a grammar that has none, read off the entries of its open lexc classes.

Entries that end alike make one inflection class, which is named after the first of them: `mäki:mä{k}{ie} Endings`
gives the class `mäki`. So word lists can be added to any grammar with open classes, and induced for it.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from spacy_twolevel.compiler.open_classes import Frame, Tail, split_entry
from spacy_twolevel.grammar.classes import ClassRow, ClassTable
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.words import Word

_WRITABLE = re.compile(r"[^\\0{}]|\{[^{}\d,][^{}]*\}|")
"""The deep symbols that a row of the table can spell."""


def with_classes(grammar: Grammar) -> Grammar:
    """The grammar with its own class table, or else with the one that its open classes imply, if it has any."""
    if grammar.classes or not grammar.lexicon:
        return grammar
    rows = {word.inflection: row for word, row in _classified(Frame(grammar.lexicon, None, grammar.settings))}
    return replace(grammar, classes=ClassTable(list(rows.values()))) if rows else grammar


def implied_words(frame: Frame) -> list[Word]:
    """The entries of the open classes as rows of a word list."""
    return [word for word, _ in _classified(frame)]


def _classified(frame: Frame) -> Iterator[tuple[Word, ClassRow]]:
    rows: dict[tuple[str, Tail], ClassRow] = {}
    names: set[str] = set()
    for joins, entry in frame.stems:
        stem, tail = split_entry(entry)
        ending = "".join(tag for tag in tail.tags if len(tag) == 1)
        if stem.isalpha() and (stem + ending).isalpha() and all(map(_WRITABLE.fullmatch, tail.deep)):
            if (joins, tail) not in rows:
                name = stem + ending
                while name in names:
                    name += "'"
                names.add(name)
                tags = "".join(tag for tag in tail.tags if len(tag) > 1)
                deep = "".join(tail.deep) or "0"
                rows[joins, tail] = ClassRow("class", "", name, f"{ending}$", deep, tags, joins, tail.continuation)
            yield Word(stem + ending, "", rows[joins, tail].marks), rows[joins, tail]
