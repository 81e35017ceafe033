"""Rules as automata over the feasible pairs."""

from typing import NamedTuple

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.errors import Position
from spacy_twolevel.grammar.symbols import Pair


class RuleAutomaton(NamedTuple):
    """Deterministic and trim. Word boundaries are folded into its start and final states."""

    name: str
    position: Position
    automaton: Automaton


class CompiledRules(NamedTuple):
    """A string of feasible pairs is well formed when every automaton accepts it."""

    pairs: list[Pair]
    """Indexed by the automata's labels. The first is the empty pair, which no arc carries."""
    automata: list[RuleAutomaton]
