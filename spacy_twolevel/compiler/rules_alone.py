"""Rules that come without a lexicon: their whole intersection where it is small, or else its part for one input."""

from collections.abc import Collection

from spacy_twolevel import limits
from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.machine import OTHER, SURFACE, Machine
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.automata.product import filtered_product
from spacy_twolevel.compiler.compose import any_word, compose
from spacy_twolevel.errors import LimitError, Position
from spacy_twolevel.runtime.compiled_rules import CompiledRules, RuleAutomaton


def whole_intersection(rules: CompiledRules) -> Machine | None:
    """None where it is too large: with no lexicon to restrict it, it can grow exponentially in the rules."""
    whole = _intersection(Automaton.from_states([(True, [(label, 0) for label in range(1, len(rules.pairs))])]), rules)
    return whole and compose(any_word(rules.pairs), whole)


def intersection_for(rules: CompiledRules, texts: Collection[str], tape: int) -> Machine:
    """The pair strings that the rules accept and that spell one of the texts on a tape."""
    return compose(any_word(rules.pairs), narrowed(rules, texts, tape))


def narrowed(rules: CompiledRules, texts: Collection[str], tape: int, lenient: bool = False) -> CompiledRules:
    """One rule that accepts those pair strings. With `lenient`, each rule that would leave none is passed over."""
    result = _intersection(_spelling(rules, texts, tape), rules, lenient)
    if result is None:
        raise limits.INTERSECTION_ARCS.exceeded(f"with no lexicon, the rules' intersection for {max(texts)!r}")
    return result


def _spelling(rules: CompiledRules, texts: Collection[str], tape: int) -> Automaton:
    named = {symbol for pair in rules.pairs for symbol in pair}
    sides = [pair.surface if tape == SURFACE else pair.deep for pair in rules.pairs]
    # Each text reads on from the same state until the texts part, so that the automaton is small.
    numbers = {"": 0}
    arcs: dict[str, set[tuple[int, int]]] = {"": set()}
    for text in texts:
        for start in range(len(text) + 1):
            unnamed = text[start : start + 1] if text[start : start + 1] not in named else None
            for label, side in enumerate(sides[1:], 1):
                read = unnamed if side == OTHER else side
                if read is not None and text.startswith(read, start):
                    target = numbers.setdefault(text[:start] + read, len(numbers))
                    arcs.setdefault(text[:start], set()).add((label, target))
    return Automaton.from_states((prefix in texts, arcs.get(prefix, ())) for prefix in numbers)


def _intersection(strings: Automaton, rules: CompiledRules, lenient: bool = False) -> CompiledRules | None:
    as_they_are = [[(label, label)] for label in range(len(rules.pairs))]
    strings = minimize(strings)
    for rule in rules.automata:
        try:
            obeying = minimize(filtered_product(strings, as_they_are, [], [rule.automaton]))
        except LimitError:
            return None
        if obeying.arc_count > limits.INTERSECTION_ARCS.value:
            return None
        if any(obeying.finals) or not lenient:
            strings = obeying
    return rules._replace(automata=[RuleAutomaton("", Position(""), strings)])
