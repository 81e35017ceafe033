"""Turns a word transducer round, so that it reads its input and writes its output from the end."""

from array import array
from functools import cache

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.graph import from_arcs
from spacy_twolevel.automata.minimize import trim
from spacy_twolevel.automata.moves import Moves, reversed_move, silent_move
from spacy_twolevel.automata.transducer import END_OF_INPUT
from spacy_twolevel.automata.vector import IntVector


def reverse(automaton: Automaton, moves: Moves) -> Automaton:
    """Both are automata over moves, with one final state that is reached by reading the end of the input."""
    backwards = cache(lambda move: reversed_move(moves, move))
    # State 0 must start, so the old final state takes that number and the others move up by one.
    numbers = [0 if final else state + 1 for state, final in enumerate(automaton.finals)]
    accepted = len(numbers) + 1
    sources, labels, targets = (
        array("i", [numbers[0]]),
        array("i", [silent_move(moves, END_OF_INPUT)]),
        array("i", [accepted]),
    )
    for state, number in enumerate(numbers):
        for move, target in automaton.arcs(state):
            sources.append(numbers[target])
            labels.append(backwards(move))
            targets.append(number)
    return trim(from_arcs(*map(IntVector, (sources, labels, targets, [0] * accepted + [1]))))
