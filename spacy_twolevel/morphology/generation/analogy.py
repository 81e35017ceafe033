"""Inflects a new word like the listed words that end as it does."""

import re
from bisect import bisect_left
from functools import lru_cache
from string import punctuation
from typing import NamedTuple

from spacy_twolevel.grammar.words import Word
from spacy_twolevel.morphology.generation.conventions import Features
from spacy_twolevel.morphology.generation.lexicon import REMEMBERED_WORDS, Form, KnownWords, shared_length

_ENOUGH_MODELS = 10
_MODELS_AN_ENDING = 8
_LETTER_GAIN = 3.0
"""How many times more the models count that share one more letter with the word."""
_LAST = "\U0010ffff"
_LONGEST_ENDING = 20


class _Model(NamedTuple):
    lemma: str
    pos: str
    shared: int
    """How many last letters it has in common with the new word."""
    vote: float


class Analogy:
    def __init__(self, known: KnownWords, words: list[Word], harmony: list[str], like: dict[str, str]) -> None:
        self._like = like
        self._groups = {letter: str(number) for number, group in enumerate(harmony) for letter in group}
        self._neutral = str(len(harmony) - 1)[-1]
        self._last_harmonic = re.compile(f".*([{re.escape(''.join(harmony))}])" if harmony else "(?!)")
        self._lemmas: dict[str, set[str]] = {}
        self._compounds: dict[tuple[str, str], list[str]] = {}
        for word in words:
            if word.head and not word.first:
                self._compounds.setdefault((word.pos, word.head), []).append(word.lemma)
            elif not word.first:
                self._lemmas.setdefault(word.pos, set()).add(word.lemma)
        self._index = lru_cache(None)(self._sorted_by_end)
        self.models = lru_cache(REMEMBERED_WORDS)(self._find_models)
        self._forms = lru_cache(REMEMBERED_WORDS)(lambda lemma, pos, wanted: known.forms(lemma, pos, dict(wanted)))

    def votes(self, lemma: str, pos: str, wanted: Features) -> list[tuple[Form, float]]:
        """The form that each model proposes, with its share of the votes. A model's rarer forms get less."""
        votes, total = [], 0.0
        for marked, model_pos, shared, vote in self.models(lemma, pos):
            model = marked if model_pos else marked.lstrip(punctuation)
            mark = marked.removesuffix(model)
            for rank, form in enumerate(self._forms(model, model_pos, tuple(wanted.items()))):
                kept = shared_length(model, form.text)
                if mark or len(model) - kept <= shared:
                    ending = form.text[kept:]
                    start = lemma + mark * bool(ending) if mark else lemma[: len(lemma) - len(model) + kept]
                    text = start + ending
                    category = form.category._replace(pos=pos)
                    votes.append((Form(text, form.weight, category), vote / (1 + rank) ** 2))
                    total += vote * (rank == 0)
        return [(form, vote / (total or 1)) for form, vote in votes]

    def any_lemma(self, pos: str) -> str:
        return min(self._lemmas.get(pos, [""]), key=lambda lemma: (len(lemma) != 5, lemma))

    def _key(self, lemma: str) -> str:
        """The word backwards, after its kind of vowel harmony: only words of one kind take the same endings."""
        found = self._last_harmonic.match(lemma if lemma[-1:].isupper() else lemma.lower())
        return (self._groups[found[1]] if found and not lemma[-1].isupper() else self._neutral) + lemma[::-1]

    def _sorted_by_end(self, pos: str) -> list[str]:
        return sorted(map(self._key, self._lemmas.get(pos, ())))

    def _find_models(self, lemma: str, pos: str) -> list[_Model]:
        models = [_Model(model, "", 0, 1) for pattern, model in self._like.items() if re.search(pattern, lemma)]
        if models:
            return models[:1]
        for cut in range(max(2, len(lemma) - _LONGEST_ENDING), len(lemma) - 2):
            sample = self._compounds.get((pos, lemma[cut:]), [])[:_MODELS_AN_ENDING]
            models += _voters(sample, pos, len(lemma) - cut)
        index, key, before = self._index(pos), self._key(lemma), len(models)
        inner_start = inner_end = bisect_left(index, key)
        for shared in range(min(len(lemma), _LONGEST_ENDING), 0, -1):
            start, end = bisect_left(index, key[: shared + 1]), bisect_left(index, key[: shared + 1] + _LAST)
            found = index[start:inner_start] + index[inner_end:end]
            sample = found[:: -(-len(found) // _MODELS_AN_ENDING) or 1]
            models += _voters([other[:0:-1] for other in sample], pos, shared)
            inner_start, inner_end = start, end
            if len(models) - before >= _ENOUGH_MODELS:
                break
        return models


def _voters(lemmas: list[str], pos: str, shared: int) -> list[_Model]:
    return [_Model(lemma, pos, shared, _LETTER_GAIN**shared / len(lemmas) ** 0.5) for lemma in lemmas]
