"""The stream of cohorts that Constraint Grammar's `vislcg3` reads."""

import re
from collections.abc import Iterator

from spacy_twolevel.corpus.annotation import Annotated, AnnotatedWord
from spacy_twolevel.corpus.misc import escape
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.corpus.write.conllu import frames, one_line
from spacy_twolevel.runtime.reading import Reading

# A quotation mark ends a form only before a space, and a lemma in angle brackets would be taken for a word.
_SPECIAL = re.compile(r'\\|"(?= )|^<(?=.*>$)')


def write(annotated: Annotated, settings: RunSettings) -> Iterator[str]:
    for sentence, words in frames(annotated, settings):
        lines = list(sentence.comments)
        for word in words:
            lines.append(f'"<{_quote(word.text)}>"')
            lines += _readings(word, settings)
        yield "\n".join([*lines, "\n"])


def _readings(word: AnnotatedWord, settings: RunSettings) -> list[str]:
    token = word.token
    cohort = word.cohort
    chosen = cohort[0] if cohort else None
    lines = []
    if not word.blank or token.lemma:
        marks = ["<chosen>", *([f"<Conf:{word.confidence:g}>"] if "confidence" in settings.details else [])]
        lines.append(_line(token.lemma_ or word.text, token.pos_, word.feats, [*_details(chosen, settings), *marks]))
    if "cohort" in settings.details:
        for reading in cohort:
            if reading is not chosen or word.blank:
                lemma = reading.marked_lemma if settings.mark_compounds else reading.lemma
                lines.append(_line(lemma, reading.pos, reading.feats, _details(reading, settings)))
    return lines or [_line(word.text, "", "", [])]


def _details(reading: Reading | None, settings: RunSettings) -> list[str]:
    if not reading:
        return []
    deep = [f"<Deep:{escape(reading.deep)}>"] if "deep" in settings.details else []
    return [*deep, f"<W:{reading.weight:.2f}>", *(["<guessed>"] if reading.guessed else [])]


def _line(lemma: str, pos: str, feats: str, tags: list[str]) -> str:
    return " ".join([f'\t"{_quote(lemma)}"', pos or "?", *feats.replace("|", " ").split(), *tags])


def _quote(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", one_line(text))
