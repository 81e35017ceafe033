"""Makes new training examples by swapping words for others in the same form."""

import random
from collections.abc import Iterator
from typing import Any, NamedTuple

from spacy.language import Language
from spacy.tokens import Doc, Span, Token
from spacy.training import Example

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.settings import UNIVERSAL_POS
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.morphology.generation.conventions import Features
from spacy_twolevel.morphology.generation.features import NUMBER, changed, read_features
from spacy_twolevel.morphology.generation.generator import Generator

_OF_THE_OLD_WORD = ("Derivation", "Typo", "Foreign")


class _Swap(NamedTuple):
    text: str
    lemma: str
    features: Features


class WordSwapper:
    """A spaCy augmenter. The tokens stay as many, so that heads, entities and spans keep their places."""

    def __init__(
        self, lemmas: dict[str, list[str]], level: float, rate: float, grammar: Any, lexicons: list[str]
    ) -> None:
        if not 0 <= level <= 1 or not 0 <= rate <= 1:
            raise TwolevelError(f"level and rate must be from 0 to 1, not {level} and {rate}")
        for key, words in lemmas.items():
            if isinstance(words, str) or not all(isinstance(word, str) and word.split() == [word] for word in words):
                raise TwolevelError(f"lemmas must have a list of single words for {key!r}, not {words!r}")
        self._lemmas, self._level, self._rate = lemmas, level, rate
        self._grammar, self._lexicons = grammar, lexicons
        self._engines: dict[str | None, Engine] = {}

    def __call__(self, nlp: Language, example: Example) -> Iterator[Example]:
        swaps = {}
        if random.random() < self._level:
            if nlp.lang not in self._engines:
                self._engines[nlp.lang] = Engine.load(self._grammar or nlp.lang, lexicons=self._lexicons)
            generator = self._engines[nlp.lang].generator
            for token in example.reference:
                choices = self._choices(token)
                if (
                    choices
                    and random.random() < self._rate
                    and (swap := _fit(generator, token, random.choice(choices)))
                ):
                    swaps[token.i] = swap
        yield _swapped(nlp, example, swaps) if swaps else example

    def _choices(self, token: Token) -> list[str]:
        """By the word's lemma, its entity label or its part of speech. An entity is swapped only for its like."""
        if not token.pos_ or not token.has_morph() or not token.text[0].isalnum() or not token.text[-1].isalnum():
            return []
        if token.ent_type_:
            alone = token.ent_iob_ == "B" and (token.i + 1 == len(token.doc) or token.nbor().ent_iob_ != "I")
            return self._lemmas.get(token.ent_type_, []) if alone else []
        by_lemma = [] if token.lemma_ in UNIVERSAL_POS else self._lemmas.get(token.lemma_, [])
        return by_lemma or self._lemmas.get(token.pos_, [])


def _fit(generator: Generator, token: Token, lemma: str) -> _Swap | None:
    old = read_features(str(token.morph))
    wanted = changed(old, dict.fromkeys(_OF_THE_OLD_WORD, ""))
    forms = generator.forms(lemma, token.pos_, wanted, True)
    if not forms:
        return None
    actual = read_features(forms[0].category.feats)
    # What tells of the word itself is the new word's; the rest is annotated as the corpus has it.
    own = [*_OF_THE_OLD_WORD, *generator.conventions.words.incidental]
    marked = [name for name in own if name in old or name not in _OF_THE_OLD_WORD]
    features = changed(old, {name: actual.get(name, "") for name in marked})
    features |= {name: actual[name] for name in old if name in actual}
    features = changed(
        features, {"Degree": actual.get("Degree", "")} if token.pos_ == "ADJ" and "Degree" in old else {}
    )
    if features.get(NUMBER) != old.get(NUMBER) and not _nothing_agrees_with(token):
        return None
    text = forms[0].text
    if token.text.isupper() and len(token) > 1 and not token.lemma_.isupper():
        text = text.upper()
    elif token.text[0].isupper() and (token.is_sent_start or token.lemma_[:1].islower()):
        text = text[0].upper() + text[1:]
    return _Swap(text, lemma, features)


def _nothing_agrees_with(token: Token) -> bool:
    """Only then may a plural-only word stand in for a singular. Without a parse there is no telling."""
    dependents = [child for child in token.children if child.dep_ not in ("punct", "case", "cc", "advmod", "nmod:poss")]
    return token.dep_.partition(":")[0] in ("obl", "obj", "nmod") and not dependents


def _swapped(nlp: Language, example: Example, swaps: dict[int, _Swap]) -> Example:
    old = example.reference
    words = [swaps[token.i].text if token.i in swaps else token.text for token in old]
    new: Any = Doc(old.vocab, words=words, spaces=[bool(token.whitespace_) for token in old])
    columns: list[int | str] = ["POS", "TAG", "MORPH", "LEMMA", "ENT_IOB", "ENT_TYPE", "ENT_KB_ID", "ENT_ID"]
    columns += ["HEAD", "DEP"] if old.has_annotation("DEP") else ["SENT_START"]
    new.from_array(columns, old.to_array(columns))
    for index, swap in swaps.items():
        token = new[index]
        token.set_morph(swap.features)
        token.lemma_ = swap.lemma if token.lemma_ else ""
        token.ent_kb_id = token.ent_id = 0
    new.cats = dict(old.cats)
    for key, spans in old.spans.items():
        new.spans[key] = [
            Span(new, span.start, span.end, span.label, kb_id=span.kb_id, span_id=span.id) for span in spans
        ]
    same_tokens = [token.text for token in example.predicted] == [token.text for token in old]
    spaces = [bool(token.whitespace_) for token in old]
    return Example(Doc(nlp.vocab, words=words, spaces=spaces) if same_tokens else nlp.make_doc(new.text), new)
