"""Runs the whole corpus through the grammar with the proposals in it, and settles which of them are words."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from spacy_twolevel.compiler.vocabulary import word_entries
from spacy_twolevel.grammar.words import Word
from spacy_twolevel.learning.induction.models import OpenGrammar
from spacy_twolevel.learning.induction.proposals import Proposal
from spacy_twolevel.learning.induction.survey import Segmentation, Survey
from spacy_twolevel.progress import report
from tools.vocabulary import lone_forms
from tools.vocabulary.corpus import foreign_frequencies
from tools.vocabulary.nominals import KINDS, classify
from tools.vocabulary.output import Row, weight_of
from tools.vocabulary.shapes import Shapes, likeliest_pos
from tools.vocabulary.sifting import Judge, Verdict, checked_forms, is_misspelled, is_weak
from tools.vocabulary.sources import Sources
from tools.vocabulary.usage import START_WEIGHT, Usage

_NOMINAL = "nominal"
_SURE_NAME = 0.9
"""A compound or a derivative that is this likely to be a name is listed as one."""
_LEAST_SHARE = {"NOUN": 0.15, "ADJ": 0.15, "PROPN": 0.03}
"""Of the frequency of words that are spelled alike."""
_BORROWED_LABELS = 3000
_SEEN_SHARE = 0.5
"""About so much of a rare word's use is in the forms that are frequent enough for wordfreq."""


