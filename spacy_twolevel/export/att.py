"""Writes AT&T text."""

from collections.abc import Iterator

from spacy_twolevel.automata.machine import OTHER, WEIGHT_UNIT
from spacy_twolevel.export.projection import Arc, Projection
from spacy_twolevel.grammar.readers.att import EPSILON, ESCAPES, UNKNOWN


def att_text(transducer: Projection, foma: bool = False) -> Iterator[str]:
    """The lines of each state. HFST needs a space escaped and foma needs it plain; nothing else differs."""
    escapes = str.maketrans({character: name for character, name in ESCAPES.items() if not foma or character != " "})

    def cells(arc: Arc) -> str:
        sides = [UNKNOWN if symbol == OTHER and arc.input != arc.output else symbol for symbol in arc[:2]]
        upper, lower = (symbol.translate(escapes) or EPSILON for symbol in sides)
        return f"\t{upper}\t{lower}\t{arc.weight / WEIGHT_UNIT:.6f}\n"

    automaton, endings = transducer.automaton, list(map(cells, transducer.labels))
    for state in range(automaton.state_count):
        arcs = "".join([f"{state}\t{target}{endings[label]}" for label, target in automaton.arcs(state)])
        yield f"{arcs}{state}\t0.000000\n" if automaton.finals[state] else arcs
    used = {symbol for label in set(automaton.labels) for symbol in transducer.labels[label][:2]}
    if OTHER in used:
        # The format has no alphabet. A dead end names the symbols that the wildcard must not match.
        for symbol in sorted(transducer.symbols - used):
            yield f"0\t{automaton.state_count}{cells(Arc(symbol, symbol))}"
