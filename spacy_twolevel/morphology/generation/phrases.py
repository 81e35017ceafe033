"""Inflects noun phrases and names, and takes them back to their base form."""

from itertools import islice, product
from typing import TYPE_CHECKING, Any

from spacy_twolevel.morphology.generation.conventions import Features, GenerationSettings
from spacy_twolevel.morphology.generation.features import NUMBER, PLACE, PLURAL, SINGULAR, changed, fits
from spacy_twolevel.morphology.generation.lexicon import Form
from spacy_twolevel.morphology.generation.phrase_structure import Constituent, Member, PhraseParser
from spacy_twolevel.morphology.generation.phrase_words import (
    NAME,
    POS,
    PhraseReader,
    PhraseWord,
    Writer,
    text_of,
    tokens_of,
)
from spacy_twolevel.morphology.generation.words import Words
from spacy_twolevel.runtime.categories import parse_features
from spacy_twolevel.text.characters import plain

if TYPE_CHECKING:
    from spacy_twolevel.morphology.engine import Engine

_MOST_VARIANTS = 12
_CLITIC = "Clitic"

_Replacements = list[tuple[PhraseWord, list[str]]]


class PhraseInflector:
    def __init__(self, engine: "Engine", conventions: GenerationSettings, words: Words, write: Writer) -> None:
        self._reader, self._words, self._write = PhraseReader(engine, conventions, write), words, write
        self._parser = PhraseParser(self._reader, conventions)
        self._phrases, self._base = conventions.phrases, conventions.words.base
        self._preferred = conventions.words.preferred

    def inflect(self, phrase: Any, wanted: Features) -> list[str]:
        """A string is expected to be in its base form, and a Span in whatever form its sentence has it."""
        text, words = text_of(phrase), self._reader.words(phrase)
        replacements: _Replacements = []
        for index, constituent in enumerate(self._parser.constituents(words, isinstance(phrase, str))):
            replacements += self._inflected(constituent, wanted | {_CLITIC: ""} if index else wanted, text.isupper())
        if not replacements:
            return [text] if words and fits(self._base | wanted, self._base) and wanted.get(NUMBER) != PLURAL else []
        texts = _joined(text, replacements)
        if wanted.get(NUMBER) == PLURAL and len(words) > 1 and words[0].text.lower() in self._phrases.singular_only:
            texts = [each[words[1].start :] for each in texts]
            return [text[: words[0].start] + _cased(each, words[0].text[0], False) for each in texts]
        return texts

    def base_form(self, phrase: Any) -> str:
        text, words = text_of(phrase), self._reader.words(phrase)
        replacements: _Replacements = []
        for constituent in self._parser.constituents(words, False):
            wanted = self._base | {_CLITIC: "", NUMBER: self._base_number(constituent, phrase, words)}
            head = constituent.members[0].reading.features
            for rewrite in self._preferred:  # What a case calls for goes with it: taloineen is talo.
                if fits(head, rewrite.then) and fits(changed(head, dict.fromkeys(rewrite.then, "")), rewrite.when):
                    wanted |= dict.fromkeys(rewrite.then, "")
            inflected = self._inflected(constituent, wanted, text.isupper())
            if all(forms for _, forms in inflected):
                replacements += [(word, [word.text] if word.text in forms else forms[:1]) for word, forms in inflected]
        return _joined(text, replacements)[0]

    def _base_number(self, constituent: Constituent, phrase: Any, words: list[PhraseWord]) -> str:
        """The plural stays in names, pronouns, and phrases that have no singular."""
        head = constituent.members[0].reading
        if head.features.get(NUMBER, PLURAL) != PLURAL or self._words.is_plural_name(head.lemma):
            return SINGULAR
        capitals = [word.text[0].isupper() for word in words]
        for first in tokens_of(phrase)[:1]:
            capitals[0] &= not first.is_sent_start or bool(first.ent_type_) or first.pos_ == NAME
        lemmas = [member.reading.lemma for member in constituent.members] + [word.text.lower() for word in words]
        numerals = [word for word in words if word.is_likeliest({POS: "NUM"})] * (not self._phrases.counted)
        numerals += [member.word for member in constituent.members[1:] if member.reading.pos == "NUM"]
        keeps = any(capitals) or numerals or head.pos == "PRON" or not set(lemmas).isdisjoint(self._phrases.plural)
        return PLURAL if keeps else SINGULAR

    def _inflected(self, constituent: Constituent, wanted: Features, upper: bool) -> _Replacements:
        head, *modifiers = constituent.members
        if PLACE in wanted:
            model = self._words.model(head.reading.lemma, head.reading.pos, True)
            wanted = self._words.with_local_case(head.reading.lemma, model.last_part + len(model.start), wanted)
        agreement = constituent.agreement | self._agreeing(wanted)
        if constituent.has_numeral:
            agreement.setdefault(NUMBER, SINGULAR)
        counted = self._phrases.counted if fits(agreement, self._base | {NUMBER: SINGULAR}) else {}
        forms = self._forms(head, wanted | agreement | (counted if head.counted else {}))
        if constituent.after_name:  # A person's name is singular, even if a town has it in the plural.
            forms = [form for form in forms if fits(_features(form), agreement)] or forms
        if forms and modifiers and not constituent.has_numeral:
            # The head may have had to take another number than was asked for: isot housut.
            taken = self._agreeing(_features(forms[0]))
            forms = [form for form in forms if self._agreeing(_features(form)) == taken]
            agreement |= taken
        replacements = [(head.word, _texts(head, forms, upper))]
        for member in modifiers:
            own = agreement | (counted if member.counted else {})
            if member.own_number:
                own[NUMBER] = member.reading.features.get(NUMBER, "")
            replacements.append((member.word, _texts(member, self._forms(member, own), upper) or [member.word.text]))
        return replacements

    def _agreeing(self, features: Features) -> Features:
        return {name: value for name, value in features.items() if name in self._phrases.agreement}

    def _forms(self, member: Member, changes: Features) -> list[Form]:
        features = changed(member.reading.features, {POS: "", "Style": ""})
        if any(name in changes for name in self._phrases.kept):
            features = changed(features, dict.fromkeys(self._phrases.kept, ""))
        return self._write(member.reading.lemma, member.reading.pos, changed(features, changes), True)