class Trial:
    def __init__(
        self,
        grammar: OpenGrammar,
        listed: list[Word],
        proposals: list[Proposal],
        sources: Sources,
        frequencies: dict[str, float],
    ) -> None:
        assert grammar.classes
        self._classes, self._sources, self._frequencies = grammar.classes, sources, frequencies
        self._taken = {word.lemma.lower() for word in grammar.words if word.inflection not in ("prefix", "99")}
        self._shapes = shapes = Shapes(listed, proposals, frequencies)
        strong = (proposal for proposal in map(shapes.reconsidered, proposals) if not is_weak(proposal, frequencies))
        best = {
            _unit(proposal.kind.word(proposal.lemma)): proposal
            for proposal in sorted(strong, key=lambda found: found.score)
        }
        induced = {proposal.kind.word(proposal.lemma, START_WEIGHT): proposal for proposal in best.values()}
        new = [word for word in induced if word.lemma.lower() not in self._taken and not sources.refuses(word)]
        entries = dict(word_entries([*listed, *sorted(new, key=lambda word: len(word.lemma))], self._classes, []))
        self._listed = [word for word in listed if word in entries]
        self._induced = {word: induced[word] for word in entries if not word.position}

        report("Analyzing with the new words", 3, 5)
        machine = grammar.machine(entry for word in self._induced for entry in entries[word])
        self._survey = survey = Survey(machine, grammar.settings, set("".join(frequencies)))
        self._units: dict[tuple[str, str], int] = {}
        self._unit_of = {word: self._units.setdefault(_unit(word), len(self._units)) for word in entries}
        names = {
            survey.word("".join(entry.tags)): self._unit_of[word] for word in entries for _, entry in entries[word]
        }
        inflecting = np.array([pos in (_NOMINAL, "VERB") for _, pos in self._units])
        self._usage = Usage(list(frequencies.values()), names, inflecting)
        self._cohorts: dict[str, list[Segmentation]] = {
            form: [] for proposal in self._induced.values() for form in checked_forms(proposal)
        }
        self._derivatives: list[tuple[str, Word, list[int]]] = []
        for number, (form, parses) in enumerate(zip(frequencies, survey.parses(list(frequencies)), strict=True)):
            self._usage.add(number, ((parse, survey.words(parse.tags)) for parse in parses))
            if form in self._cohorts:
                self._cohorts[form] = parses
            if word := lone_forms.derivative(parses, survey):
                self._derivatives.append(
                    (form, word, [names[base] for base in survey.words(parses[0].tags) if base in names])
                )

    def rows(self) -> list[Row]:
        report("Telling names from nouns", 4, 5)
        odds = self._odds()
        self._taken |= {word.lemma for word in self._listed}
        units = {Row(word): self._unit_of[word] for word in self._listed}
        judge = Judge(self._survey, list(self._induced.values()), self._cohorts)
        # Shorter words come first, so a compound is judged by the parts that have been kept.
        for word, proposal in self._induced.items():
            found = self._settled(word, proposal, judge.verdict(proposal), odds.get(self._unit_of[word], {}))
            kept = [row for row in self._usable(found) if not self._sources.refuses(row.word)]
            judge.keep(proposal, [row.word for row in kept])
            units |= dict.fromkeys(kept, self._unit_of[word])
        alive = np.zeros(len(self._units), dtype=bool)
        alive[list(units.values())] = True
        rows = list(_weighed(units, self._usage.share_out(alive), odds))
        rows += self._usable(self._lone_words(alive, self._taken | {row.word.lemma.lower() for row in rows}))
        return [row._replace(word=self._shapes.widened(row.word)) for row in rows]

    def surprises(self) -> dict[str, float]:
        return dict(zip(self._frequencies, self._usage.surprise().tolist(), strict=True))

    def _odds(self) -> dict[int, dict[str, float]]:
        """The listed nouns are short and common, so some sure compounds and derivatives are taught with them."""
        found = defaultdict(set)
        for word in self._listed:
            if _unit(word)[1] == _NOMINAL:
                found[self._unit_of[word]].add(word.pos if word.inflection != "abbr" else "")
        labels = {unit: min(kinds) for unit, kinds in found.items() if len(kinds) == 1 and "" not in kinds}
        judge, borrowed = Judge(self._survey, list(self._induced.values()), self._cohorts), []
        for word, proposal in self._induced.items():
            verdict = judge.verdict(proposal)
            common = len(word.lemma) > 9 and verdict.head not in self._name_heads
            if (
                common
                and len(verdict.parts_of_speech) == 1
                and word.pos in KINDS
                and verdict.parts_of_speech[0] in KINDS
            ):
                borrowed.append((self._unit_of[word], verdict.parts_of_speech[0]))
        labels |= random.Random(0).sample(borrowed, min(len(borrowed), _BORROWED_LABELS))
        self._usage.share_out(np.ones(len(self._units), dtype=bool))
        lemmas = {unit: lemma for (lemma, pos), unit in self._units.items() if pos == _NOMINAL}
        return classify(lemmas, labels, self._usage.cells(), list(self._usage.cell_numbers), self._frequencies)

    @cached_property
    def _name_heads(self) -> set[str]:
        """The last parts that place names have."""
        heads = Counter(word.head for word in self._listed if word.pos == "PROPN" and word.head)
        return {head for head, count in heads.items() if count > 1}

    def _settled(self, word: Word, proposal: Proposal, verdict: Verdict, odds: dict[str, float]) -> list[Row]:
        """The entries that a proposal makes, now that its part of speech is known."""
        row = Row(word, "induced", _class_confidence(proposal), tuple(proposal.forms)[:6])
        if not odds:
            return [] if verdict.fault or word.lemma in self._taken else [row]
        lemma, is_name = word.lemma.lower(), odds["PROPN"] > _SURE_NAME
        if verdict.parts_of_speech and not verdict.fault and not is_name:
            inflection = lone_forms.derived_class(lemma)
            words = [word._replace(lemma=lemma, pos=pos, inflection=inflection) for pos in verdict.parts_of_speech]
            return [Row(derived, "derived", None, row.forms) for derived in words if derived.pos in KINDS]
        pos = likeliest_pos(lemma, odds)
        word = word._replace(lemma=lemma.capitalize() if pos == "PROPN" else lemma, pos=pos)
        if is_name and verdict.head in self._name_heads:
            classes = [known.inflection for known in self._listed if known.head == verdict.head]
            word = word._replace(head=verdict.head, inflection=classes[0])
        elif pos == "PROPN" and verdict.fault in ("", "harmony") and self._shapes.head(lemma) in self._name_heads:
            word = word._replace(head=self._shapes.head(lemma))
        elif verdict.fault == "harmony" and pos != "PROPN" and (head := self._shapes.head(lemma)):
            word = word._replace(head=head)
        elif verdict.fault == "harmony" and (pos == "PROPN" or word.inflection[0] in "56"):
            word = word._replace(inflection=word.inflection.partition(" ")[0] + " both")
        elif verdict.fault:
            return []
        return [row._replace(word=word, confidence=_class_confidence(proposal) * odds[pos])]

    def _lone_words(self, alive: np.ndarray, lemmas: set[str]) -> Iterator[Row]:
        unknown = [form for form, surprise in self.surprises().items() if surprise == np.inf]
        foreign = foreign_frequencies("en", set(unknown)) | foreign_frequencies("it", set(unknown))
        found = [(form, Row(word, "derived")) for form, word, bases in self._derivatives if alive[bases].all()]
        forms = [form for form in unknown if form not in foreign] + lone_forms.hidden_nouns(self._frequencies)
        relatives = ((form, lone_forms.relative(form, lemmas)) for form in forms)
        found += [(form, Row(word, "suffix")) for form, word in relatives if word]
        evidence = defaultdict(list)
        for form, row in found:
            if row.word.lemma not in lemmas and not self._sources.refuses(row.word):
                evidence[row].append(form)
        for row, own in evidence.items():
            if not is_misspelled(own[0], self._frequencies[own[0]], self._frequencies):
                frequency = sum(self._frequencies[form] for form in own) / (1 if row.word.pos == "ADV" else _SEEN_SHARE)
                yield row._replace(word=row.word._replace(weight=weight_of(frequency)), forms=tuple(own[:6]))

    def _usable(self, rows: Iterable[Row]) -> list[Row]:
        return [row for row in rows if any(word_entries([row.word], self._classes, []))]


def _unit(word: Word) -> tuple[str, str]:
    return word.lemma.lower(), _NOMINAL if word.pos in KINDS and word.inflection not in ("99", "prefix") else word.pos


def _class_confidence(proposal: Proposal) -> float:
    """The confidence in the lemma and class alone."""
    own = (proposal.lemma.lower(), proposal.kind.inflection)
    rivals = tuple(rival for rival in proposal.rivals if (rival[0].lower(), rival[1].inflection) != own)
    return proposal._replace(rivals=rivals).confidence


def _weighed(units: dict[Row, int], totals: np.ndarray, odds: dict[int, dict[str, float]]) -> Iterator[Row]:
    """Words that are spelled alike share their frequency by the odds of their parts of speech."""
    rows = defaultdict(list)
    for row, unit in units.items():
        rows[unit].append(row)
    for unit, alike in rows.items():
        shares = {
            row.word.pos: odds[unit][row.word.pos] + _LEAST_SHARE[row.word.pos] if unit in odds else 1 for row in alike
        }
        for row in alike:
            weight = weight_of(totals[unit] * shares[row.word.pos] / sum(shares.values()))
            yield row._replace(word=row.word._replace(weight=weight + row.word.weight - START_WEIGHT))
