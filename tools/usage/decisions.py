"""Turns what is known of single words into few answers by context, which also cover words that were never seen."""

from collections import Counter, defaultdict
from typing import NamedTuple

from spacy_twolevel.morphology.generation.usage import LONGEST_ENDING, Answers, answer

_LEAST_GAIN = 2.5
"""How many more words an ending must get right than it gets wrong."""
_LEAST_COUNT = 2.5
_LEAST_LEAD = 1.2


class Evidence(NamedTuple):
    word: str
    last_part: int
    counts: dict[str, float]
    """For each answer."""
    default: str
    """What is answered where no context fits."""
    typical: bool = True
    """Whether the word speaks for others that end like it."""
    by_ending: bool = True
    """Whether answers for endings apply to it."""


def decide(evidence: list[Evidence], shortest_ending: int = 0, by_last_part: bool = True) -> Answers:
    """From the widest contexts to the narrowest, keeps those that correct what the wider ones answer."""
    answers: Answers = {}

    def given(each: Evidence) -> str:
        return answer(answers, each.word, each.last_part, each.by_ending) or each.default

    for length in range(shortest_ending, LONGEST_ENDING + 1):
        gains: dict[str, Counter[str]] = defaultdict(Counter)
        for each in evidence:
            if each.typical and each.by_ending and len(each.word) - each.last_part * by_last_part >= length:
                total, now = sum(each.counts.values()) + 1, each.counts.get(given(each), 0)
                gain = {name: (count - now) / total for name, count in each.counts.items()}
                gains[each.word[len(each.word) - length :]].update(gain)
        for ending, gain_of in gains.items():
            best, most = gain_of.most_common(1)[0]
            if most >= _LEAST_GAIN:
                answers[ending] = best
    if by_last_part:
        parts: dict[str, list[Evidence]] = defaultdict(list)
        for each in evidence:
            parts[each.word[each.last_part :]].append(each)
        for part, group in parts.items():
            if part and (best := _clear_answer(group)) and any(given(each) != best for each in group):
                answers[f"#{part}"] = best
    words: dict[str, list[Evidence]] = defaultdict(list)
    for each in evidence:
        words[each.word].append(each)
    for word, group in words.items():
        if (best := _clear_answer(group)) and any(given(each) != best for each in group):
            answers[f"^{word}"] = best
    return answers


def _clear_answer(group: list[Evidence]) -> str:
    counts: Counter[str] = Counter()
    for each in group:
        counts.update(each.counts)
    (best, most), (_, second) = counts.most_common(2)
    return best if most >= _LEAST_COUNT and most >= _LEAST_LEAD * second else ""
