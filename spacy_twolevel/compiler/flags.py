"""What becomes of a lexicon's flag diacritics: they are compiled away, or left for lookup to check."""

from array import array

from spacy_twolevel import limits
from spacy_twolevel.automata.flags import parse_flag
from spacy_twolevel.automata.machine import EMPTY, Label, LabelTable, Machine
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.automata.unflag import unflag, unflag_within
from spacy_twolevel.errors import LimitError

# Lookup is fastest with no flags, so they are compiled away while that gives no more arcs than this.
_GROWTH_WORTHWHILE, _ARCS_WORTHWHILE = 4, 500_000


def lift_flags(machine: Machine) -> Machine:
    """The machine with its flags taken off the tapes, and into each label's `flags`."""
    lifted = list(map(_lifted, machine.labels))
    if lifted == machine.labels:
        return machine
    table = LabelTable()
    numbers = [table[label] for label in lifted]
    labels = array("i", map(numbers.__getitem__, machine.automaton.labels))
    return Machine(machine.automaton._replace(labels=labels), list(table))


def eliminate_flags(machine: Machine) -> Machine:
    """The paths that obey their flags, without the flags. The result may be nondeterministic and have ε arcs."""
    return unflag(lift_flags(machine))


def settle_flags(machine: Machine) -> Machine:
    """A minimal machine stays minimal. Its flags are compiled away, unless that would make it much larger."""
    lifted = lift_flags(machine)
    most_arcs = _GROWTH_WORTHWHILE * lifted.automaton.arc_count + _ARCS_WORTHWHILE
    plain = unflag_within(lifted, most_arcs, limits.STATES.value)
    try:
        return machine if plain is machine else _minimal(plain or lifted)
    except LimitError:
        return _minimal(lifted)


def _minimal(machine: Machine) -> Machine:
    return machine._replace(automaton=minimize(machine.automaton))


def _lifted(label: Label) -> Label:
    """A flag counts on either side, and once where it stands on both."""
    flags = [symbol for symbol in dict.fromkeys(label[:3]) if parse_flag(symbol)]
    if not flags:
        return label
    tag, deep, surface = (EMPTY if symbol in flags else symbol for symbol in label[:3])
    return Label(tag, deep, surface, label.weight, label.flags + "".join(flags))
