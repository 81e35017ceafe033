"""To and from `pyfoma.FST`."""

from pyfoma import FST, State

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.machine import EMPTY, OTHER, WEIGHT_UNIT, Label, LabelTable, Machine

# To pyfoma a full stop is the wildcard, and a real one has a name of its own.
_TO_PYFOMA = {OTHER: ".", ".": "\\."}
_FROM_PYFOMA = {name: symbol for symbol, name in _TO_PYFOMA.items()}


def to_pyfoma(machine: Machine, tapes: tuple[int, ...] = (0, 2)) -> FST:
    """The machine with only the given tapes. By default it generates from tag forms and analyzes surface forms."""
    labels = [tuple(_TO_PYFOMA.get(label.on(tape), label.on(tape)) for tape in tapes) for label in machine.labels]
    labels = [symbols[:1] if len(set(symbols)) == 1 else symbols for symbols in labels]
    states = [State() for _ in range(machine.automaton.state_count)]
    fst = FST(alphabet={symbol for symbols in labels for symbol in symbols if symbol})
    fst.initialstate, fst.states, fst.finalstates = states[0], set(states), set()
    for number, state in enumerate(states):
        for label, target in machine.automaton.arcs(number):
            state.add_transition(states[target], labels[label], machine.labels[label].weight / WEIGHT_UNIT)
        if machine.automaton.finals[number]:
            state.finalweight = 0.0
            fst.finalstates.add(state)
    return fst


def from_pyfoma(fst: FST) -> Machine:
    """The first tape has the tags and the last the surface. The deep tape is the second of three, or else the last."""
    table = LabelTable()
    for symbol in sorted(fst.alphabet - {".", EMPTY}):  # What the wildcard does not match.
        named = _FROM_PYFOMA.get(symbol, symbol)
        table[Label(named, named, named)]
    numbers, order = {fst.initialstate: 0}, [fst.initialstate]
    accepted = len(fst.states)
    states = []
    for state in order:
        arcs = []
        for symbols in sorted(state.transitions):
            tapes = [_FROM_PYFOMA.get(symbol, symbol) for symbol in symbols]
            for arc in state.transitions[symbols]:
                if numbers.setdefault(arc.targetstate, len(order)) == len(order):
                    order.append(arc.targetstate)
                deep = tapes[1] if len(tapes) == 3 else tapes[-1]
                label = Label(tapes[0], deep, tapes[-1], round(arc.weight * WEIGHT_UNIT))
                arcs.append((table[label], numbers[arc.targetstate]))
        if state in fst.finalstates:
            arcs.append((table[Label(EMPTY, EMPTY, EMPTY, round(state.finalweight * WEIGHT_UNIT))], accepted))
        states.append((False, arcs))
    states += [(False, [])] * (accepted - len(states)) + [(True, [])]
    return Machine(Automaton.from_states(states), list(table))
