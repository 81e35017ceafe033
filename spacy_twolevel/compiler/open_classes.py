"""The open classes of a lexicon: their stems, and the rest of the lexicon around them."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.classes import ClassTable
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.grammar.words import Word

_ROOT = "open stems"
_CLOSED = {"ADP", "AUX", "CCONJ", "DET", "INTJ", "NUM", "PART", "PRON", "PUNCT", "SCONJ", "SYM", "X"}
"""The universal parts of speech that are closed, or that nothing in a word's form points to."""


class Tail(NamedTuple):
    """What is left of an entry after the letters that its lemma and its deep stem share."""

    tags: tuple[str, ...]
    deep: tuple[str, ...]
    continuation: str


def is_model(word: Word) -> bool:
    """Whether unknown words may be taken to be like this one."""
    return not word.head and word.pos not in _CLOSED


def split_entry(entry: Entry) -> tuple[str, Tail]:
    tags = entry.tags
    if "".join(tag for tag in tags if len(tag) == 1).isupper() and "".join(entry.deep[:1]).islower():
        # The lemma is a label in capitals, as in KATU:ka{td}u.
        spelled = {deep.upper(): deep for deep in reversed(entry.deep) if len(deep) == 1}
        tags = tuple(spelled.get(tag, tag.lower()[0]) if len(tag) == 1 else tag for tag in tags)
    shared = 0
    for tag, deep in zip(tags, entry.deep, strict=False):
        if tag != deep or len(tag) != 1:
            break
        shared += 1
    return "".join(tags[:shared]), Tail(tags[shared:], entry.deep[shared:], entry.continuation)


class Frame:
    """A lexicon with no stems, and with no way to compound or derive a word: a place to try other stems in."""

    def __init__(self, lexicon: Lexicon, classes: ClassTable | None, settings: Settings) -> None:
        self._named = settings.guesser.get("classes", [])
        self._open = {*self._named, *(row.joins for row in (classes.rows if classes else []) if row.joins)}
        for name in self._named:
            if name not in lexicon.classes:
                known = ", ".join(sorted(lexicon.classes))
                raise TwolevelError(f"[guesser] classes names {name!r}, but the lexicon's classes are {known}")
        self.stems = [(name, entry) for name in self._named for entry in lexicon.classes[name] if entry.deep]
        """The entries that the lexicon itself has in the classes that its config names as open."""
        joints = {*settings.compound_boundaries, *settings.derivations}
        self._root = lexicon.root
        self._classes = {
            name: [entry for entry in entries if joints.isdisjoint(entry.tags)]
            for name, entries in lexicon.classes.items()
            if name not in self._open
        }
        self._initial = self._reachable(
            [self._root], lambda entry: not any((*entry.tags, *entry.deep, entry.expression))
        )

    def is_open(self, name: str) -> bool:
        return not self._named or name in self._named

    def entrance(self, name: str) -> str:
        """The class to put a stem of an open class in. All that can start a word share one."""
        return _ROOT if name in self._initial else _before(name)

    def endings(self, continuations: Iterable[str]) -> dict[str, list[Entry]]:
        """The classes that follow stems, without the entries that lead back to another stem."""

        def onward(entry: Entry) -> bool:
            return entry.continuation != self._root and entry.continuation not in self._open

        names = self._reachable(continuations, onward)
        return {name: list(filter(onward, self._classes.get(name, []))) for name in names}

    def around(self, stems: dict[str, list[Entry]]) -> Lexicon:
        """The whole lexicon for some classes of stems, among them their entrances."""
        onward = [entry.continuation for entries in stems.values() for entry in entries]
        classes = self.endings(name for name in onward if name not in stems)
        prefixed = {name for name in self._open if _before(name) in stems}
        starts = self._reachable([self._root], lambda _: True) if prefixed else []
        leading = [name for name in starts if not prefixed.isdisjoint(self._reachable([name], lambda _: True))]
        for name in leading:
            entries = [entry for entry in self._classes.get(name, []) if entry.continuation in leading]
            classes[_before(name)] = [entry._replace(continuation=_before(entry.continuation)) for entry in entries]
        first = [Entry((), (), _before(self._root))] if leading else []
        return Lexicon({**classes, **stems, _ROOT: [*stems.get(_ROOT, []), *first]}, _ROOT)

    def _reachable(self, starts: Iterable[str], follows: Callable[[Entry], bool]) -> list[str]:
        found = list(dict.fromkeys(starts))
        seen = set(found)
        for name in found:
            for entry in self._classes.get(name, []):
                if entry.continuation not in seen and follows(entry):
                    seen.add(entry.continuation)
                    found.append(entry.continuation)
        return [name for name in found if name != END]


def _before(name: str) -> str:
    """Prefixes get classes of their own, since the same classes may also follow a stem."""
    return f"before {name}"
