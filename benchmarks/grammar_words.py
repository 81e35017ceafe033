"""Words to look up in a grammar of any language: those of a text, or else words drawn from the grammar itself."""

import random
import re
from pathlib import Path

from spacy_twolevel.automata.flags import parse_flags
from spacy_twolevel.automata.machine import OTHER, Machine

_LONGEST = 20


def words_of_text(path: Path, count: int) -> list[str]:
    return list(dict.fromkeys(re.findall(r"[^\W\d_]+", path.read_text(encoding="utf-8").lower())))[:count]


def drawn_words(machine: Machine, count: int) -> list[str]:
    """Distinct words by random walks that obey the flag diacritics. Every tenth loses a letter, so most such fail."""
    rng, words = random.Random(0), dict[str, None]()
    flags = [parse_flags(label.flags) for label in machine.labels]
    for _ in range(30 * count):
        if (word := _walk(machine, flags, rng)) and word.isalpha():
            lost = rng.randrange(len(word)) if rng.random() < 0.1 and len(word) > 1 else len(word)
            words[word[:lost] + word[lost + 1 :]] = None
        if len(words) == count:
            break
    return list(words)


def _walk(machine: Machine, flags: list, rng: random.Random) -> str:
    automaton, state, word, settings = machine.automaton, 0, "", {}
    for _ in range(10 * _LONGEST):
        start, end = automaton.offsets[state], automaton.offsets[state + 1]
        arc = rng.randrange(start, end + automaton.finals[state])
        if arc == end:
            return word
        label = automaton.labels[arc]
        surface = machine.labels[label].surface
        # A step that fails is drawn again. Those with a weight are rare, as compounds and misspellings are.
        if surface == OTHER or (machine.labels[label].weight and end - start > 1 and rng.random() < 0.9):
            continue
        if all(flag.permits(settings.get(flag.feature)) for flag in flags[label]):
            settings |= {flag.feature: flag.after(settings.get(flag.feature)) for flag in flags[label]}
            state, word = automaton.targets[arc], word + surface
        if len(word) > _LONGEST or (surface and not surface.isalpha()):
            break
    return ""
