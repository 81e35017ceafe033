"""From counted forms to proposed entries: find what the grammar lacks, search for stems, and try them out."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from typing import NamedTuple

from spacy_twolevel.compiler.stem_model import StemModel
from spacy_twolevel.learning.induction.models import Kind, OpenGrammar
from spacy_twolevel.learning.induction.paradigms import build_paradigms
from spacy_twolevel.learning.induction.selection import Choice, Form, StemSearch
from spacy_twolevel.learning.induction.survey import Parse, Survey, UsageCounter
from spacy_twolevel.progress import report

LONGEST_FORM = 60

_ORDER = 4
_SUPPORT = 3
_UNSEEN = 0.4
"""The level of the least count: half of it would round to nothing."""
_NOISE = -4.0
"""The score of leaving forms unexplained, as misspellings or foreign words."""
_TEMPERATURE = 1.5
"""Scores overstate the odds, since a word's forms are not independent."""
_CHECKED_FORMS = 4
_ROUNDABOUT = 13.0
"""A compound or a derivative explains a word unless its reading is so much heavier than the word's own."""


class Proposal(NamedTuple):
    lemma: str
    kind: Kind
    score: float
    forms: dict[str, float]
    """The evidence: the forms that nothing better explains, with their counts, commonest first."""
    rivals: tuple[tuple[str, Kind, float], ...]
    """Other lemmas and classes for the same forms, with their scores, best first."""
    weight: float

    @property
    def confidence(self) -> float:
        others = [_NOISE, *(score for _, _, score in self.rivals)]
        return 1 / (1 + sum(math.exp(min(50, (score - self.score) / _TEMPERATURE)) for score in others))


def induce(
    counts: Mapping[str, float], grammar: OpenGrammar, survey: Survey, least_forms: int = 1, caseless: bool = False
) -> list[Proposal]:
    """New entries for the forms that the surveyed machine lacks, commonest first."""
    proposals = propose(counts, grammar, survey, least_forms, caseless)
    report("Trying the entries out", 3, 4)
    return [proposal for proposal, other in try_out(proposals, grammar) if not other]


def propose(
    counts: Mapping[str, float],
    grammar: OpenGrammar,
    survey: Survey,
    least_forms: int,
    caseless: bool,
    productive: bool = True,
) -> list[Proposal]:
    """The best stems, untried. Without `productive`, forms that are only read as compounds or derivatives are new."""
    spellings: dict[str, dict[str, float]] = defaultdict(dict)
    for text, count in counts.items():
        if count > 0 and len(text) <= LONGEST_FORM and text[0].isalpha() and len(text.lower()) == len(text):
            spellings[text.lower()][text] = count
    totals = {text: sum(found.values()) for text, found in spellings.items()}
    if not totals:
        return []

    report("Analyzing the forms", 0, 4)
    words = {survey.word("".join(model.entries[0][1].tags)): model.kind.pos for model in grammar.models}
    usage, least, forms = UsageCounter(survey, words), min(totals.values()), []
    for (text, count), parses in zip(totals.items(), survey.parses(list(totals)), strict=True):
        if simple := [parse for parse in parses if not parse.compound and not parse.derived]:
            usage.add(simple, count)
        odds = 0.0 if caseless else _name_odds(spellings[text])
        forms.append(Form(text, math.log(count / least) + _UNSEEN, not (parses if productive else simple), odds))

    report("Making paradigms", 1, 4)
    paradigms = build_paradigms(grammar, usage.usages(), {letter for text in totals for letter in text})
    model: StemModel[Hashable] = StemModel(
        ((known.lemma.lower(), known.kind) for known in grammar.models), _ORDER, _SUPPORT
    )
    report("Searching for stems", 2, 4)
    search = StemSearch(paradigms, model, least_forms)
    size = sum(totals.values())
    choices = (choice for group in search.groups(forms) for choice in search.choices(group))
    proposals = [_proposal(choice, spellings, totals, size) for choice in choices]
    return sorted(proposals, key=lambda proposal: (proposal.weight, proposal.lemma))


def try_out(proposals: list[Proposal], grammar: OpenGrammar) -> list[tuple[Proposal, Parse | None]]:
    """Add the proposals to the grammar, and keep those that it inflects as their evidence says.

    Each comes with another reading of its commonest form if it is not needed: if better words make its forms too.
    """
    entries = [proposal.kind.entries(proposal.lemma, grammar.classes, proposal.weight) for proposal in proposals]
    survey = grammar.survey(entry for found in entries for entry in found)
    usable = [
        (proposal, survey.word("".join(found[0][1].tags)))
        for proposal, found in zip(proposals, entries, strict=True)
        if found
    ]
    scores = {word: proposal.score for proposal, word in usable}
    parses = survey.parses([form for proposal, _ in usable for form in list(proposal.forms)[:_CHECKED_FORMS]])
    tried = []
    for proposal, word in usable:
        cohorts = [next(parses) for _ in range(min(_CHECKED_FORMS, len(proposal.forms)))]
        verdicts = [_other_reading(word, cohort, survey, scores) for cohort in cohorts]
        others = [other for made, other in verdicts if made]
        if len(others) * 4 >= len(cohorts) * 3:
            tried.append((proposal, others[0] if all(others) else None))
    return tried


def _other_reading(
    word: tuple[str, str], cohort: list[Parse], survey: Survey, scores: dict[tuple[str, str], float]
) -> tuple[bool, Parse | None]:
    """Whether a word makes a form, and the lightest reading by which the form would be known without the word."""
    owners = [survey.words(parse.tags) for parse in cohort]
    own = [
        parse
        for parse, words in zip(cohort, owners, strict=True)
        if len(words) == 1 and words[0][0] == word[0] and word[1] in ("", words[0][1])
    ]
    if not own:
        return False, None
    for parse, words in zip(cohort, owners, strict=True):
        if parse not in own and parse.weight < own[0].weight + _ROUNDABOUT:
            if parse.compound or parse.derived or scores.get(words[0], math.inf) > scores[word]:
                return True, parse
    return True, None


def _name_odds(spellings: Mapping[str, float]) -> float:
    """A name is hardly ever in lower case. Another word has a capital only at the start of a sentence."""
    lower = sum(count for text, count in spellings.items() if not text[0].isupper())
    return -6.0 if lower > sum(spellings.values()) / 10 else 3.0


def _proposal(
    choice: Choice, spellings: dict[str, dict[str, float]], totals: dict[str, float], size: float
) -> Proposal:
    written = Counter(spellings[choice.forms[0]]).most_common(1)[0][0]
    ranked: dict[tuple[str, Kind], float] = {}
    for candidate in choice.candidates:
        lemma = candidate.lemma
        if candidate.paradigm.capitalised:
            as_written = written[: len(candidate.stem)]
            cased = as_written.lower() == candidate.stem and as_written[0].isupper() and not written.isupper()
            lemma = as_written + candidate.paradigm.lemma_ending if cased else lemma.capitalize()
        ranked.setdefault((lemma, candidate.paradigm.kind), candidate.score)
    best, *rivals = [(lemma, kind, score) for (lemma, kind), score in ranked.items()]
    forms = {form: totals[form] for form in choice.forms}
    return Proposal(*best, forms, tuple(rivals), max(0.1, round(-math.log(sum(forms.values()) / size), 1)))
