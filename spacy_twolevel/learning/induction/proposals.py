"""From counted forms to proposed entries: find what the grammar lacks, search for stems, and try them out."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from typing import NamedTuple

from spacy_twolevel.automata.machine import Machine
from spacy_twolevel.compiler.vocabulary import word_entries
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.learning.induction.models import Kind, OpenGrammar
from spacy_twolevel.learning.induction.paradigms import build_paradigms
from spacy_twolevel.learning.induction.prior import Prior
from spacy_twolevel.learning.induction.selection import AttestedForm, Selection, StemSearch
from spacy_twolevel.learning.induction.survey import Segmentation, Survey, UsageCounter
from spacy_twolevel.progress import report

LONGEST_FORM = 60

_UNSEEN = 0.4
"""The level of the least count: half of it would round to nothing."""
_NOISE = -4.0
"""The score of leaving forms unexplained, as misspellings or foreign words."""
_TEMPERATURE = 1.5
"""Scores overstate the odds, since a word's forms are not independent."""
_CHECKED_FORMS = 4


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
    counts: Mapping[str, float], grammar: OpenGrammar, machine: Machine, least_forms: int = 1, caseless: bool = False
) -> list[Proposal]:
    """New entries for the forms that the grammar's machine lacks, commonest first."""
    proposals = propose(counts, grammar, machine, least_forms, caseless)
    report("Trying the entries out", 3, 4)
    return _needed(proposals, grammar) if proposals else []


def propose(
    counts: Mapping[str, float],
    grammar: OpenGrammar,
    machine: Machine,
    least_forms: int,
    caseless: bool,
    is_known: Callable[[list[Segmentation]], bool] = bool,
) -> list[Proposal]:
    """The best stems, untried. `is_known` tells from a form's readings whether it needs no new word."""
    spellings: dict[str, dict[str, float]] = defaultdict(dict)
    for text, count in counts.items():
        if count > 0 and len(text) <= LONGEST_FORM and text[0].isalpha() and len(text.lower()) == len(text):
            spellings[text.lower()][text] = count
    totals = {text: sum(found.values()) for text, found in spellings.items()}
    if not totals:
        return []

    report("Analyzing the forms", 0, 4)
    letters = set("".join(totals))
    survey = Survey(machine, grammar.settings, letters)
    words = {survey.word("".join(model.entries[0][1].tags)): model.kind.pos for model in grammar.models}
    usage, least, forms = UsageCounter(survey, words), min(totals.values()), []
    for (text, count), parses in zip(totals.items(), survey.parses(list(totals)), strict=True):
        if simple := [parse for parse in parses if not parse.compound and not parse.derived]:
            usage.add(simple, count)
        odds = 0.0 if caseless else _name_odds(spellings[text])
        forms.append(AttestedForm(text, math.log(count / least) + _UNSEEN, not is_known(parses), odds))
    if not any(form.new for form in forms):
        return []

    report("Making paradigms", 1, 4)
    paradigms = build_paradigms(grammar, usage.usages(), letters)
    if not paradigms:
        raise TwolevelError("no known word has forms that all hold the start of its lemma, so no stem can be sought")
    report("Searching for stems", 2, 4)
    search = StemSearch(paradigms, Prior(grammar.models, paradigms), least_forms)
    size = sum(totals.values())
    choices = (choice for group in search.groups(forms) for choice in search.choices(group))
    proposals = [_proposal(choice, spellings, totals, size) for choice in choices]
    return sorted(proposals, key=lambda proposal: (proposal.weight, proposal.lemma))


def _needed(proposals: list[Proposal], grammar: OpenGrammar) -> list[Proposal]:
    """Add the proposals to the grammar, and keep each that makes its forms and that better words do not replace."""
    words = [proposal.kind.word(proposal.lemma, proposal.weight) for proposal in proposals]
    checked = [list(proposal.forms)[:_CHECKED_FORMS] for proposal in proposals]
    forms = [form for own in checked for form in own]
    machine = grammar.machine(
        (entry for _, found in word_entries(words, grammar.classes, []) for entry in found), forms
    )
    survey = Survey(machine, grammar.settings, set("".join(forms)))
    cohorts = dict(zip(forms, survey.parses(forms), strict=True))
    scores = {proposal.lemma: proposal.score for proposal in proposals}

    def replaces(parse: Segmentation, proposal: Proposal) -> bool:
        if parse.compound or parse.derived:
            parts = [lemma for lemma, _ in survey.words(parse.tags)]
            return all(scores.get(lemma, math.inf) > 0 and lemma != proposal.lemma for lemma in parts)
        return scores.get(survey.lemma(parse.tags), math.inf) > proposal.score

    def is_needed(proposal: Proposal, own: list[str]) -> bool:
        made = [form for form in own if any(survey.lemma(parse.tags) == proposal.lemma for parse in cohorts[form])]
        replaced = all(any(replaces(parse, proposal) for parse in cohorts[form]) for form in made)
        return len(made) > len(own) / 2 and not replaced

    def fits(lemma: str, kind: Kind) -> bool:
        return any(word_entries([kind.word(lemma)], grammar.classes, []))

    return [
        proposal._replace(rivals=tuple(rival for rival in proposal.rivals if fits(*rival[:2])))
        for proposal, own in zip(proposals, checked, strict=True)
        if is_needed(proposal, own)
    ]


def _name_odds(spellings: Mapping[str, float]) -> float:
    """A name is hardly ever in lower case. Another word has a capital only at the start of a sentence."""
    lower = sum(count for text, count in spellings.items() if not text[0].isupper())
    return -6.0 if lower > sum(spellings.values()) / 10 else 3.0


def _proposal(
    choice: Selection, spellings: dict[str, dict[str, float]], totals: dict[str, float], size: float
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
