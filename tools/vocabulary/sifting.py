"""Throws out proposals that are no lemmas of their own: noise, misspellings, inflected forms and plain compounds."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from spacy_twolevel.grammar.words import Word
from spacy_twolevel.learning.induction.proposals import Proposal
from spacy_twolevel.learning.induction.survey import Segmentation, Survey
from tools.vocabulary.lone_forms import derived_class

_CHECKED_FORMS = 4
_LEAST_SCORE = -5.0
_SHORT_WORD_SCORES = {1: 1e9, 2: 1e9, 3: 1e9, 4: 8.0}
"""Short strings turn up with endings by chance, and would be found inside every long word."""
_ADVERB = re.compile(r".{3}(tt[aä]in|kk[aä]in|[aeiouyäö]tusten|päin)$")
_SOLID_SCORE = 3.0
_TYPO_ODDS = 40
_PLAIN_COMPOUND = re.compile(r"([a-zäö]{4,}\+[^#/]*#)+[a-zäö]{4,}\+[^#/]*$")
_LAST_WORD = re.compile(r"(\+Der/|#)([a-zäö]+)\+(N|A)\b[^/#]*$")
_PARTS_OF_SPEECH = {"N": "NOUN", "A": "ADJ"}


class Verdict(NamedTuple):
    fault: str = ""
    """Why the proposal is no entry."""
    head: str = ""
    """The last part, if it is a compound."""
    parts_of_speech: tuple[str, ...] = ()
    """Those that its last part or its suffix allows."""


def needs_no_word(parses: list[Segmentation]) -> bool:
    """A derivative is worth its own entry and weight. A compound with a short part may be one only by accident."""
    return any(_PLAIN_COMPOUND.match(parse.tags) if parse.compound else not parse.derived for parse in parses)


def checked_forms(proposal: Proposal) -> list[str]:
    return list(proposal.forms)[:_CHECKED_FORMS]


def is_weak(proposal: Proposal, frequencies: Mapping[str, float]) -> bool:
    """Whether the evidence is too thin, lacks the dictionary form, or is all misspellings."""
    lemma, pos, forms = proposal.lemma.lower(), proposal.kind.pos, proposal.forms
    if pos == "ADV":
        return not _ADVERB.search(lemma) or is_misspelled(lemma, frequencies.get(lemma, 0), frequencies)
    least = 0 if pos == "VERB" and len(lemma) < 8 else _SHORT_WORD_SCORES.get(len(lemma), _LEAST_SCORE)
    if len(forms) < 2 or proposal.score < least:
        return True
    if lemma not in forms and (
        len(forms) < 3 or proposal.score < (0 if pos == "VERB" else 10 if lemma in frequencies else 2)
    ):
        return True
    return all(is_misspelled(form, forms[form], frequencies) for form in checked_forms(proposal))


def is_misspelled(form: str, frequency: float, frequencies: Mapping[str, float]) -> bool:
    return any(frequencies.get(right, 0) > frequency * _TYPO_ODDS for right in _respellings(form))


def _respellings(form: str) -> Iterator[str]:
    """What a form may be a slip for: lost dots, and letters dropped, doubled, added or swapped."""
    yield form.translate(str.maketrans("ao", "äö"))
    yield form.translate(str.maketrans("äö", "ao"))
    for cut, letter in enumerate(form[1:], 1):
        before, after = form[:cut], form[cut + 1 :]
        yield before + letter * 2 + after
        if len(form) > 7 or letter == before[-1]:
            yield before + after
        if len(form) > 7:
            yield before + after[:1] + letter + after[1:]
            yield from (before + lost + letter + after for lost in "aehijklmnoprstuvyä")


class Judge:
    """Judges proposals by the readings that their forms have when all of them are in the grammar."""

    def __init__(self, survey: Survey, proposals: list[Proposal], cohorts: Mapping[str, list[Segmentation]]) -> None:
        self._survey, self._cohorts = survey, cohorts
        self._scores = {proposal.lemma: proposal.score for proposal in proposals}
        self._no_parts = {proposal.lemma for proposal in proposals if proposal.score <= _SOLID_SCORE}

    def keep(self, proposal: Proposal, words: list[Word]) -> None:
        """Take note of the entries that a proposal has become."""
        if not any(word.lemma.islower() or word.lemma == proposal.lemma for word in words):
            self._no_parts.add(proposal.lemma)

    def verdict(self, proposal: Proposal) -> Verdict:
        lemma = proposal.lemma
        cohorts = [self._cohorts[form] for form in checked_forms(proposal)]
        others = [[parse for parse in cohort if self._is_rival(parse, proposal)] for cohort in cohorts]
        if all(any(not parse.compound and not parse.derived for parse in parses) for parses in others):
            return Verdict("inflected form")
        if not all(others):
            made = sum(any(self._survey.lemma(parse.tags) == lemma for parse in cohort) for cohort in cohorts)
            return Verdict("" if made == len(cohorts) or made > 2 else "harmony")
        ends = [
            (parse, end) for parse in others[0] if (end := _LAST_WORD.search(parse.tags)) and lemma.endswith(end[2])
        ]
        if derived_class(lemma) and (suffixes := [end for parse, end in ends if not parse.compound]):
            return Verdict(parts_of_speech=tuple(sorted({_PARTS_OF_SPEECH[end[3]] for end in suffixes})))
        heads = [end for _, end in ends if end[1] == "#"]
        return Verdict("compound", heads[0][2], (_PARTS_OF_SPEECH[heads[0][3]],)) if heads else Verdict("compound")

    def _is_rival(self, parse: Segmentation, proposal: Proposal) -> bool:
        lemmas = [lemma for lemma, _ in self._survey.words(parse.tags)]
        if proposal.lemma in lemmas:
            return False
        if not parse.compound and not parse.derived:
            return self._scores.get(lemmas[0], 1e9) > proposal.score
        if parse.compound:
            short_name = any(lemma[:1].isupper() and len(lemma) < 6 for lemma in lemmas)
            if short_name or sum(len(lemma) < 4 for lemma in lemmas) > 1 or "+Abbr" in parse.tags:
                return False
        return self._no_parts.isdisjoint(lemmas)