def _features(form: Form) -> Features:
    return parse_features(form.category.feats)


def _texts(member: Member, forms: list[Form], upper: bool) -> list[str]:
    written = member.word.text
    shouted = written.isupper() and not member.reading.lemma.isupper() and (upper or len(written) > 1)
    return list(dict.fromkeys(_cased(form.text, written, shouted) for form in forms))


def _cased(form: str, written: str, upper: bool) -> str:
    """The form with the capitals, dashes and apostrophes of the word as it was written."""
    if upper:
        return form.upper()
    pairs = zip(written, form, strict=False)
    letters = [old if plain(old).lower() == new.lower() or {old, new} == {"-", "–"} else new for old, new in pairs]
    cased = "".join(letters) + form[len(letters) :]
    return cased[:1].upper() + cased[1:] if written[:1].isupper() else cased


def _joined(text: str, replacements: _Replacements) -> list[str]:
    """The text with each choice of forms, those with the fewest unusual forms first."""
    replacements = sorted(replacements, key=lambda each: each[0].start)
    choices = islice(product(*(range(len(forms)) for _, forms in replacements)), 1_000)
    texts = []
    for choice in sorted(choices, key=sum)[:_MOST_VARIANTS]:
        pieces, end = [], 0
        for (word, forms), rank in zip(replacements, choice, strict=True):
            pieces += [text[end : word.start], forms[rank]]
            end = word.start + len(word.text)
        texts.append("".join(pieces) + text[end:])
    return texts
