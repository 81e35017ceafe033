"""A compiled lexicon that takes and loses entries in a time that does not depend on its size."""

from array import array
from collections.abc import Iterable
from copy import copy
from itertools import zip_longest

from spacy_twolevel.automata.automaton import EPSILON, Automaton
from spacy_twolevel.automata.detour import Uncomposed
from spacy_twolevel.automata.machine import EMPTY, SILENT, SURFACE, TAG, WEIGHT_UNIT, Label, LabelTable, Machine
from spacy_twolevel.compiler.clues import Clues
from spacy_twolevel.compiler.compose import realizations
from spacy_twolevel.compiler.entries import CONTINUATION, OWNER
from spacy_twolevel.compiler.lexicon import checked_weight
from spacy_twolevel.grammar.lexicon import END, Entry
from spacy_twolevel.runtime.compiled_rules import CompiledRules

Entries = Iterable[tuple[str, Entry]]
"""Each with the class that it joins."""


class OpenLexicon:
    """Nothing in it changes: `revised` gives a new one, in which only the states along the changed entries are new."""

    def __init__(self, entries: Machine, root: str, rules: CompiledRules) -> None:
        """`entries` are as `compile_entries` gives them."""
        self._root, self._rules = root, rules
        self._labels, self._made = _table(entries.labels), LabelTable()
        self._choices, self._insertions = realizations(_unnamed(entries.labels), rules.pairs, self._made)
        self._automaton = _extended(entries.automaton, [({}, False), ({}, True)])
        self._dead_end, self._final = self._automaton.state_count - 2, self._automaton.state_count - 1
        self._starts = {entries.labels[label].tag.removeprefix(OWNER): to for label, to in entries.automaton.arcs(0)}
        self._finder = Clues(rules, self._insertions)
        self._names = _names(entries.labels, 0)
        self._clues: dict[int, frozenset[str]] = {SURFACE: frozenset(), TAG: frozenset()}

    def revised(self, removed: Entries, added: Entries) -> "OpenLexicon":
        new = copy(self)
        new._labels, new._made, new._starts = _table(self._labels), _table(self._made), dict(self._starts)
        changes = {(name, new._chain(entry)): False for name, entry in removed}
        changes |= {(name, new._chain(entry)): True for name, entry in added}
        fresh = list(new._labels)[len(self._labels) :]
        new._names = self._names | _names(fresh, len(self._labels))
        new._choices = self._choices + realizations(_unnamed(fresh), self._rules.pairs, new._made)[0]
        first = self._automaton.state_count
        states: list[dict[int, int]] = []

        def own(state: int) -> int:
            """Other entries may pass through an old state, so it is copied before it is changed."""
            if state < first:
                states.append(dict(self._automaton.arcs(state)))
                return first + len(states) - 1
            return state

        for (name, chain), is_added in changes.items():
            state = new._starts[name] = own(new._starts.get(name, self._dead_end))
            for label in chain[:-1]:
                arcs = states[state - first]
                state = arcs[label] = own(arcs.get(label, self._dead_end))
            if is_added:
                states[state - first][chain[-1]] = self._final
            else:
                states[state - first].pop(chain[-1], None)
        new._automaton = _extended(self._automaton, [(arcs, False) for arcs in states])
        made, chains = list(new._made), [chain for _, chain in changes]
        new._clues = {
            tape: old | self._finder.of(chains, new._choices, made, tape) for tape, old in self._clues.items()
        }
        return new

    def uncomposed(self) -> Uncomposed:
        filters = [rule.automaton for rule in self._rules.automata]
        made = list(self._made)
        return Uncomposed(self._automaton, self._jumps(), self._choices, self._insertions, filters, made, self._clues)

    def machine(self) -> Machine:
        """Between tag and deep forms. It is not minimal."""
        jumps, automaton = self._jumps(), self._automaton
        targets = [jumps[label] or target for label, target in zip(automaton.labels, automaton.targets, strict=True)]
        return Machine(automaton._replace(targets=array("i", targets)), _unnamed(self._labels))

    def _jumps(self) -> array:
        ends = {OWNER + self._root: self._starts.get(self._root, self._dead_end), CONTINUATION + END: 0}
        ends |= {CONTINUATION + name: state for name, state in self._starts.items()}
        jumps = array("i", [0]) * len(self._labels)
        for name, number in self._names.items():
            jumps[number] = ends.get(name, self._dead_end)
        return jumps

    def _chain(self, entry: Entry) -> tuple[int, ...]:
        """The labels that `compile_entries` spells an entry with."""
        labels = [Label(*pair, EMPTY) for pair in zip_longest(entry.tags, entry.deep, fillvalue=EMPTY)]
        labels.append(Label(EMPTY, EMPTY, EMPTY, round(checked_weight(entry) * WEIGHT_UNIT)))
        labels.append(Label(CONTINUATION + entry.continuation, EMPTY, EMPTY))
        return tuple(number for number in map(self._labels.__getitem__, labels) if number != EPSILON)


def _is_name(label: Label) -> bool:
    return label.tag.startswith((OWNER, CONTINUATION))


def _names(labels: list[Label], first: int) -> dict[str, int]:
    return {label.tag: number for number, label in enumerate(labels, first) if _is_name(label)}


def _unnamed(labels: Iterable[Label]) -> list[Label]:
    return [SILENT if _is_name(label) else label for label in labels]


def _table(labels: Iterable[Label]) -> LabelTable:
    table = LabelTable()
    table.update(labels if isinstance(labels, dict) else {label: number for number, label in enumerate(labels)})
    return table


def _extended(automaton: Automaton, states: list[tuple[dict[int, int], bool]]) -> Automaton:
    offsets, labels, targets, finals = (array("i", bytes(values)) for values in automaton)
    for arcs, final in states:
        labels.extend(arcs)
        targets.extend(arcs.values())
        offsets.append(len(labels))
        finals.append(final)
    return Automaton(offsets, labels, targets, finals)
