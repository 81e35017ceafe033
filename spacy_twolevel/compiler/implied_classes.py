"""A class table for a grammar that has none, read off the entries of its open lexc classes.

Entries that end alike make one inflection class, and each of their lemmas names it: `mäki:mä{k}{ie} Endings` gives the
class `mäki`. So word lists can be added to any grammar with open classes, and induced for it.
"""

import re
from collections import defaultdict
from dataclasses import replace

from spacy_twolevel.compiler.open_classes import Frame, Tail, split_entry
from spacy_twolevel.compiler.plain_marks import with_plain_marks
from spacy_twolevel.grammar.classes import ClassRow, ClassTable
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.words import Word

_WRITABLE = re.compile(r"[^\\0{}]|\{[^{}\d,][^{}]*\}|")
"""The deep symbols that a row of the table can spell."""
_CLASS_NAME = re.compile(r"[^\s*,{}]+")
_AGAIN = "'"
"""Ends the name of a lemma's second class."""


def with_classes(grammar: Grammar) -> Grammar:
    """The grammar ready for word lists: with its own class table, or else the one that its open classes imply."""
    if grammar.lexicon and not grammar.classes:
        named = _named_classes(Frame(grammar.lexicon, None, grammar.settings))
        if rows := [row for (joins, tail), names in named.items() for row in _rows(joins, tail, names)]:
            grammar = replace(grammar, classes=ClassTable(rows))
    return with_plain_marks(grammar)


def implied_words(frame: Frame) -> list[Word]:
    """The entries of the open classes as rows of a word list."""
    return [Word(name.rstrip(_AGAIN), "", names[0]) for names in _named_classes(frame).values() for name in names]


def _named_classes(frame: Frame) -> dict[tuple[str, Tail], list[str]]:
    classes = defaultdict(list)
    taken = set()
    for joins, entry in frame.stems:
        stem, tail = split_entry(entry)
        name = stem + _ending(tail)
        if stem and _CLASS_NAME.fullmatch(name) and all(map(_WRITABLE.fullmatch, tail.deep)):
            while name in taken:
                name += _AGAIN
            taken.add(name)
            classes[joins, tail].append(name)
    return classes


def _rows(joins: str, tail: Tail, names: list[str]) -> list[ClassRow]:
    ending, marks = _ending(tail), " ".join(names)
    tags = "".join(tag for tag in tail.tags if len(tag) > 1)
    row = ClassRow(
        "class", "", marks, f"{re.escape(ending)}$", "".join(tail.deep) or "0", tags, joins, tail.continuation
    )
    return [row, ClassRow("class", "", marks, problem=f"does not end in -{ending}, as the words of its class do")]


def _ending(tail: Tail) -> str:
    return "".join(tag for tag in tail.tags if len(tag) == 1)
