"""Reads a refused word as a known lemma with an ending that only other words take, as `goed` is `go` and `-ed`."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from spacy_twolevel.automata.machine import TAG
from spacy_twolevel.explain.parser import Parser
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.runtime.categories import TagMap

_MOST_STEPS = 20_000
_MOST_TAGS = 12
_MOST_READINGS = 12


class Regularized(NamedTuple):
    lemma: str
    ending: str
    tags: str
    """The whole tag form."""
    right_forms: tuple[str, ...]


def regularized(parser: Parser, word: str, settings: Settings) -> list[Regularized]:
    """Those with the longest lemma, lightest first. The lemma is at least half of the word."""
    endings = _endings(parser, word, settings)
    states, lemmas = _closure(parser, {0}), []
    for length, letter in enumerate(word[:-1], 1):
        states = _after(parser, states, letter)
        lemmas += [(length, states)] if states and 2 * length >= len(word) else []
    for length, states in reversed(lemmas):
        # The ending may share the lemma's last letter, or follow a second copy of it.
        starts = [length, length - 1, *[length + 1] * (word[length] == word[length - 1])]
        weights: dict[Regularized, float] = {}
        forms = {
            word[:length] + "".join(tags): start
            for start in reversed(starts)
            for tags in endings[start]
            if _has(parser, states, tags)
        }
        for form in sorted(forms, key=lambda form: (len(form), form))[:_MOST_READINGS]:
            if parses := parser.parse(form, TAG):
                right = tuple(dict.fromkeys(parse.surface for parse in parses))
                weights[Regularized(word[:length], word[forms[form] :], form, right)] = parses[0].weight
        if weights:
            return sorted(weights, key=weights.__getitem__)
    return []


def _endings(parser: Parser, word: str, settings: Settings) -> dict[int, set[tuple[str, ...]]]:
    """For each place, the tags of the endings that feasible pairs can spell as the rest of the word.

    The search goes backwards through the lexicon. Once it is past a morpheme boundary, it may only gather tags.
    """
    automaton, labels = parser.lexicon
    is_tag = TagMap(settings).is_tag
    usable = np.array([not label.tag or is_tag(label.tag) for label in labels])
    arcs = np.flatnonzero(usable[np.asarray(automaton.labels)])
    arcs = arcs[np.argsort(np.asarray(automaton.targets)[arcs], kind="stable")]
    firsts = np.searchsorted(np.asarray(automaton.targets)[arcs], np.arange(automaton.state_count + 1))
    sources = np.searchsorted(automaton.offsets, arcs, side="right") - 1
    finals = np.flatnonzero(automaton.finals).tolist()
    queue: list[tuple[int, int, tuple[str, ...], bool]] = [(state, len(word), (), False) for state in finals]
    seen, endings = set(queue), defaultdict[int, set[tuple[str, ...]]](set)

    def earlier(deep: str, offset: int, whole: bool) -> Iterator[tuple[int, bool]]:
        if whole or not deep:
            yield offset, whole
            return
        for pair in parser.rules.realizations(deep):
            if word.endswith(pair.surface, 0, offset) and 2 * (offset - len(pair.surface) + 1) >= len(word):
                yield offset - len(pair.surface), False
                if deep in settings.morpheme_boundaries and offset < len(word):
                    yield offset - len(pair.surface), True

    for state, offset, tags, whole in queue:
        if whole and tags:
            endings[offset].add(tags)
        for place in range(firsts[state], firsts[state + 1]) if len(queue) < _MOST_STEPS else ():
            label = labels[automaton.labels[arcs[place]]]
            gathered = (label.tag, *tags) if label.tag else tags
            for start, ended in earlier(label.deep, offset, whole) if len(gathered) <= _MOST_TAGS else ():
                if (step := (int(sources[place]), start, gathered, ended)) not in seen:
                    seen.add(step)
                    queue.append(step)
    return endings


def _has(parser: Parser, states: set[int], tags: tuple[str, ...]) -> bool:
    for tag in tags:
        states = _after(parser, states, tag)
    return any(parser.lexicon.automaton.finals[state] for state in states)


def _after(parser: Parser, states: set[int], symbol: str) -> set[int]:
    automaton, labels = parser.lexicon
    return _closure(
        parser, {to for state in states for label, to in automaton.arcs(state) if labels[label].tag == symbol}
    )


def _closure(parser: Parser, states: set[int]) -> set[int]:
    automaton, labels = parser.lexicon
    queue = list(states)
    for state in queue:
        fresh = {target for label, target in automaton.arcs(state) if not labels[label].tag} - states
        states |= fresh
        queue += fresh
    return states
