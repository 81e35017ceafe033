"""The operations of regular expressions, computed by pyfoma. Each gives a trim, minimal, deterministic automaton."""

from collections.abc import Callable, Sequence
from itertools import groupby

from pyfoma import FST

from spacy_twolevel import limits
from spacy_twolevel.compiler.language import (
    EMPTY_STRING,
    NO_INPUT,
    NO_STRING,
    Labels,
    Language,
    Node,
    TooManyStates,
    apply,
    check_states,
    product,
    relabelled,
)


def one_of(labels: Labels) -> Language:
    return (Node(False, ((labels, 1),)), Node(True, ())) if labels else NO_STRING


def any_string(labels: Labels) -> Language:
    return (Node(True, ((labels, 0),) if labels else ()),)


def single_labels(language: Language) -> Labels | None:
    """The labels of a language whose strings are all one label long; of any other language, None."""
    if language == NO_STRING:
        return 0
    if len(language) == 2 and not language[0].final and not language[1].arcs:
        return language[0].arcs[0][0] if len(language[0].arcs) == 1 else None
    return None


def concatenate(*languages: Language) -> Language:
    parts: list[Language] = []
    for are_single, run in groupby(languages, key=lambda language: bool(single_labels(language))):
        group = [part for part in run if part != EMPTY_STRING]
        parts += [_chain(group)] if are_single else group
    return _balanced(FST.concatenate, parts or [EMPTY_STRING])


def union(*languages: Language) -> Language:
    singles, longer = 0, []
    for language in dict.fromkeys(languages):
        labels = single_labels(language)
        if labels is None:
            longer.append(language)
        else:
            singles |= labels
    return _balanced(FST.union, [*longer, one_of(singles)] if singles or not longer else longer)


def intersect(first: Language, *others: Language) -> Language:
    return _balanced(_intersection, [first, *others])


def subtract(first: Language, second: Language) -> Language:
    kept, dropped = single_labels(first), single_labels(second)
    if kept is not None and dropped is not None:
        return one_of(kept & ~dropped)
    return first if second == NO_STRING else apply(_difference, first, second)


def repeat(language: Language, least: int = 0, most: int | None = None) -> Language:
    check_states(max(least, most or 0))
    if most is None:
        return concatenate(*[language] * least, apply(FST.kleene_star, language))
    if most < least:
        return NO_STRING
    if labels := single_labels(language):
        return (*(Node(count >= least, ((labels, count + 1),)) for count in range(most)), Node(True, ()))
    return concatenate(*[language] * least, *[union(language, EMPTY_STRING)] * (most - least))


def reverse(language: Language) -> Language:
    return apply(FST.reverse_e, language)


def ignore(language: Language, noise: Language) -> Language:
    """The strings of `language` with strings of `noise` inserted anywhere."""
    return _splice(language, [(state, state) for state in range(len(language))], noise)


def substitute(language: Language, label: Labels, filling: Language) -> Language:
    """The strings of `language` with a string of `filling` in place of each `label`."""
    links = [(state, target) for state, node in enumerate(language) for labels, target in node.arcs if labels & label]
    return _splice(relabelled(language, lambda labels: labels & ~label), links, filling)


def relabel(language: Language, change: Callable[[Labels], Labels]) -> Language:
    return normalize(relabelled(language, change))


def normalize(nodes: Sequence[Node]) -> Language:
    """The language of any automaton, which may be nondeterministic and have ε arcs."""
    return apply(None, tuple(nodes))


def common_string(*languages: Language) -> list[Labels] | None:
    """A shortest string that is in all the languages, as the labels that may stand at each place, or None."""
    start = (0,) * len(languages)
    reached_by: dict[tuple[int, ...], tuple[tuple[int, ...], Labels]] = {start: (start, 0)}
    queue, most = [start], limits.RULE_STATES.value
    for states in queue:
        nodes = [language[state] for language, state in zip(languages, states, strict=True)]
        if all(node.final for node in nodes):
            string = []
            while states != start:
                states, labels = reached_by[states]
                string.append(labels)
            return string[::-1]
        steps: list[tuple[Labels, tuple[int, ...]]] = [(-1, ())]
        for node in nodes:
            steps = [
                (shared & labels, (*targets, target))
                for shared, targets in steps
                for labels, target in node.arcs
                if shared & labels
            ]
        for labels, targets in steps:
            if targets not in reached_by:
                reached_by[targets] = (states, labels)
                queue.append(targets)
        if len(queue) > most:
            raise TooManyStates
    return None


def _chain(singles: list[Language]) -> Language:
    """The concatenation of languages whose strings are one label long."""
    chain = [Node(False, ((single[0].arcs[0][0], after),)) for after, single in enumerate(singles, 1)]
    check_states(len(chain))
    return (*chain, Node(True, ()))


def _splice(language: Language, links: list[tuple[int, int]], inner: Language) -> Language:
    """Add a path through `inner` for each (source, target) link."""
    nodes = list(language)
    labels = single_labels(inner)
    copies: dict[int, int] = {}
    for source, target in links:
        if labels is None and target not in copies:
            copies[target] = offset = len(nodes)
            check_states(offset)
            for final, arcs in inner:
                moved = tuple((labels, offset + state) for labels, state in arcs)
                nodes.append(Node(False, moved + ((NO_INPUT, target),) * final))
        arc = (NO_INPUT, copies[target]) if labels is None else (labels, target)
        nodes[source] = Node(nodes[source].final, (*nodes[source].arcs, arc))
    return normalize(nodes)


def _balanced(operation: Callable[..., FST], languages: list[Language]) -> Language:
    """Combine neighbours first: pyfoma copies both operands, so a long chain would take quadratic time."""
    while len(languages) > 1:
        groups = [tuple(languages[start : start + 2]) for start in range(0, len(languages), 2)]
        combined = {group: apply(operation, *group) if len(group) == 2 else group[0] for group in set(groups)}
        languages = [combined[group] for group in groups]
    return languages[0]


def _intersection(first: FST, second: FST) -> FST:
    return product(first, second, lambda left, right: left and right, lambda left, right: left & right)


def _difference(first: FST, second: FST) -> FST:
    return product(first, second, lambda left, right: left and not right, lambda left, _: left)
