"""Cuts whole forms into a prefix, a stem and a suffix, for tables that do not show their morphs.

A good cut gives a lexeme few stems, which differ little, and a column few suffixes.
"""

import math
from collections import Counter, defaultdict
from functools import lru_cache

from spacy_twolevel.grammar.readers.paradigms import STEM, TableForm

_LONGEST_PREFIX = 6
_ROUNDS = 4
# Costs, in letters.
_EDIT_IN_CORE, _EDIT, _NEW_STEM, _SURPRISE = 1.4, 0.8, 0.3, 0.45


def cut_forms(forms: list[TableForm]) -> list[TableForm]:
    """Each form comes as one morph. Its column is `STEM`, alone or with one bundle of labels."""
    words = [form.morphs[0] for form in forms]
    by_lexeme: dict[str, list[int]] = defaultdict(list)
    for number, form in enumerate(forms):
        by_lexeme[form.lexeme].append(number)
    models = {lexeme: _model(lexeme, [words[at] for at in numbers]) for lexeme, numbers in by_lexeme.items()}
    starts = _prefix_lengths(forms, models)
    rests = [word[start:] for word, start in zip(words, starts, strict=True)]
    ends = [0] * len(forms)
    for lexeme, numbers in by_lexeme.items():
        for number, end in zip(numbers, _first_ends(models[lexeme], [rests[at] for at in numbers]), strict=True):
            ends[number] = end if forms[number].column[1:] else len(rests[number])
    _improve(forms, rests, ends, by_lexeme)
    _give_up_shared_letters(forms, rests, ends)
    prefixed = {form.column for form, start in zip(forms, starts, strict=True) if start}
    cut = []
    for form, start, rest, end in zip(forms, starts, rests, ends, strict=True):
        bundle = form.column[1:]
        before = (form.morphs[0][:start],) * (form.column in prefixed)
        morphs = (*before, rest[:end], rest[end:]) if bundle else form.morphs
        cut.append(form._replace(column=(*bundle * len(before), STEM, *bundle), morphs=morphs))
    return cut


@lru_cache(maxsize=200_000)
def _distances(model: str, word: str) -> tuple[int, ...]:
    """The edit distance from the model to each beginning of the word."""
    row = list(range(len(word) + 1))
    for done, letter in enumerate(model, 1):
        above, row = row, [done]
        for at, other in enumerate(word):
            row.append(min(above[at] + (letter != other), above[at + 1] + 1, row[at] + 1))
    return tuple(row)


def _model(lexeme: str, words: list[str]) -> str:
    """The form that the others are compared with: the lemma, unless that is only a name for the row."""
    lemma = next((word for word in words if word.lower() == lexeme.lower()), lexeme.lower())
    nearest = min(words, key=lambda word: min(_distances(lemma, word)))
    return lemma if 2 * min(_distances(lemma, nearest)) < len(lemma) else min(words, key=len)


def _prefix_lengths(forms: list[TableForm], models: dict[str, str]) -> list[int]:
    """A prefix is what stands before the start of the lemma, in several rows of a column."""

    def length(form: TableForm) -> int:
        word, beginning = form.morphs[0], models[form.lexeme][:4]
        places = range(min(_LONGEST_PREFIX + 1, len(word)) if form.column[1:] else 1)
        return min(places, key=lambda at: min(_distances(beginning, word[at:])) + 0.5 * bool(at))

    lengths = list(map(length, forms))
    keys = [(form.column, form.morphs[0][:at]) for form, at in zip(forms, lengths, strict=True)]
    counts, rows = Counter(keys), Counter(form.column for form in forms)
    common = {key for key, count in counts.items() if key[1] and count >= max(min(2, len(models)), rows[key[0]] / 10)}
    return [len(key[1]) * (key in common) for key in keys]


def _first_ends(model: str, words: list[str]) -> list[int]:
    """Each stem is the beginning that is most like the same core of the model."""

    def cuts(core: str) -> list[tuple[float, int]]:
        return [
            min((_EDIT_IN_CORE * _distances(core, word)[end] + len(word) - end, end) for end in range(1, len(word) + 1))
            for word in words
        ]

    cores = (model[:length] for length in range(max(1, len(model) - 6), len(model) + 1))
    return [end for _, end in min(map(cuts, cores), key=lambda found: sum(cost for cost, _ in found))]


def _give_up_shared_letters(forms: list[TableForm], words: list[str], ends: list[int]) -> None:
    """A letter that ends every stem of a column, in rows whose stems vary, belongs to the suffix."""
    columns: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for number, form in enumerate(forms):
        columns[form.column].append(number)
    sizes = Counter(form.lexeme for form in forms)
    for _ in range(_ROUNDS):
        stems: dict[str, set[str]] = defaultdict(set)
        for form, word, end in zip(forms, words, ends, strict=True):
            stems[form.lexeme].add(word[:end])
        for numbers in (numbers for column, numbers in columns.items() if column[1:] and len(numbers) > 1):
            shared = {words[number][ends[number] - 1] for number in numbers}
            lexemes = (forms[number].lexeme for number in numbers)
            varies = all(len(stems[lexeme]) > 1 or sizes[lexeme] == 1 for lexeme in lexemes)
            varies &= all(ends[number] > 1 for number in numbers) and max(map(len, stems.values())) > 1
            for number in numbers if len(shared) == 1 and varies else ():
                ends[number] -= 1


def _improve(forms: list[TableForm], words: list[str], ends: list[int], by_lexeme: dict[str, list[int]]) -> None:
    """Move each cut in turn to where the other forms make it cheapest."""
    suffixes: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
    for form, word, end in zip(forms, words, ends, strict=True):
        suffixes[form.column][word[end:]] += 1
    rows = Counter(form.column for form in forms)

    def cost(number: int, end: int, stems: Counter[str]) -> float:
        word, column = words[number], forms[number].column
        edits = min((_distances(stem, word)[end] for stem in stems), default=0)
        chance = (suffixes[column][word[end:]] + 0.1 ** (1 + len(word) - end)) / rows[column]
        return _EDIT * edits + _NEW_STEM * bool(edits) - _SURPRISE * math.log(chance)

    for _ in range(_ROUNDS):
        for numbers in by_lexeme.values():
            stems = Counter(words[number][: ends[number]] for number in numbers)
            for number in (number for number in numbers if forms[number].column[1:]):
                word, old, own = words[number], ends[number], suffixes[forms[number].column]
                stems -= Counter([word[:old]])
                own[word[old:]] -= 1
                ends[number] = new = min(
                    range(max(1, old - 3), min(len(word), old + 3) + 1), key=lambda end: cost(number, end, stems)
                )
                stems[word[:new]] += 1
                own[word[new:]] += 1
