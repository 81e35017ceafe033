"""Continuation classes to a machine: algorithms 6.H and 6.I of Härkönen's thesis."""

from array import array
from itertools import zip_longest

from spacy_twolevel.automata.graph import from_arcs
from spacy_twolevel.automata.machine import EMPTY, HEAVIEST, WEIGHT_UNIT, Label, LabelTable, Machine
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon


class _PairLabels(dict[tuple[str, str], int]):
    def __init__(self, table: LabelTable) -> None:
        self.table = table

    def __missing__(self, pair: tuple[str, str]) -> int:
        self[pair] = number = self.table[Label(*pair, EMPTY)]
        return number


def compile_lexicon(lexicon: Lexicon, table: LabelTable | None = None) -> Machine:
    """The minimal machine between tag and deep forms. Entries that lead to an undefined class are left out."""
    table = table or LabelTable()
    label_of = _PairLabels(table).__getitem__
    states = {name: state for state, name in enumerate(dict.fromkeys([lexicon.root, END, *lexicon.classes]))}
    sources, labels, targets = array("i"), array("i"), array("i")
    state_count = len(states)
    for name, entries in lexicon.classes.items():
        for entry in entries:
            chain = list(map(label_of, zip_longest(entry.tags, entry.deep, fillvalue=EMPTY)))
            if entry.continuation not in states:
                continue
            if entry.weight or not chain:
                # The weight comes last, so that entries which begin alike share states.
                chain.append(table[Label(EMPTY, EMPTY, EMPTY, round(checked_weight(entry) * WEIGHT_UNIT))])
            inner = range(state_count, state_count + len(chain) - 1)
            state_count += len(inner)
            labels.extend(chain)
            sources.append(states[name])
            sources.extend(inner)
            targets.extend(inner)
            targets.append(states[entry.continuation])
    finals = array("i", [0]) * state_count
    finals[states[END]] = 1
    return Machine(minimize(from_arcs(*map(IntVector, (sources, labels, targets, finals)))), list(table))


def checked_weight(entry: Entry) -> float:
    if not abs(entry.weight) <= HEAVIEST:
        raise TwolevelError(f"the weight {entry.weight:g} is not between -{HEAVIEST} and {HEAVIEST}", entry.position)
    return entry.weight
