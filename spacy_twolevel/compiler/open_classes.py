"""The open classes of a lexicon: their stems, and the rest of the lexicon around them."""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon
from spacy_twolevel.grammar.settings import Settings


class Tail(NamedTuple):
    """What is left of an entry after the letters that its lemma and its deep stem share."""

    tags: tuple[str, ...]
    deep: tuple[str, ...]
    continuation: str


def split_entry(entry: Entry) -> tuple[str, Tail]:
    tags = entry.tags
    if "".join(tag for tag in tags if len(tag) == 1).isupper() and "".join(entry.deep[:1]).islower():
        # The lemma is a label in capitals, as in KATU:ka{td}u.
        tags = tuple(tag.lower() if len(tag) == 1 else tag for tag in tags)
    shared = 0
    for tag, deep in zip(tags, entry.deep, strict=False):
        if tag != deep or len(tag) != 1:
            break
        shared += 1
    return "".join(tags[:shared]), Tail(tags[shared:], entry.deep[shared:], entry.continuation)


def named_stems(lexicon: Lexicon, settings: Settings) -> list[tuple[str, Entry]]:
    """The entries of the lexc classes that the grammar's config names as open, each with its class."""
    names = settings.guesser.get("classes", [])
    for name in names:
        if name not in lexicon.classes:
            known = ", ".join(sorted(lexicon.classes))
            raise TwolevelError(f"[guesser] classes names {name!r}, but the lexicon's classes are {known}")
    return [(name, entry) for name in names for entry in lexicon.classes[name] if entry.deep and entry.tags]


def inflection_only(lexicon: Lexicon, open_classes: Collection[str], settings: Settings) -> Lexicon:
    """The lexicon with its open classes empty, and with no way to compound or derive a word."""
    joints = {*settings.compound_boundaries, *settings.derivations}
    classes = {
        name: [] if name in open_classes else [entry for entry in entries if joints.isdisjoint(entry.tags)]
        for name, entries in lexicon.classes.items()
    }
    return Lexicon(classes, lexicon.root)


def endings(lexicon: Lexicon, continuations: Iterable[str], open_classes: Collection[str]) -> dict[str, list[Entry]]:
    """The classes that follow stems, without the entries that lead back to another stem."""

    def onward(entry: Entry) -> bool:
        return entry.continuation != lexicon.root and entry.continuation not in open_classes

    names = reachable(lexicon, continuations, onward)
    return {name: list(filter(onward, lexicon.classes.get(name, []))) for name in names}


def reachable(lexicon: Lexicon, starts: Iterable[str], follows: Callable[[Entry], bool]) -> list[str]:
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for name in found:
        for entry in lexicon.classes.get(name, []):
            if entry.continuation not in seen and follows(entry):
                seen.add(entry.continuation)
                found.append(entry.continuation)
    return [name for name in found if name != END]
