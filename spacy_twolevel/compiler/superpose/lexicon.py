"""A lexicon of continuation classes as one context restriction rule: section 5.

Class names are symbols, and every symbol is a centre. The entry `talk V` of the class Verbs is the context

    Σ* <Verbs> t a l k <V> Σ*    with all from t to <V> underlined

and one more context, <Root> Σ* <#> with <Root> underlined, starts and ends a word.
"""

from spacy_twolevel.automata.automaton import EPSILON, Automaton
from spacy_twolevel.automata.machine import Label, Machine
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.compiler.lexicon import compile_lexicon
from spacy_twolevel.compiler.superpose.algorithm import superpose
from spacy_twolevel.compiler.superpose.restriction import Restriction
from spacy_twolevel.compiler.superpose.underlined import (
    ANYTHING,
    FIRST_SYMBOL,
    concatenate,
    one_of,
    relabel,
    underline,
)
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon

# No symbol of a user's has a NUL in it.
_OWNER, _CONTINUATION = "\0in ", "\0to "


def superpose_lexicon(lexicon: Lexicon) -> Machine:
    """The same machine as `compile_lexicon` gives."""
    restriction, labels = lexicon_restriction(lexicon)
    return Machine(without_class_names(superpose(restriction), labels), labels)


def lexicon_restriction(lexicon: Lexicon) -> tuple[Restriction, list[Label]]:
    """The rule, and what its symbols stand for, from `FIRST_SYMBOL` on. Class names come after those."""
    entries = compile_lexicon(_entries_between_names(lexicon))
    labels = [label for label in entries.labels if not label.tag.startswith((_OWNER, _CONTINUATION))]
    symbols = {label: FIRST_SYMBOL + number for number, label in enumerate(labels)}
    names = dict.fromkeys([lexicon.root, END, *lexicon.classes])
    classes = {name: FIRST_SYMBOL + len(labels) + number for number, name in enumerate(names)}
    # Until the underlining is done, a name before an entry differs from the same name after one.
    apart = [number + FIRST_SYMBOL for number in range(len(entries.labels))]
    chosen = [symbol for symbol, label in zip(apart, entries.labels, strict=True) if not label.tag.startswith(_OWNER)]
    joined = [symbols.get(label) or classes[label.tag[len(_OWNER) :]] for label in entries.labels]
    underlined = relabel(underline(relabel(entries.automaton, apart), chosen), [*range(FIRST_SYMBOL), *joined])
    contexts = (
        concatenate(ANYTHING, underlined, ANYTHING),
        concatenate(underline(one_of([classes[lexicon.root]])), ANYTHING, one_of([classes[END]])),
    )
    return Restriction(frozenset([*symbols.values(), *classes.values()]), contexts), labels


def without_class_names(result: Automaton, labels: list[Label]) -> Automaton:
    """The minimal automaton over the numbers of `labels`."""
    names = max(result.labels, default=0) + 1
    return minimize(relabel(result, [*[EPSILON] * FIRST_SYMBOL, *range(len(labels)), *[EPSILON] * names]))


def _entries_between_names(lexicon: Lexicon) -> Lexicon:
    """A lexicon whose words are the single entries of this one, each between its class and its continuation."""
    classes: dict[str, list[Entry]] = {"Root": []}
    for name in dict.fromkeys([END, *lexicon.classes]):
        classes[_CONTINUATION + name] = [Entry((_CONTINUATION + name,), (), END)]
    for name, entries in lexicon.classes.items():
        classes["Root"].append(Entry((_OWNER + name,), (), _OWNER + name))
        classes[_OWNER + name] = [entry._replace(continuation=_CONTINUATION + entry.continuation) for entry in entries]
    return Lexicon(classes)
