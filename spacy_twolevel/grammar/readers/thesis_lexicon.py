"""Turns the thesis's continuation classes of (stem, continuation, tags) triples into a lexicon."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from spacy_twolevel.errors import Position
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon
from spacy_twolevel.grammar.readers.thesis_syntax import Statement, unquote

_ROOTS = ("Root", "root")
_ENDS = ("End", "end")
_COMPOUND_BOUNDARY = "#"


class _Triple(NamedTuple):
    stem: str
    continuation: str
    tags: list[str]
    position: Position

    @property
    def has_letters(self) -> bool:
        return any(character.isalnum() for character in self.stem)


def build_lexicon(statements: list[Statement]) -> Lexicon | None:
    """The first tag of a word's first morpheme spells its lemma. Any other tag `t` becomes the symbol `+t`."""
    classes: dict[str, list[_Triple]] = {}
    for statement in statements:
        if statement.tree.data in ("lexicon", "union"):
            classes.setdefault(str(statement.tree.children[0]), []).extend(_triples(statement))
    if not classes:
        return None
    root = next((name for name in _ROOTS if name in classes), next(iter(classes)))
    initial = _initial_classes(classes, root)
    lexicon = Lexicon({name: [] for name in classes}, root)
    for name, triples in classes.items():
        for triple in triples:
            continuation = triple.continuation
            if (name in _ENDS and continuation in (*_ENDS, END)) or (
                continuation in _ENDS and continuation not in classes
            ):
                continuation = END
            tags = _tag_symbols(triple, name in initial, continuation in initial)
            lexicon.classes[name].append(Entry(tags, tuple(triple.stem), continuation, position=triple.position))
        if name in _ENDS and not triples:
            lexicon.classes[name].append(Entry((), (), END))
    return lexicon


def _triples(statement: Statement) -> Iterator[_Triple]:
    """A union continues to each of its members with an empty stem."""
    body: list[Any] = [statement.tree] if statement.tree.data == "union" else statement.tree.children[1:]
    for item in body:
        if item.data == "entry":
            stem, continuation, *tags = item.children
            yield _Triple(unquote(stem), str(continuation or END), list(map(unquote, tags)), statement.position(stem))
        else:
            members = item.children[1:] if item.data == "union" else item.children
            yield from (_Triple("", str(member), [], statement.position(member)) for member in members)


def _initial_classes(classes: dict[str, list[_Triple]], root: str) -> set[str]:
    """The classes that a word can reach before its first letter."""
    initial, pending = {root}, [root]
    while pending:
        for triple in classes.get(pending.pop(), []):
            if not triple.has_letters and triple.continuation not in initial:
                initial.add(triple.continuation)
                pending.append(triple.continuation)
    return initial - {END, *_ENDS}


def _tag_symbols(triple: _Triple, from_initial: bool, to_initial: bool) -> tuple[str, ...]:
    lemma, tags = "", triple.tags
    if from_initial and triple.has_letters:
        lemma, *tags = tags or [triple.stem]
    starts_another_stem = to_initial and (triple.has_letters or not from_initial)
    return (*lemma, *(f"+{tag}" for tag in tags if tag), *[_COMPOUND_BOUNDARY] * starts_another_stem)
