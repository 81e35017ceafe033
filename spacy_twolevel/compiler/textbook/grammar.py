"""Runs the steps in order, and hands what they finish over to the run time's arrays."""

import gc
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from pyfoma import FST

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.machine import Label, LabelTable, Machine
from spacy_twolevel.compiler.compose import NO_RULES
from spacy_twolevel.compiler.rules import feasible_pairs, warn_of_faults
from spacy_twolevel.compiler.textbook.algebra import Letter, any_string, letters_of
from spacy_twolevel.compiler.textbook.composition import lexicon_with_rules
from spacy_twolevel.compiler.textbook.entries import step
from spacy_twolevel.compiler.textbook.lexicon import lexicon_transducer, symbols_of, without_replace_rules
from spacy_twolevel.compiler.textbook.refusal import refuse_early, refusing
from spacy_twolevel.compiler.textbook.rules import rule_transducers
from spacy_twolevel.grammar.flags import parse_flag
from spacy_twolevel.grammar.lexicon import Lexicon
from spacy_twolevel.grammar.rules import RuleSet
from spacy_twolevel.grammar.symbols import EMPTY, OTHER
from spacy_twolevel.runtime.compiled_rules import CompiledRules, RuleAutomaton


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """pyfoma makes several objects for each arc, and Python would spend half the time looking for garbage in them."""
    thresholds = gc.get_threshold()
    gc.set_threshold(2_000_000, 1, 1)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


class TextbookGrammar:
    """A lexicon and its rules as pyfoma transducers. With no lexicon, every deep string is a word."""

    @_collecting_seldom()
    def __init__(self, lexicon: Lexicon | None, rules: RuleSet | None, resolve: bool = False) -> None:
        refuse_early(lexicon, rules)
        self._numbered_pairs = feasible_pairs(rules) if rules else NO_RULES.pairs
        self.pairs = self._numbered_pairs[1:]
        if lexicon:
            lexicon = without_replace_rules(lexicon)
            with refusing("the lexicon"):
                self.lexicon = lexicon_transducer(lexicon)
            self._symbols = {symbol for symbol in symbols_of(lexicon) if not parse_flag(symbol)}
        else:
            self._symbols = {pair.deep for pair in self.pairs} - {EMPTY}
            self.lexicon = any_string(step(symbol, symbol) for symbol in self._symbols)
        if rules:
            warn_of_faults(rules, resolve)
        self.rules = rule_transducers(rules, self.pairs, resolve) if rules else []

    def compiled_rules(self) -> CompiledRules:
        numbers: dict[Letter, int] = {pair: number for number, pair in enumerate(self._numbered_pairs)}
        automata = [
            RuleAutomaton(rule.name, rule.position, _arrays(fst, numbers.__getitem__)) for rule, fst in self.rules
        ]
        return CompiledRules(self._numbered_pairs, automata)

    def compiled_lexicon(self) -> Machine:
        return _machine(self.lexicon, self._symbols)

    @_collecting_seldom()
    def composed(self) -> Machine:
        with refusing("composing the lexicon with the rules"):
            fst = lexicon_with_rules(self.lexicon, self._symbols, [fst for _, fst in self.rules], self.pairs)
        return _machine(fst, self._symbols | {symbol for pair in self.pairs for symbol in pair})


def _machine(fst: FST, named: Iterable[str]) -> Machine:
    """Labels are sorted, since pyfoma's order is by chance."""
    table = LabelTable()
    numbers = {
        letter: table[Label(letter[1], letter[2], "".join(letter[3:]), int(letter[0] or 0))]
        for letter in sorted(letters_of(fst))
    }
    used = {symbol for label in table for symbol in label[:3]}
    # No arc has these labels. They keep their symbols named, so that lookup does not take them for OTHER.
    for symbol in sorted(set(named) - used) if OTHER in used else ():
        table[Label(EMPTY, symbol, EMPTY)]
    return Machine(_arrays(fst, numbers.__getitem__), list(table))


def _arrays(fst: FST, number_of: Callable[[Letter], int]) -> Automaton:
    numbers, order, states = {fst.initialstate: 0}, [fst.initialstate], []
    for state in order:
        arcs = []
        for letter, arc in sorted(state.all_transitions(), key=lambda found: number_of(found[0])):
            if numbers.setdefault(arc.targetstate, len(order)) == len(order):
                order.append(arc.targetstate)
            arcs.append((number_of(letter), numbers[arc.targetstate]))
        states.append((state in fst.finalstates, arcs))
    return Automaton.from_states(states)
