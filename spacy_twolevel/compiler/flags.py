"""Flag diacritics compiled away: each state is copied once for each setting of the features that still matter."""

from collections.abc import Iterator
from itertools import count

from spacy_twolevel import limits
from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.machine import EMPTY, Label, LabelTable, Machine
from spacy_twolevel.grammar.flags import Flag, Setting, parse_flag

_SUBJECT = "the lexicon, with its flag diacritics compiled away,"

_Settings = frozenset[tuple[str, Setting]]


def eliminate_flags(machine: Machine) -> Machine:
    """The paths that obey their flags, without the flags. The result may be nondeterministic and have ε arcs."""
    flags = [_flags_of(label) for label in machine.labels]
    if not any(flags):
        return machine
    automaton, table = machine.automaton, LabelTable()
    plain = [table[_without_flags(label)] for label in machine.labels]
    tested = _tested_features(automaton, flags)
    start: tuple[int, _Settings] = (0, frozenset())
    numbers, queue = {start: 0}, [start]
    tried, most_arcs, most_states = count(), limits.most_grown(automaton.arc_count), limits.STATES.value

    def arcs(state: int, settings: _Settings) -> Iterator[tuple[int, int]]:
        if len(queue) > most_states:
            raise limits.STATES.exceeded(_SUBJECT)
        for label, target in automaton.arcs(state):
            if next(tried) > most_arcs:
                raise limits.GROWTH.exceeded(_SUBJECT)
            after = _obey(flags[label], settings) if flags[label] else settings
            if after is None:
                continue
            if after and (flags[label] or tested[target] != tested[state]):
                after = frozenset(item for item in after if item[0] in tested[target])
            if (target, after) not in numbers:
                numbers[target, after] = len(queue)
                queue.append((target, after))
            yield plain[label], numbers[target, after]

    states = ((bool(automaton.finals[state]), arcs(state, settings)) for state, settings in queue)
    return Machine(Automaton.from_states(states), list(table))


def _flags_of(label: Label) -> list[Flag]:
    """A flag counts on either side, and once where it stands on both."""
    return [flag for flag in map(parse_flag, dict.fromkeys([label.tag, label.deep])) if flag]


def _without_flags(label: Label) -> Label:
    tag, deep, surface = (EMPTY if parse_flag(symbol) else symbol for symbol in label[:3])
    return Label(tag, deep, surface, label.weight)


def _obey(flags: list[Flag], before: _Settings) -> _Settings | None:
    settings = dict(before)
    for flag in flags:
        if not flag.permits(settings.get(flag.feature)):
            return None
        settings[flag.feature] = flag.after(settings.get(flag.feature))
    return frozenset(item for item in settings.items() if item[1] is not None)


def _tested_features(automaton: Automaton, flags: list[list[Flag]]) -> list[frozenset[str]]:
    """For each state, the features that some path from it tests before it sets them anew."""
    tests = [frozenset(flag.feature for flag in label if flag.tests) for label in flags]
    resets = [frozenset(flag.feature for flag in label if not flag.tests) for label in flags]
    tested: list[frozenset[str]] = [frozenset()] * automaton.state_count
    incoming: list[list[tuple[int, int]]] = [[] for _ in tested]
    for state in range(automaton.state_count):
        for label, target in automaton.arcs(state):
            incoming[target].append((label, state))
            if tests[label]:
                tested[state] |= tests[label]
    changed = {state for state, features in enumerate(tested) if features}
    while changed:
        state = changed.pop()
        for label, source in incoming[state]:
            features = tested[state] - resets[label] if resets[label] else tested[state]
            if not features <= tested[source]:
                tested[source] = features | tested[source] if tested[source] else features
                changed.add(source)
    return tested
