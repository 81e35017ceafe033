"""From wordfreq's forms, the listed words and the corrections to the weighted word list."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import wordfreq

from spacy_twolevel.atomic import write_text
from spacy_twolevel.compiler.rules import compile_rules
from spacy_twolevel.compiler.vocabulary import merge_words, word_entries
from spacy_twolevel.formats.sources import locate
from spacy_twolevel.grammar.words import Word
from spacy_twolevel.learning.induction.models import OpenGrammar
from spacy_twolevel.learning.induction.proposals import Proposal, propose
from spacy_twolevel.learning.induction.survey import Survey
from spacy_twolevel.progress import report
from tools.vocabulary import sifting
from tools.vocabulary.nominals import KINDS, classify
from tools.vocabulary.shapes import reconsidered
from tools.vocabulary.sources import GRAMMAR, OUTPUT, WORK, Sources, read_sources
from tools.vocabulary.usage import START_WEIGHT, Usage

_FORM = re.compile(r"[a-zäöåéšž]{1,40}|[a-zäö]+:[a-zäö]+")
_SURE_NAME = 0.9
"""A compound that is this likely to be a name is listed as one."""
_LEAST_SHARE = {"NOUN": 0.15, "ADJ": 0.15, "PROPN": 0.03}
"""Of the frequency of words that are spelled alike."""
_SURPRISING = 3.5
_HEADER = """\
# Model-labelled, and written by `python -m tools.vocabulary build`: edit ../vocabulary/ instead of this file.
# Derived from the data of wordfreq by Robyn Speer, and like it under the licence CC BY-SA 4.0.
lemma\tpos\tclass\tweight\tconfidence\ttags\thead\tfirst
"""


class Row(NamedTuple):
    word: Word
    proposal: Proposal | None = None
    """None for a listed word."""
    confidence: float = 1.0


def build() -> None:
    frequencies = finnish_frequencies()
    sources = read_sources()
    grammar = open_grammar(sources)
    proposals = propose(frequencies, grammar, grammar.machine(), 2, True, sifting.needs_no_word)
    finish(proposals, frequencies, sources, grammar)


def finnish_frequencies() -> dict[str, float]:
    return {form: share for form, share in wordfreq.get_frequency_dict("fi", "large").items() if _FORM.fullmatch(form)}


def open_grammar(sources: Sources) -> OpenGrammar:
    """The Finnish grammar with the listed words in place of the vocabulary that was last built."""
    grammar = locate([GRAMMAR]).read()
    assert grammar.lexicon and grammar.rules and grammar.classes
    closed = [word for word in grammar.words if word.position and not word.position.file.endswith(OUTPUT.name)]
    taken = {(word.lemma, word.pos) for word in closed}
    listed = [word._replace(weight=START_WEIGHT) for word in sources.words if (word.lemma, word.pos) not in taken]
    words = merge_words(closed + listed, [], grammar.classes)
    return OpenGrammar(
        grammar.lexicon, grammar.classes, words, compile_rules(grammar.rules, grammar.resolve), grammar.settings
    )


def finish(proposals: list[Proposal], frequencies: dict[str, float], sources: Sources, grammar: OpenGrammar) -> None:
    assert grammar.classes
    listed = [word for word in grammar.words if word.position and "vocabulary" in word.position.file]
    taken = {word.lemma.lower() for word in grammar.words if word.pos != "PROPN"}
    proposals = [
        proposal
        for proposal in map(reconsidered, proposals)
        if not sifting.weakness(proposal, frequencies) and proposal.lemma.lower() not in taken
    ]
    induced = {proposal.kind.word(proposal.lemma, START_WEIGHT): proposal for proposal in proposals}
    entries = dict(word_entries([*listed, *induced], grammar.classes, []))
    induced = {word: proposal for word, proposal in induced.items() if word in entries and not sources.refuses(word)}

    report("Analyzing with the new words", 3, 5)
    forms = list(frequencies)
    survey = Survey(
        grammar.machine(entry for word in induced for entry in entries[word]), grammar.settings, set("".join(forms))
    )
    numbers: dict[tuple[str, str], int] = {}
    unit_of = {word: numbers.setdefault(_unit(word), len(numbers)) for word in entries}
    names = {survey.word("".join(entry.tags)): unit_of[word] for word, found in entries.items() for _, entry in found}
    usage = Usage(list(frequencies.values()), names, np.array([pos in ("nominal", "VERB") for _, pos in numbers]))
    checked = {form: [] for proposal in induced.values() for form in list(proposal.forms)[: sifting.CHECKED_FORMS]}
    adverbs = {}
    for number, (form, parses) in enumerate(zip(forms, survey.parses(forms), strict=True)):
        usage.add(number, ((parse, survey.words(parse.tags)) for parse in parses))
        if form in checked:
            checked[form] = parses
        if sifting.is_adverb(parses):
            adverbs[form] = [unit for word in survey.words(parses[0].tags) if (unit := names.get(word)) is not None]
    judge = sifting.Judge(survey, list(induced.values()))
    verdicts = {
        word: judge.verdict(proposal, [checked[form] for form in list(proposal.forms)[: sifting.CHECKED_FORMS]])
        for word, proposal in induced.items()
    }

    report("Telling names from nouns", 4, 5)
    usage.share_out(_alive(unit_of, [*listed, *induced]))
    lemmas = {unit: lemma for (lemma, pos), unit in numbers.items() if pos == "nominal"}
    odds = classify(lemmas, _labels(listed, unit_of), usage.cells(), list(usage.cell_numbers), forms, frequencies)
    rows = {Row(word): unit_of[word] for word in listed if word in entries}
    listed_units = set(rows.values())
    for word, proposal in induced.items():
        if unit_of[word] not in listed_units:
            for row in _settled(word, proposal, verdicts[word], odds.get(unit_of[word], {})):
                if not sources.refuses(row.word):
                    rows[row._replace(proposal=proposal._replace(forms=tuple(proposal.forms)))] = unit_of[word]
    alive = np.zeros(len(numbers), dtype=bool)
    alive[list(rows.values())] = True
    totals = usage.share_out(alive)
    weighed = list(_weighed(rows, totals, odds))
    for form, units in adverbs.items():
        word = Word(form, "ADV", "99", _weight(frequencies[form]))
        if alive[units].all() and not sources.refuses(word):
            weighed.append(Row(word))
    usable = dict(word_entries((row.word for row in weighed), grammar.classes, []))
    _write(
        [row for row in weighed if row.word in usable],
        dict(zip(forms, usage.surprise().tolist(), strict=True)),
        frequencies,
    )


def _unit(word: Word) -> tuple[str, str]:
    return word.lemma.lower(), "nominal" if word.pos in KINDS and word.inflection != "99" else word.pos


def _alive(unit_of: dict[Word, int], words: list[Word]) -> np.ndarray:
    alive = np.zeros(max(unit_of.values()) + 1, dtype=bool)
    alive[[unit_of[word] for word in words if word in unit_of]] = True
    return alive


def _labels(listed: list[Word], unit_of: dict[Word, int]) -> dict[int, str]:
    """The part of speech of each listed nominal that has only one."""
    found = defaultdict(set)
    for word in listed:
        if word in unit_of and _unit(word)[1] == "nominal":
            found[unit_of[word]].add(word.pos if word.inflection != "abbr" else "")
    return {unit: min(kinds) for unit, kinds in found.items() if len(kinds) == 1 and "" not in kinds}


def _settled(word: Word, proposal: Proposal, verdict: sifting.Verdict, odds: dict[str, float]) -> Iterable[Row]:
    """The entries that a proposal makes, now that its part of speech is known."""
    if not odds:
        return [] if verdict.fault else [Row(word, proposal, _class_confidence(proposal))]
    if verdict.parts_of_speech and odds["PROPN"] < _SURE_NAME:
        kinds = [pos for pos in verdict.parts_of_speech if pos in KINDS]
        return [Row(word._replace(lemma=word.lemma.lower(), pos=pos), proposal) for pos in kinds]
    pos = max(odds, key=odds.__getitem__)
    word = word._replace(lemma=word.lemma.capitalize() if pos == "PROPN" else word.lemma.lower(), pos=pos)
    if verdict.fault == "compound" and verdict.head and odds["PROPN"] > _SURE_NAME:
        word = word._replace(head=verdict.head)
    elif verdict.fault == "harmony" and pos == "PROPN":
        word = word._replace(inflection=word.inflection.partition(" ")[0] + " both")
    elif verdict.fault:
        return []
    return [Row(word, proposal, _class_confidence(proposal) * odds[pos])]


def _class_confidence(proposal: Proposal) -> float:
    """The confidence in the lemma and class alone."""
    own = (proposal.lemma.lower(), proposal.kind.inflection)
    rivals = tuple(rival for rival in proposal.rivals if (rival[0].lower(), rival[1].inflection) != own)
    return proposal._replace(rivals=rivals).confidence


def _weighed(rows: dict[Row, int], totals: np.ndarray, odds: dict[int, dict[str, float]]) -> Iterable[Row]:
    """Words that are spelled alike share their frequency by the odds of their parts of speech."""
    units = defaultdict(list)
    for row, unit in rows.items():
        units[unit].append(row)
    for unit, alike in units.items():
        shares = {row.word.pos: 1.0 for row in alike}
        if unit in odds:
            shares = {pos: odds[unit][pos] + _LEAST_SHARE[pos] for pos in shares}
        for row in alike:
            weight = _weight(totals[unit] * shares[row.word.pos] / sum(shares.values()))
            yield row._replace(word=row.word._replace(weight=weight + row.word.weight - START_WEIGHT))


def _weight(frequency: float) -> float:
    """In steps of a quarter: words with the same weight share the end of their path in the machine."""
    return round(-math.log(frequency) * 4) / 4


def _write(rows: list[Row], surprises: dict[str, float], frequencies: dict[str, float]) -> None:
    rows = sorted({row.word[:3]: row for row in rows}.values(), key=lambda row: row.word[:3])
    lines, evidence = [], []
    for word, proposal, confidence in rows:
        sure = f"{confidence:.2f}" if proposal else ""
        lines.append("\t".join([*word[:3], f"{word.weight:g}", sure, word.tags, word.head, word.first]).rstrip("\t"))
        if proposal:
            evidence.append("\t".join([word.lemma, word.pos, " ".join(list(proposal.forms)[:6])]))
    write_text(OUTPUT, _HEADER + "".join(line + "\n" for line in lines))
    WORK.mkdir(parents=True, exist_ok=True)
    write_text(WORK / "evidence.tsv", "lemma\tpos\tforms\n" + "".join(line + "\n" for line in evidence))
    odd = [
        f"{form}\t{_weight(frequencies[form]):g}\t{excess:.1f}\n"
        for form, excess in surprises.items()
        if excess > _SURPRISING
    ]
    write_text(WORK / "unexplained.tsv", "form\tweight\texcess\n" + "".join(odd))
