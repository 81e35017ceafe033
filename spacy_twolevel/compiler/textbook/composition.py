"""Section 6.2: the lexicon and the rules become one transducer.

The thesis keeps the tags in a transducer of their own. Here they travel along, since lookup needs to know which tag
goes with which letter. The lexicon gets one more tape, whose symbols are pairs, and the rules filter that tape.
"""

from collections.abc import Sequence

from pyfoma import FST

from spacy_twolevel import progress
from spacy_twolevel.compiler.textbook.algebra import (
    Letter,
    any_string,
    compose,
    concatenate,
    ignore,
    intersect,
    is_empty,
    letters_of,
    one_of,
    substitute,
    subtract,
)
from spacy_twolevel.grammar.symbols import EMPTY, OTHER, Pair


def lexicon_with_rules(lexicon: FST, symbols: set[str], rules: Sequence[FST], pairs: Sequence[Pair]) -> FST:
    """Lexicon∘rules, with the tapes weight, tag, deep and surface. `symbols` are all that the lexicon names."""
    unfiltered = _with_insertions(surface_deep_transducer(lexicon, symbols, pairs), rules, pairs)
    return substitute(intersect_with_rules(unfiltered, rules), lambda letter: [letter[:-1]])


def surface_deep_transducer(lexicon: FST, symbols: set[str], pairs: Sequence[Pair]) -> FST:
    """Algorithm 6.J: each deep symbol with every surface symbol that is feasible for it, ignoring the rules."""
    known = {symbol for pair in pairs for symbol in pair}
    only_in_rules = [deep for deep, surface in pairs if deep == surface and len(deep) == 1 and deep not in symbols]

    def realized(weight: str, tag: str, deep: str) -> list[Letter]:
        if deep in known:
            return [(weight, tag, deep, pair.surface, _symbol(pair)) for pair in pairs if pair.deep == deep]
        # The rules see a symbol that they do not name as OTHER.
        surfaces = {pair: deep if pair.surface == OTHER else pair.surface for pair in pairs if pair.deep == OTHER}
        return [(weight, tag, deep, surface, _symbol(pair)) for pair, surface in surfaces.items()]

    def choices(letter: Letter) -> list[Letter]:
        weight, tag, deep = letter
        if deep == EMPTY:
            return [(weight, tag, EMPTY, EMPTY, EMPTY)]
        found = realized(weight, tag, deep)
        for symbol in only_in_rules if deep == OTHER else ():  # The lexicon's `?` stands for these too.
            found += realized(weight, symbol if tag == OTHER else tag, symbol)
        return found

    return substitute(lexicon, choices)


def intersect_with_rules(unfiltered: FST, rules: Sequence[FST]) -> FST:
    """Algorithm 6.L: Result := Result ∩ R for each rule. To compose with an acceptor is to intersect the last tape.

    Beginning with the lexicon keeps out the interactions of rules that no word has.
    """
    result, last_minimal = unfiltered, len(unfiltered)
    for done, rule in enumerate(rules, 1):
        acceptor = rule.copy_mod(lambda pair, _: (_symbol(pair),))
        result = compose(result, acceptor)
        if len(result) > 1.5 * last_minimal:  # Minimizing after every rule would take most of the time.
            result = result.minimize()
            last_minimal = len(result)
        progress.report("Intersecting the rules", done, len(rules))
    return result


def _with_insertions(fst: FST, rules: Sequence[FST], pairs: Sequence[Pair]) -> FST:
    """The thesis has no insertions. They may stand anywhere, but come before a tag that has no deep symbol.

    Every insertion at every state would take too many arcs. So one gap stands for them all, and the rules that
    restrict insertions say what may fill it.
    """
    insertions = {_symbol(pair): pair for pair in pairs if pair.deep == EMPTY}
    if not insertions:
        return fst
    letters, gap = letters_of(fst), (EMPTY, EMPTY, EMPTY, EMPTY, "gap")
    anything, tag_alone = any_string([*letters, gap]), one_of(letter for letter in letters if not letter[-1])
    with_gaps = subtract(ignore(fst, one_of([gap])), concatenate(anything, tag_alone, one_of([gap]), anything))
    restricting = (rule for rule in rules if not is_empty(subtract(one_of(insertions.values()), rule)))
    allowed = intersect(any_string(pairs), *restricting)
    filled = compose(with_gaps, allowed.copy_mod(lambda pair, _: (_symbol(pair) if pair[0] else "gap", _symbol(pair))))
    spelled = {symbol: (EMPTY, EMPTY, *pair, symbol) for symbol, pair in insertions.items()}
    return substitute(filled, lambda letter: [spelled.get(letter[-1], letter)])


def _symbol(pair: Letter) -> str:
    """A pair as one symbol."""
    return repr(tuple(pair))
