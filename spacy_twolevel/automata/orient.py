"""Turns a machine into a word transducer that reads one of its tapes."""

from array import array
from collections import Counter
from collections.abc import Callable, Collection
from functools import partial
from typing import NamedTuple

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.choices import loop_entrances
from spacy_twolevel.automata.foresight import with_foresight
from spacy_twolevel.automata.machine import EMPTY, OTHER, SILENT, Label, LabelTable, Machine
from spacy_twolevel.automata.minimize import minimize, trim
from spacy_twolevel.automata.moves import Moves, fold_chains, lay_out
from spacy_twolevel.automata.reversal import reverse
from spacy_twolevel.automata.subsequential import Determinizer
from spacy_twolevel.automata.transducer import FIRST_SYMBOL, Transducer, input_codes
from spacy_twolevel.automata.walls import BOUNDS, Wall

_SMALL = 20_000  # arcs
_TRIAL_BYTES = 1_000_000

NOT_REDUCED = "not reduced: "
"""Starts the note that says why."""

_Determinized = tuple[Automaton, dict[Wall, list[int]]]


class Oriented(NamedTuple):
    transducer: Transducer
    notes: list[str]
    """Where determinization stopped short and why, each with an example input."""


def relabel(machine: Machine, change: Callable[[Label], Label], is_boundary: Callable[[Label], bool]) -> Machine:
    """The machine with each label changed, as when a tape is erased, and minimized."""
    table = LabelTable()
    numbers = [table[change(label)] for label in machine.labels]
    labels = array("i", map(numbers.__getitem__, machine.automaton.labels))
    # An open-ended loop that merged with the stems beside it would add all its arcs to each of their states.
    for arc in loop_entrances(machine.automaton, list(map(is_boundary, machine.labels))):
        labels[arc] = labels[arc] or len(table)
    return Machine(minimize(machine.automaton._replace(labels=labels)), [*table, SILENT])


def orient(
    machine: Machine, tape: int, byte_budget: int = 0, boundaries: Collection[int] = (), reduced: bool = False
) -> Oriented:
    """With a budget, the result is determinized on its input, up to the labels in `boundaries`, and minimized.

    With `reduced`, it is determinized backwards first, if that can be done and makes it no larger.
    """
    alphabet = _alphabet(machine, tape)
    codes = input_codes(alphabet)
    moves = Moves()
    automaton = fold_chains(trim(machine.automaton), [codes[label.on(tape)] for label in machine.labels], moves)
    automaton = trim(automaton)  # It orders the states so that those of one word lie close together.
    notes = []
    if byte_budget:
        weights = [label.weight for label in machine.labels]
        determinize = partial(
            _determinize, moves=moves, weights=weights, boundaries=set(boundaries), byte_budget=byte_budget
        )
        original = automaton
        automaton, walls = determinize(original)
        automaton = minimize(automaton)
        for wall, example in walls.items():
            word = "".join(alphabet[code - FIRST_SYMBOL] for code in example if code >= FIRST_SYMBOL)
            notes.append(f"choices remain where {wall.value}, as in {word.replace(OTHER, '?')!r}")
        if reduced:
            automaton, failure = _reduce(original, automaton, moves, determinize)
            notes += [f"{NOT_REDUCED}{failure}"] if failure else []
    return Oriented(with_foresight(Transducer(*lay_out(automaton, moves), array("i"), alphabet, machine.labels)), notes)


def _reduce(
    original: Automaton, determinized: Automaton, moves: Moves, determinize: Callable[[Automaton], _Determinized]
) -> tuple[Automaton, str]:
    """Reverse, determinize, reverse and determinize, after Brzozowski; or else `determinized`, and the reason why."""
    automaton = original
    for direction in ("backwards", "forwards again"):
        automaton, walls = determinize(reverse(automaton, moves))
        if bound := next((wall for wall in walls if wall in BOUNDS), None):
            return determinized, f"in determinizing {direction}, {bound.value}"
        automaton = minimize(automaton)
    if automaton.state_count > determinized.state_count:
        return determinized, f"it would grow to {automaton.state_count:,} states"
    return automaton, ""


def _determinize(
    automaton: Automaton, moves: Moves, weights: list[int], boundaries: set[int], byte_budget: int
) -> _Determinized:
    """Loops and compounds are no obstacle while they are unambiguous, so a small machine is first tried whole."""
    if automaton.arc_count < _SMALL:
        _, walls = Determinizer(automaton, moves.copy(), weights, set(), False).run(min(byte_budget, _TRIAL_BYTES))
        if walls.keys() <= {Wall.EMPTY_LOOP}:
            return Determinizer(automaton, moves, weights, set(), False).run(byte_budget)
    return Determinizer(automaton, moves, weights, boundaries, True).run(byte_budget)


def _alphabet(machine: Machine, tape: int) -> list[str]:
    """Commonest first, so that the common symbols do not share look-ahead bits."""
    counts = Counter({label.on(tape): 0 for label in machine.labels})
    labels = machine.automaton.labels
    for number, count in Counter(labels[:: len(labels) // 50_000 + 1]).items():
        counts[machine.labels[number].on(tape)] += count
    return [symbol for symbol, _ in counts.most_common() if symbol != EMPTY]
