"""To and from `pyfoma.FST`."""

import math
from functools import cache

from pyfoma import FST, State, flag

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.machine import EMPTY, HEAVIEST, OTHER, WEIGHT_UNIT, Label, LabelTable, Machine
from spacy_twolevel.automata.unflag import unflag
from spacy_twolevel.errors import TwolevelError

# To pyfoma a full stop is the wildcard, and a real one has a name of its own.
_TO_PYFOMA = {OTHER: ".", ".": "\\."}
_FROM_PYFOMA = {name: symbol for symbol, name in _TO_PYFOMA.items()}

# For each operator of pyfoma's flags, the Xerox operation with a value, and with none.
_FLAG_OPERATIONS = {"=": ("P", "C"), "==": ("R", "D"), "!=": ("D", "R"), "?=": ("U", "D")}
_ACCEPTED = 1


def to_pyfoma(machine: Machine, tapes: tuple[int, ...]) -> FST:
    """The machine with only the given tapes."""
    machine = unflag(machine)
    labels = [tuple(_TO_PYFOMA.get(label.on(tape), label.on(tape)) for tape in tapes) for label in machine.labels]
    labels = [symbols[:1] if len(set(symbols)) == 1 else symbols for symbols in labels]
    # The wildcard does not match a letter of any tape. Longer symbols of other tapes would only mislead the tokenizer.
    letters = {_TO_PYFOMA.get(symbol, symbol) for label in machine.labels for symbol in label[:3] if len(symbol) == 1}
    states = [State() for _ in range(machine.automaton.state_count)]
    fst = FST(alphabet=letters.union(*labels) - {EMPTY})
    fst.initialstate, fst.states, fst.finalstates = states[0], set(states), set()
    for number, state in enumerate(states):
        for label, target in machine.automaton.arcs(number):
            state.add_transition(states[target], labels[label], machine.labels[label].weight / WEIGHT_UNIT)
        if machine.automaton.finals[number]:
            state.finalweight = 0.0
            fst.finalstates.add(state)
    return fst


def from_pyfoma(fst: FST) -> Machine:
    """The first tape has the tags and the last the surface. The deep tape is the second of three, or else the last.

    The machine has pyfoma's flags as Xerox flag diacritics. Its labels are sorted, as pyfoma's order is by chance.
    """
    flags = _xerox_flags(fst.alphabet)

    @cache
    def labels(symbols: tuple[str, ...], weight: float) -> list[Label]:
        if found := flags.keys() & symbols:
            if len(set(symbols) - {EMPTY}) > 1:
                raise TwolevelError(f"a flag must stand alone on its arc, but the FST has {':'.join(symbols)}")
            return [Label(test, action, EMPTY, _whole(weight)) for test, action in flags[found.pop()]]
        tapes = [_FROM_PYFOMA.get(symbol, symbol) for symbol in symbols]
        return [Label(tapes[0], tapes[1] if len(tapes) == 3 else tapes[-1], tapes[-1], _whole(weight))]

    numbers, order = {fst.initialstate: 0}, [fst.initialstate]
    states: list[list[tuple[Label, int]]] = []
    for state in order:
        arcs = []
        for symbols, arc in state.all_transitions():
            if arc.targetstate not in numbers:
                order.append(arc.targetstate)
                numbers[arc.targetstate] = len(order)
            arcs += [(label, numbers[arc.targetstate]) for label in labels(symbols, arc.weight)]
        if state in fst.finalstates:
            # A state that was made final by hand still has the infinite weight of a new one.
            (accepting,) = labels((EMPTY,), 0 if state.finalweight == math.inf else state.finalweight)
            arcs.append((accepting, _ACCEPTED))
        states.append(arcs)
    states.insert(_ACCEPTED, [])
    unmatched = [label for symbol in fst.alphabet - {".", *flags} for label in labels((symbol,), 0)]
    table = LabelTable()
    for label in sorted({*unmatched, *(label for arcs in states for label, _ in arcs)}):
        table[label]
    numbered = ([(table[label], target) for label, target in arcs] for arcs in states)
    return Machine(Automaton.from_states((at == _ACCEPTED, arcs) for at, arcs in enumerate(numbered)), list(table))


def _whole(weight: float) -> int:
    if not abs(weight) <= HEAVIEST:
        raise TwolevelError(f"the FST has the weight {weight:g}, which is not between -{HEAVIEST} and {HEAVIEST}")
    return round(weight * WEIGHT_UNIT)


def _xerox_flags(alphabet: set[str]) -> dict[str, list[tuple[str, str]]]:
    """For each flag, its ways to hold: a test of the variable that it takes its value from, and the flag itself."""
    flags = {symbol: flag.FlagOp(symbol) for symbol in alphabet if flag.FlagOp.is_flag(symbol)}
    values = {flag.EMPTY, *(each.val for each in flags.values() if not each.eq_flag)}

    def spelled(variable: str, operator: str, value: str) -> str:
        with_value, without = _FLAG_OPERATIONS[operator]
        return f"@{without}.{variable}@" if value == flag.EMPTY else f"@{with_value}.{variable}.{value}@"

    return {
        symbol: [(spelled(each.val, "==", value), spelled(each.var, each.op, value)) for value in values]
        if each.eq_flag
        else [(EMPTY, spelled(each.var, each.op, each.val))]
        for symbol, each in flags.items()
    }
