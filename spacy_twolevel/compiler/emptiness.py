"""Why a grammar has no words."""

from spacy_twolevel.automata.machine import Machine
from spacy_twolevel.compiler.checks import unrealizable
from spacy_twolevel.compiler.compose import compose
from spacy_twolevel.runtime.compiled_rules import CompiledRules, RuleAutomaton


def explain_emptiness(lexicon: Machine, rules: CompiledRules) -> str:
    """Name the symbols or the fewest rules that leave no word, for a lexicon and rules whose composition is empty."""

    def empty_with(automata: list[RuleAutomaton]) -> bool:
        return not any(compose(lexicon, rules._replace(automata=automata)).automaton.finals)

    if not any(lexicon.automaton.finals):
        return "no path through the lexicon reaches #: a class is undefined or empty, or flag diacritics forbid each"
    if empty_with([]):
        used = dict.fromkeys(lexicon.labels[label].deep for label in sorted(set(lexicon.automaton.labels)))
        symbols = " or ".join(unrealizable(filter(None, used), rules.pairs))
        return f"every word has the deep symbol {symbols}, which no feasible pair realizes"
    culprits = list(rules.automata)
    for rule in reversed(rules.automata):
        others = [other for other in culprits if other is not rule]
        if empty_with(others):
            culprits = others
    named = " and ".join(f'"{rule.name}" ({rule.position})' for rule in culprits)
    return f"rule {named} refuses every word" if len(culprits) == 1 else f"rules {named} together refuse every word"
