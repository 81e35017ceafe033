"""Lexicon entries that are regular expressions, turned into plain entries and classes."""

from dataclasses import replace

from spacy_twolevel import limits
from spacy_twolevel.compiler.language import TooManyStates, arc_count
from spacy_twolevel.compiler.relations import RelationEvaluator, named_symbols
from spacy_twolevel.grammar.flags import parse_flag
from spacy_twolevel.grammar.lexicon import Entry, Lexicon
from spacy_twolevel.grammar.symbols import OTHER

_NOWHERE = "<no word>"


def expand_expressions(lexicon: Lexicon) -> Lexicon:
    """The same lexicon with a class for each state of each expression. `?` is any symbol of the lexicon, or `OTHER`."""
    entries = [entry for entries in lexicon.classes.values() for entry in entries]
    expressions = [entry.expression for entry in entries if entry.expression is not None]
    if not expressions:
        return lexicon
    symbols = {symbol for entry in entries for symbol in entry.tags + entry.deep}
    symbols |= named_symbols(*expressions)
    evaluator = RelationEvaluator(symbol for symbol in symbols | {OTHER} if symbol and not parse_flag(symbol))
    classes: dict[str, list[Entry]] = {}
    for name, entries in lexicon.classes.items():
        classes[name] = plain = []
        for entry in entries:
            if entry.expression is None:
                plain.append(entry)
                continue
            try:
                language = evaluator.language(entry.expression)
            except TooManyStates:
                raise limits.RULE_STATES.exceeded("the automaton of the expression", entry.position) from None
            if arc_count(language) > limits.most_grown(len(language) + len(symbols)):
                raise limits.GROWTH.exceeded("the expression, with an arc for each symbol,", entry.position)
            names = [f"{name} <{len(plain) + 1}.{state}>" for state in range(len(language))]
            plain.append(Entry((), (), names[0], entry.weight, entry.position))
            for state, node in zip(names, language, strict=True):
                classes[state] = [
                    Entry((tag,), (deep,), names[target], weight, entry.position)
                    for (tag, deep, weight), target in evaluator.arcs(node)
                ] + [Entry((), (), entry.continuation, 0.0, entry.position)] * node.final
    spelled = {symbol for entries in classes.values() for entry in entries for symbol in entry.tags + entry.deep}
    if OTHER in spelled and (excluded := sorted(symbol for symbol in symbols - spelled if len(symbol) == 1)):
        # Entries that lead nowhere keep these letters named, so that lookup does not take them for OTHER.
        classes[_NOWHERE] = []
        classes[lexicon.root] += [Entry((letter,), (letter,), _NOWHERE) for letter in excluded]
    return replace(lexicon, classes=classes)
