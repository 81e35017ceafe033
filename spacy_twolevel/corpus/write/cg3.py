"""The stream of cohorts that Constraint Grammar's `vislcg3` reads."""

import re
from collections.abc import Iterator

from spacy_twolevel.corpus.annotation import Annotated
from spacy_twolevel.corpus.misc import escape
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.corpus.write.lines import one_line
from spacy_twolevel.corpus.write.remarks import comments
from spacy_twolevel.runtime.reading import Reading

# A quotation mark ends a form only before a space, and a lemma in angle brackets would be taken for a word.
_SPECIAL = re.compile(r'\\|"(?= )|^<(?=.*>$)')


def write(annotated: Annotated, settings: RunSettings) -> Iterator[str]:
    for sentence in annotated.kept:
        lines = list(comments(annotated, sentence))
        for token in annotated.sentences[sentence]:
            lines.append(f'"<{_quote(annotated.forms[token])}>"')
            lines += _readings(annotated, token, settings)
        yield "\n".join([*lines, "\n"])


def _readings(annotated: Annotated, token: int, settings: RunSettings) -> list[str]:
    form, cohort, blank = annotated.forms[token], annotated.cohort(token), token in annotated.blank
    chosen = cohort[0] if cohort else None
    lines = []
    if not blank or annotated.lemmas[token]:
        sureness = [f"<Conf:{annotated.confidences[token]:g}>"] if "confidence" in settings.details else []
        tags = [*_details(chosen, settings), "<chosen>", *sureness]
        lines.append(_line(annotated.lemmas[token] or form, annotated.pos[token], annotated.feats[token] or "", tags))
    if "cohort" in settings.details:
        for reading in cohort:
            if reading is not chosen or blank:
                lemma = reading.marked_lemma if settings.mark_compounds else reading.lemma
                lines.append(_line(lemma, reading.pos, reading.feats, _details(reading, settings)))
    return lines or [_line(form, "", "", [])]


def _details(reading: Reading | None, settings: RunSettings) -> list[str]:
    if not reading:
        return []
    deep = [f"<Deep:{escape(reading.deep)}>"] if "deep" in settings.details else []
    return [*deep, f"<W:{reading.weight:.2f}>", *(["<guessed>"] if reading.guessed else [])]


def _line(lemma: str, pos: str, feats: str, tags: list[str]) -> str:
    return " ".join([f'\t"{_quote(lemma)}"', pos or "?", *feats.replace("|", " ").split(), *tags])


def _quote(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", one_line(text))
