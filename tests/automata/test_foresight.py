"""What the arcs say of the paths beyond them, against all the paths of random machines."""

import random
from collections import defaultdict

import pytest

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.lookup import Lookup
from spacy_twolevel.automata.machine import SILENT, SURFACE, TAG, WEIGHT_UNIT, Label, Machine
from spacy_twolevel.automata.orient import orient
from spacy_twolevel.automata.transducer import ARC_SIZE, INPUT, NEEDS_SIGN, NEXT_CODES, OUTPUT, TARGET, word_codes

STATES = 9
RARE = [chr(code) for code in range(0x410, 0x440)]  # More letters than a look-ahead has bits.


def random_machine(seed, lightest=0):
    chance = random.Random(seed)
    labels = [SILENT, *(Label(letter, letter, letter) for letter in RARE)]
    first = len(labels)
    for surface in chance.choices(["", "a", "b", "-", "@", *RARE[-2:]], k=12):
        labels.append(Label(chance.choice("xyz"), "", surface, chance.randint(lightest, 9) * WEIGHT_UNIT))
    states = [
        (
            chance.random() < 0.2,
            [(chance.randrange(first, len(labels)), chance.randint(state + 1, STATES)) for _ in range(3)],
        )
        for state in range(STATES)
    ]
    states[0][1].extend((label, STATES) for label in range(1, first))
    return Machine(Automaton.from_states([*states, (True, [])]), labels)


def machine_paths(machine, state=0):
    if machine.automaton.finals[state]:
        yield []
    for label, target in machine.automaton.arcs(state):
        yield from ([machine.labels[label], *rest] for rest in machine_paths(machine, target))


def arc_paths(transducer, state=0):
    arcs = range(transducer.offsets[state], transducer.offsets[state + 1])
    return [[arc, *rest] for arc in arcs for rest in arc_paths(transducer, field(transducer, arc, TARGET))] or [[]]


def field(transducer, arc, name):
    return transducer.arcs[ARC_SIZE * arc + name]


def weight(transducer, arcs):
    outputs = [field(transducer, arc, OUTPUT) for arc in arcs]
    labels = [
        transducer.outputs[transducer.output_starts[each] : transducer.output_starts[each + 1]] for each in outputs
    ]
    return sum(transducer.labels[label].weight for some in labels for label in some) // 1000


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("budget", [0, 100_000])
def test_costs_add_up_to_the_least_that_a_path_can_come_to_weigh(seed, budget):
    transducer = orient(random_machine(seed), SURFACE, budget).transducer
    endings = defaultdict(list)
    for path in arc_paths(transducer):
        for length in range(1, len(path) + 1):
            endings[tuple(path[:length])].append(path)
    in_words = word_codes(transducer.alphabet)
    for start, paths in endings.items():
        assert sum(transducer.costs[arc] for arc in start) == min(weight(transducer, path) for path in paths)
        rests = [[field(transducer, arc, INPUT) for arc in path[len(start) :]] for path in paths]
        needs_sign = not any(all(in_words[code] for code in rest) for rest in rests)
        assert bool(field(transducer, start[-1], NEXT_CODES) & NEEDS_SIGN) == needs_sign


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("lightest", [0, -5])
def test_looking_ahead_loses_no_path(seed, lightest):
    machine, expected = random_machine(seed, lightest), defaultdict(set)
    for path in machine_paths(machine):
        expected["".join(label.surface for label in path)].add("".join(label.tag for label in path))
    transducer = orient(machine, SURFACE).transducer
    found = Lookup(machine, SURFACE, [transducer]).apply(list(expected), TAG)
    assert list(map(set, found)) == list(expected.values())
    assert all(sum(transducer.costs[arc] for arc in path) == weight(transducer, path) for path in arc_paths(transducer))
