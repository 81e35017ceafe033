"""Writes rules as a PC-KIMMO rules file."""

from collections.abc import Collection, Iterator, Sequence
from itertools import chain, count

from spacy_twolevel.errors import warn
from spacy_twolevel.explain.columns import aligned
from spacy_twolevel.export.projection import label_classes, rule_transducer
from spacy_twolevel.grammar.readers.kimmo_rules import KEYWORDS
from spacy_twolevel.grammar.symbols import EMPTY, OTHER, Pair
from spacy_twolevel.runtime.compiled_rules import CompiledRules, RuleAutomaton

_SPARE_CHARACTERS = "%$&*~^|!?=<>_/"
_PAIRS_A_TABLE = 30
_LEAST_IN_SUBSET = 3


def kimmo_text(rules: CompiledRules, chosen: Sequence[RuleAutomaton], deep_symbols: Collection[str] = ()) -> str:
    """PC-KIMMO has no pair for undeclared symbols, so those among the lexicon's `deep_symbols` are declared."""
    return "".join(f"{line}\n" for line in _KimmoWriter(rules, deep_symbols).lines(chosen))


class _KimmoWriter:
    def __init__(self, rules: CompiledRules, deep_symbols: Collection[str]) -> None:
        self.rules = rules
        undeclared = sorted(set(deep_symbols) - {EMPTY, OTHER, *chain.from_iterable(rules.pairs)})
        self.pairs_of = [
            [Pair(symbol, symbol) for symbol in undeclared] if OTHER in pair else [pair] for pair in rules.pairs
        ]
        symbols = {symbol for pairs in self.pairs_of for pair in pairs for symbol in pair} - {EMPTY}
        unwritable = {symbol for symbol in symbols if symbol in KEYWORDS or symbol.split() != [symbol]}
        if unwritable:
            warn(f"PC-KIMMO cannot name {', '.join(map(repr, sorted(unwritable)))}; their pairs are left out")
        self.pairs_of = [
            [pair for pair in pairs if any(pair) and unwritable.isdisjoint(pair)] for pairs in self.pairs_of
        ]
        self.pairs = list(chain.from_iterable(self.pairs_of))
        self.alphabet = sorted(symbols - unwritable)
        self.taken = set("".join(self.alphabet))
        self.comment, self.null, self.any, self.boundary = map(self._unused, ";0@#")
        self.subsets: dict[frozenset[str], str] = {}

    def lines(self, chosen: Sequence[RuleAutomaton]) -> Iterator[str]:
        tables = [line for rule in chosen for line in self._rule(rule)]
        if self.comment != ";":
            yield f"COMMENT {self.comment}"
        yield f"ALPHABET {' '.join(self.alphabet)}"
        yield from (f"NULL {self.null}", f"ANY {self.any}", f"BOUNDARY {self.boundary}")
        for members, name in self.subsets.items():
            yield f"SUBSET {name} {' '.join(sorted(members))}"
        for start in range(0, len(self.pairs), _PAIRS_A_TABLE):
            columns = [*map(self._column, self.pairs[start : start + _PAIRS_A_TABLE]), (self.any, self.any)]
            yield from self._table("Feasible pairs", columns, [(True, [1] * len(columns))])
        yield from [*tables, "", "END"]

    def _unused(self, usual: str) -> str:
        candidates = chain(usual, _SPARE_CHARACTERS, map(chr, count(0xAE)))
        character = next(character for character in candidates if character not in self.taken)
        self.taken.add(character)
        return character

    def _column(self, pair: Pair) -> tuple[str, str]:
        return pair.deep or self.null, pair.surface or self.null

    def _columns(self, pairs: list[Pair]) -> list[tuple[str, str]]:
        """Columns that match these pairs and no others, so that none has to be more specific than another."""
        shared = pairs
        if not self._is_product(shared):
            changed = {pair.deep for pair in self.pairs if pair.deep != pair.surface}
            shared = [pair for pair in pairs if pair.deep not in changed]
        if len(shared) < _LEAST_IN_SUBSET:
            return list(map(self._column, pairs))
        deep, surface = (self._subset(frozenset(side)) for side in zip(*map(self._column, shared), strict=True))
        return [(deep, surface), *(self._column(pair) for pair in pairs if pair not in shared)]

    def _is_product(self, pairs: list[Pair]) -> bool:
        deep, surface = {pair.deep for pair in pairs}, {pair.surface for pair in pairs}
        return len(pairs) == sum(pair.deep in deep and pair.surface in surface for pair in self.pairs)

    def _subset(self, members: frozenset[str]) -> str:
        if len(members) == 1:
            return min(members)
        if members not in self.subsets:
            names = (f"S{number}" for number in count(1))
            self.subsets[members] = next(name for name in names if name not in (*self.alphabet, *self.subsets.values()))
        return self.subsets[members]

    def _rule(self, rule: RuleAutomaton) -> Iterator[str]:
        classes = label_classes(rule_transducer(self.rules, rule))
        columns = [
            (column, labels[0])
            for labels in classes[:-1]
            for column in self._columns([pair for label in labels for pair in self.pairs_of[label]])
        ]
        columns.append(((self.any, self.any), classes[-1][0] if classes else 0))
        rows = []
        for state in range(rule.automaton.state_count):
            targets = dict(rule.automaton.arcs(state))
            rows.append((bool(rule.automaton.finals[state]), [targets.get(label, -1) + 1 for _, label in columns]))
        return self._table(rule.name, [column for column, _ in columns], rows or [(False, [0] * len(columns))])

    def _table(self, name: str, columns: list[tuple[str, str]], rows: list[tuple[bool, list[int]]]) -> Iterator[str]:
        title = " ".join(name.replace('"', "'").replace(self.comment, " ").split())
        yield from ("", f'RULE "{title}" {len(rows)} {len(columns)}')
        headings = [["", *side] for side in zip(*columns, strict=True)]
        body = [[f"{state}{':' if final else '.'}", *map(str, row)] for state, (final, row) in enumerate(rows, 1)]
        yield from aligned([*headings, *body])
