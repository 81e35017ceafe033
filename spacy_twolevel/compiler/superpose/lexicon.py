"""A lexicon of continuation classes as one context restriction rule: section 5.

Class names are symbols, and every symbol is a centre. The entry `talk V` of the class Verbs is the context

    Σ* <Verbs> t a l k <V> Σ*    with all from t to <V> underlined

and one more context, <Root> Σ* <#> with <Root> underlined, starts and ends a word.
"""

from spacy_twolevel.automata.automaton import EPSILON, Automaton
from spacy_twolevel.automata.machine import Label, Machine
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.compiler.entries import CONTINUATION, OWNER, compile_entries
from spacy_twolevel.compiler.superpose.algorithm import superpose
from spacy_twolevel.compiler.superpose.restriction import RestrictionParts
from spacy_twolevel.compiler.superpose.underlined import (
    ANYTHING,
    FIRST_SYMBOL,
    concatenate,
    one_of,
    relabel,
    underline,
)
from spacy_twolevel.grammar.lexicon import END, Lexicon


def superpose_lexicon(lexicon: Lexicon) -> Machine:
    """The same machine as `compile_lexicon` gives."""
    restriction, labels = lexicon_restriction(lexicon)
    return Machine(without_class_names(superpose(restriction), labels), labels)


def lexicon_restriction(lexicon: Lexicon) -> tuple[RestrictionParts, list[Label]]:
    """The rule, and what its symbols stand for, from `FIRST_SYMBOL` on. Class names come after those."""
    entries = compile_entries(lexicon)
    labels = [label for label in entries.labels if not label.tag.startswith((OWNER, CONTINUATION))]
    symbols = {label: FIRST_SYMBOL + number for number, label in enumerate(labels)}
    names = dict.fromkeys(
        [
            lexicon.root,
            END,
            *(label.tag[len(OWNER) :] for label in entries.labels if label.tag.startswith((OWNER, CONTINUATION))),
        ]
    )
    classes = {name: FIRST_SYMBOL + len(labels) + number for number, name in enumerate(names)}
    # Until the underlining is done, a name before an entry differs from the same name after one.
    apart = [number + FIRST_SYMBOL for number in range(len(entries.labels))]
    chosen = [symbol for symbol, label in zip(apart, entries.labels, strict=True) if not label.tag.startswith(OWNER)]
    joined = [symbols.get(label) or classes[label.tag[len(OWNER) :]] for label in entries.labels]
    underlined = relabel(underline(relabel(entries.automaton, apart), chosen), [*range(FIRST_SYMBOL), *joined])
    contexts = (
        concatenate(ANYTHING, underlined, ANYTHING),
        concatenate(underline(one_of([classes[lexicon.root]])), ANYTHING, one_of([classes[END]])),
    )
    return RestrictionParts(frozenset([*symbols.values(), *classes.values()]), contexts), labels


def without_class_names(result: Automaton, labels: list[Label]) -> Automaton:
    """The minimal automaton over the numbers of `labels`."""
    names = max(result.labels, default=0) + 1
    return minimize(relabel(result, [*[EPSILON] * FIRST_SYMBOL, *range(len(labels)), *[EPSILON] * names]))
