"""Each lexical tape's lexicon as a tree of letters."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from spacy_twolevel import limits
from spacy_twolevel.compiler.partition.centres import Sign
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.lexicon import END
from spacy_twolevel.grammar.partition import (
    Chain,
    Choice,
    Features,
    PartitionGrammar,
    Repetition,
    Symbols,
    TapeEntry,
    TapeExpression,
)


class LexiconArc(NamedTuple):
    """A way on from a place in a lexicon, with what it writes and the agreeing features that it demands."""

    target: "Branch"
    tags: tuple[str, ...] = ()
    deep: tuple[str, ...] = ()
    demands: Features = ()


@dataclass(eq=False)
class Branch:
    moves: dict[Sign, list[LexiconArc]] = field(default_factory=dict)


FINISHED = Branch()


@dataclass(eq=False)
class _Node:
    branch: Branch = field(default_factory=Branch)
    children: dict[Sign, "_Node"] = field(default_factory=dict)
    entries: list[TapeEntry] = field(default_factory=list)


class TapeLexicons:
    def __init__(self, grammar: PartitionGrammar) -> None:
        self._agreeing = grammar.agreeing
        self._asked = {
            name
            for rule in grammar.rules
            for expression in rule.left + rule.centre + rule.right
            for name in _feature_names(expression)
        }
        self._roots = {name: self._tree(entries) for name, entries in grammar.classes.items()}
        self._openings: dict[str, list[LexiconArc]] = {END: [LexiconArc(FINISHED)]}
        self.featured_signs: list[Sign] = []
        for root in self._roots.values():
            self._link(root)

    def openings(self, name: str, passed: tuple[TapeEntry, ...] = ()) -> list[LexiconArc]:
        """The ways into a class, through any entries that have no symbols."""
        if name not in self._openings:
            self._openings[name] = list(self._ways_on(self._roots[name], (), passed))
        return self._openings[name]

    def _tree(self, entries: list[TapeEntry]) -> _Node:
        root = _Node()
        for entry in entries:
            node, seen = root, self._seen(entry)
            for symbol in entry.symbols:
                node = node.children.setdefault(Sign(symbol, seen), _Node())
            node.entries.append(entry)
        return root

    def _link(self, root: _Node) -> None:
        nodes = [root]
        for node in nodes:
            for sign, child in node.children.items():
                nodes.append(child)
                opens = node is root and sign.features
                written = ("[", sign.symbol) if opens else (sign.symbol,)
                node.branch.moves[sign] = list(self._ways_on(child, written))
                if sign.features and sign not in self.featured_signs:
                    self.featured_signs.append(sign)

    def _ways_on(
        self, node: _Node, written: tuple[str, ...], passed: tuple[TapeEntry, ...] = ()
    ) -> Iterator[LexiconArc]:
        if node.children:
            yield LexiconArc(node.branch, deep=written)
        for entry in node.entries:
            if entry in passed:
                raise TwolevelError("this entry leads back to itself without reading a symbol", entry.position)
            limits.NESTING.check(len(passed), "a chain of entries with no symbols", entry.position)
            # The deep form must hold all that the rules saw, or it could not stand between tags and surface.
            deep = written + tuple(_closing(self._seen(entry)) if entry.symbols else "")
            demands = tuple(feature for feature in entry.features if feature[0] in self._agreeing)
            moves = self.openings(entry.continuation, (*passed, entry))
            limits.RULE_STATES.check(len(moves), "a chain of entries with no symbols", entry.position)
            for move in moves:
                yield LexiconArc(move.target, entry.tags + move.tags, deep + move.deep, demands + move.demands)

    def _seen(self, entry: TapeEntry) -> Features:
        return tuple(feature for feature in entry.features if feature[0] in self._asked)


def any_string_lexicon(signs: list[Sign]) -> list[LexiconArc]:
    """The openings of a tape that has no lexicon: any string, which is its own tag form."""
    branch = Branch()
    for sign in signs:
        branch.moves[sign] = [LexiconArc(target, (sign.symbol,), (sign.symbol,)) for target in (branch, FINISHED)]
    return [LexiconArc(branch), LexiconArc(FINISHED)]


def _closing(features: Features) -> str:
    listed = ",".join(f"{name}={'/'.join(sorted(values))}" for name, values in features)
    return listed and f":{listed}]"


def _feature_names(expression: TapeExpression) -> Iterator[str]:
    match expression:
        case Symbols(_, features):
            yield from dict(features)
        case Chain(parts) | Choice(parts):
            for part in parts:
                yield from _feature_names(part)
        case Repetition(part):
            yield from _feature_names(part)
