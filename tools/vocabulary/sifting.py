"""Throws out proposals that are no lemmas of their own: noise, misspellings, inflected forms and plain compounds."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from spacy_twolevel.learning.induction.proposals import Proposal
from spacy_twolevel.learning.induction.survey import Parse, Survey

CHECKED_FORMS = 4

_LEAST_SCORE = {"VERB": 0.0, "NOUN": -5.0, "ADJ": -5.0, "PROPN": -5.0}
_SHORT_WORD_SCORES = {1: 1e9, 2: 1e9, 3: 1e9, 4: 8.0}
"""Short strings turn up with endings by chance, and would be found inside every long word."""
_ADVERB = re.compile(r".{3}(tt[aä]in|kk[aä]in|[aeiouyäö]tusten|päin|ll[aä]nne)$")
_SOLID_SCORE = 3.0
_TYPO_ODDS = 40
_PLAIN_COMPOUND = re.compile(r"([a-zäö]{4,}\+[^#/]*#)+[a-zäö]{4,}\+[^#/]*$")
_DERIVATIVE = re.compile(r"\+Der/([a-zäö]+)\+(N|A|Adv)\b[^/]*$")
_PARTICIPLES = re.compile(r"(ut|yt|t[uy]|v[aä])$")
_PARTS_OF_SPEECH = {"N": "NOUN", "A": "ADJ", "Adv": "ADV"}


class Verdict(NamedTuple):
    fault: str = ""
    """Why the proposal is no entry."""
    head: str = ""
    """The last part, if it is a compound."""
    parts_of_speech: tuple[str, ...] = ()
    """Those that its suffix allows, if it is a derivative."""


def needs_no_word(parses: list[Parse]) -> bool:
    """A derivative is worth its own entry and weight. A compound with a short part may be one only by accident."""
    return any(_PLAIN_COMPOUND.match(parse.tags) if parse.compound else not parse.derived for parse in parses)


def weakness(proposal: Proposal, frequencies: Mapping[str, float]) -> str:
    """What is wrong with a proposal's evidence, if anything."""
    lemma, pos = proposal.lemma.lower(), proposal.kind.pos
    if pos == "ADV":
        return "" if _ADVERB.search(lemma) and proposal.score > -8 else "weak"
    if len(proposal.forms) < 2 or proposal.score < max(_LEAST_SCORE[pos], _SHORT_WORD_SCORES.get(len(lemma), -99)):
        return "weak"
    if lemma not in proposal.forms and (len(proposal.forms) < 3 or proposal.score < 2 + 8 * (lemma in frequencies)):
        return "no lemma"
    checked = list(proposal.forms.items())[:CHECKED_FORMS]
    if all(
        any(frequencies.get(right, 0) > count * _TYPO_ODDS for right in _respellings(form)) for form, count in checked
    ):
        return "misspelling"
    return ""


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


def is_adverb(parses: list[Parse]) -> bool:
    """Whether a form is nothing but an adverb made of an adjective."""
    return (
        bool(parses)
        and parses[0].tags.endswith("+Der/sti+Adv")
        and all(parse.derived or parse.compound for parse in parses)
    )


class Judge:
    """Judges proposals by the readings that their forms have when all of them are in the grammar."""

    def __init__(self, survey: Survey, proposals: list[Proposal]) -> None:
        self._survey = survey
        self._scores = {proposal.lemma: proposal.score for proposal in proposals}

    def verdict(self, proposal: Proposal, cohorts: list[list[Parse]]) -> Verdict:
        lemma = proposal.lemma
        others = [[parse for parse in cohort if self._is_rival(parse, proposal)] for cohort in cohorts]
        if all(any(not parse.compound and not parse.derived for parse in parses) for parses in others):
            return Verdict("inflected form")
        if all(others):
            suffixes = [
                match for parse in others[0] if not parse.compound and (match := _DERIVATIVE.search(parse.tags))
            ]
            if fitting := [match for match in suffixes if lemma.endswith(match[1]) and not _PARTICIPLES.search(lemma)]:
                return Verdict(parts_of_speech=tuple(sorted({_PARTS_OF_SPEECH[match[2]] for match in fitting})))
            heads = [self._survey.words(parse.tags)[-1][0] for parse in others[0] if parse.compound]
            return Verdict("compound", next((head for head in heads if lemma.endswith(head)), ""))
        made = sum(any(self._survey.lemma(parse.tags) == lemma for parse in cohort) for cohort in cohorts)
        return Verdict("" if made == len(cohorts) or made > 2 else "harmony")

    def _is_rival(self, parse: Parse, proposal: Proposal) -> bool:
        lemmas = [lemma for lemma, _ in self._survey.words(parse.tags)]
        if proposal.lemma in lemmas:
            return False
        if not parse.compound and not parse.derived:
            return self._scores.get(lemmas[0], 1e9) > proposal.score
        if parse.compound and (sum(len(lemma) < 4 for lemma in lemmas) > 1 or "+Abbr" in parse.tags):
            return False
        if parse.compound and any(lemma[:1].isupper() and len(lemma) < 6 for lemma in lemmas):
            return False
        return all(self._scores.get(lemma, 1e9) > _SOLID_SCORE for lemma in lemmas)
