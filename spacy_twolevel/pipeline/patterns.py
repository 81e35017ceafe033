"""Patterns for spaCy's `Matcher` and `EntityRuler` that find a phrase in all its inflections."""

from collections.abc import Iterable
from typing import Any

from spacy.language import Language
from spacy.tokens import Token

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.pipeline.component import TwoLevel

Pattern = list[dict[str, Any]]


def phrase_patterns(nlp: Language, phrases: Iterable[str], label: str | None = None) -> list[Any]:
    """Token patterns for `Matcher.add`; or, with a `label`, patterns for `EntityRuler.add_patterns`.

    >>> matcher.add("EU", phrase_patterns(nlp, ["Euroopan unioni"]))

    They match by spelling, whatever lemma the context gives a word, and rarer forms by their lemma.
    """
    component = next((pipe for _, pipe in nlp.components if isinstance(pipe, TwoLevel)), None)
    if not component:
        raise TwolevelError("phrase_patterns needs a pipeline that has the twolevel component")
    phrases = phrases if isinstance(phrases, str) else list(phrases)
    if isinstance(phrases, str) or not all(isinstance(phrase, str) for phrase in phrases):
        raise TwolevelError(f"phrase_patterns takes a list of strings, not {phrases!r}")
    engine = component._trained_engine()
    found = [(phrase, pattern) for phrase in phrases for pattern in _patterns(nlp, component, engine, phrase)]
    if label is None:
        return [pattern for _, pattern in found]
    return [{"label": label, "pattern": pattern, "id": phrase} for phrase, pattern in found]


def _patterns(nlp: Language, component: TwoLevel, engine: Engine, phrase: str) -> list[Pattern]:
    doc = component(nlp.make_doc(" ".join(phrase.split())))
    if not len(doc):
        return []
    lexemes = [_lexemes(token, token.i == len(doc) - 1) for token in doc]
    forms = [{token.lower_} | _forms(engine, each) for token, each in zip(doc, lexemes, strict=True)]
    first = [{"LOWER": {"IN": sorted(each)}} for each in forms[:-1]]
    # Only the last word takes possessive suffixes and clitics, which no list could hold. Patterns must not overlap.
    lemmas = {spelling for lemma, _ in lexemes[-1] for spelling in (lemma, lemma.lower(), lemma.capitalize())}
    whole = sorted(form for form in forms[-1] if form.isalpha() or len(nlp.make_doc(form)) == 1)
    last: list[Pattern] = [[{"LOWER": {"IN": whole}}], [{"LEMMA": {"IN": sorted(lemmas)}, "LOWER": {"NOT_IN": whole}}]]
    return [[*first, *ending] for ending in last[: 1 + bool(lemmas)]]


def _lexemes(token: Token, is_last: bool) -> list[tuple[str, str]]:
    """The lemmas and parts of speech that a word inflects as. One that is not in its dictionary form stays as it is."""
    cohort = token._.cohort
    own = [(each.lemma, each.pos) for each in cohort if each.lemma.lower() == token.lower_]
    chosen = [(each.lemma, each.pos) for each in cohort[:1] if is_last or "Case=Nom" in each.feats or not own]
    if cohort and cohort[0].guessed and not own:
        own = [(token.text, "PROPN" if token.text[0].isupper() else "NOUN")]
    if not is_last and not own and cohort and not {"Case=Nom", "VerbForm=Fin"} & set(cohort[0].feats.split("|")):
        return []
    return list(dict.fromkeys(own[:1] + chosen * (not own or not cohort[0].guessed)))


def _forms(engine: Engine, lexemes: list[tuple[str, str]]) -> set[str]:
    paradigms = (engine.generator.paradigm(lemma, pos, guess=True) for lemma, pos in lexemes)
    return {form.lower() for paradigm in paradigms for _, forms in paradigm for form in forms}
