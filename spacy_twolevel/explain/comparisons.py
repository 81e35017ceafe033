"""Runs PC-KIMMO's comparison files."""

from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.machine import DEEP, EMPTY, Label, LabelTable, Machine
from spacy_twolevel.errors import Position
from spacy_twolevel.explain.parser import Parser
from spacy_twolevel.grammar.readers.kimmo_lexicon import split_symbols
from spacy_twolevel.grammar.readers.kimmo_tests import Comparison, ExpectedResult, read_comparisons
from spacy_twolevel.grammar.readers.kimmo_tokens import KimmoNotation
from spacy_twolevel.runtime.compiled_grammar import Parts


class Outcome(NamedTuple):
    position: Position
    form: str
    fault: str
    """Empty when the form gives what the file says."""


def run_comparisons(path: Path, parts: Parts) -> list[Outcome]:
    """As in PC-KIMMO, generation asks the rules alone, so a lexical form need not be in the lexicon."""
    recognizer = Parser(parts.lexicon, parts.rules)
    notation = KimmoNotation(sorted(recognizer.rules.symbols))
    if notation.null in notation.alphabet:
        notation.null = EMPTY
    outcomes = []
    for comparison in read_comparisons(path):
        if comparison.generate:
            symbols = split_symbols(comparison.form, notation)
            parses = Parser(_only_word(symbols), parts.rules).parse("".join(symbols), DEEP)
            found = [ExpectedResult(parse.surface) for parse in parses]
        else:
            found = [ExpectedResult(parse.deep, parse.tags) for parse in recognizer.parse(comparison.form)]
        outcomes.append(Outcome(comparison.position, comparison.form, _fault(comparison, found, notation)))
    return outcomes


def _only_word(symbols: tuple[str, ...]) -> Machine:
    labels = LabelTable()
    states = [(False, [(labels[Label(symbol, symbol, symbol)], after)]) for after, symbol in enumerate(symbols, 1)]
    return Machine(Automaton.from_states([*states, (True, [])]), list(labels))


def _fault(comparison: Comparison, found: list[ExpectedResult], notation: KimmoNotation) -> str:
    def agree(expected: ExpectedResult, result: ExpectedResult) -> bool:
        same_form = "".join(split_symbols(expected.form, notation)) == result.form
        return same_form and (not expected.gloss or expected.gloss.split() == result.gloss.split())

    missing = [expected for expected in comparison.results if not any(agree(expected, result) for result in found)]
    extra = [result for result in found if not any(agree(expected, result) for expected in comparison.results)]
    faults = [("does not give", missing), ("also gives", extra if comparison.complete else [])]
    return "; ".join(
        f"{verb} {', '.join(' '.join(result).strip() for result in results)}" for verb, results in faults if results
    )
