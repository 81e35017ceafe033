"""CoNLL-U: the input's own rows filled in, or new rows from which the text can be rebuilt."""

import json
import re
import unicodedata
from collections.abc import Iterator

from spacy_twolevel.corpus import misc
from spacy_twolevel.corpus.annotation import Annotated, AnnotatedWord
from spacy_twolevel.corpus.conllu import EMPTY, Row, Sentence
from spacy_twolevel.corpus.read.gold import has_lemma, have_features
from spacy_twolevel.corpus.read.passages import Passage
from spacy_twolevel.corpus.settings import RunSettings

PLACEHOLDER = "# syntax = placeholder"
_LINE_BREAKS = re.compile("[\x85\u2028\u2029]")


def write(annotated: Annotated, settings: RunSettings) -> Iterator[str]:
    for sentence, words in frames(annotated, settings):
        rows = sentence.words
        for row, word, has_features in zip(rows, words, have_features(rows), strict=True):
            if settings.overwrite or not has_features:
                row.feats = word.feats or EMPTY
            _fill(row, word, settings)
        if not annotated.passage.source:
            _add_syntax(sentence, words, settings)
        yield unicodedata.normalize("NFC", str(sentence))


def frames(annotated: Annotated, settings: RunSettings) -> Iterator[tuple[Sentence, list[AnnotatedWord]]]:
    """Each kept sentence with its comments, forms and spaces, beside its words."""
    passage, sentences, kept = annotated
    if passage.source:
        if kept:
            yield passage.source, sentences[0]
        return
    text = passage.text
    for index in kept:
        words = sentences[index]
        starts = [_start(word) for word in words]
        starts.append(_start(sentences[index + 1][0]) if index + 1 < len(sentences) else len(text))
        rows, spelled = [], []
        for number, word in enumerate(words, 1):
            row = Row(str(number), one_line(word.text))
            before = text[: starts[0]] if index == 0 and number == 1 else ""
            after = text[starts[number - 1] + len(word.text.strip()) : starts[number]]
            if before or after != " ":
                misc.mark_spaces(row, before, after, last=index == kept[-1] and number == len(words))
            rows.append(row)
            spelled.append(row.form + " " if after else row.form)
        comments = _heading(passage) if index == kept[0] else []
        comments += [f"# sent_id = {passage.number}.{index + 1}", f"# text = {''.join(spelled).rstrip()}"]
        yield Sentence(comments, rows), words


def one_line(text: str) -> str:
    return " ".join(text.split())


def json_line(value: object) -> str:
    """JSON with none of the characters that some programs take for the end of a line."""
    return _LINE_BREAKS.sub(lambda match: f"\\u{ord(match[0]):04x}", json.dumps(value, ensure_ascii=False))


def _start(word: AnnotatedWord) -> int:
    return word.token.idx + len(word.text) - len(word.text.lstrip())


def _heading(passage: Passage) -> list[str]:
    if not passage.fields:
        return list(passage.heading)
    identifier = "_".join(str(passage.fields.get("id", "")).replace("\0", " ").split())
    return [f"# newdoc id = {identifier}" if identifier else "# newdoc", f"# fields = {json_line(passage.fields)}"]


def _fill(row: Row, word: AnnotatedWord, settings: RunSettings) -> None:
    token = word.token
    if settings.overwrite or not has_lemma(row):
        row.lemma = one_line(token.lemma_) or EMPTY
    if settings.overwrite or row.upos == EMPTY:
        row.upos = token.pos_ or (EMPTY if word.blank else "X")
    if settings.overwrite and row.misc != EMPTY:
        for name in misc.ATTRIBUTES:
            row.set(name, None)
    if "confidence" in settings.details:
        row.set(misc.CONFIDENCE, f"{word.confidence:g}")
    cohort = word.cohort if settings.needs_readings else []
    if "deep" in settings.details:
        row.set(misc.DEEP, misc.escape(cohort[0].deep) if cohort else None)
    if "cohort" in settings.details:
        row.set(misc.COHORT, misc.encode_cohort(cohort))


def _add_syntax(sentence: Sentence, words: list[AnnotatedWord], settings: RunSettings) -> None:
    for row, word in zip(sentence.rows, words, strict=True):
        if word.token.tag:
            row.xpos = "_".join(word.token.tag_.split()) or EMPTY
    if all(word.token.dep for word in words):
        numbers = {word.token.i: row.id for row, word in zip(sentence.rows, words, strict=True)}
        for row, word in zip(sentence.rows, words, strict=True):
            head = word.token.head.i
            row.head = "0" if head == word.token.i else numbers.get(head, "0")
            row.deprel = "root" if row.head == "0" else "_".join(word.token.dep_.split())
    elif settings.placeholder_tree:
        # UD's validator looks at no morphology until it has a tree.
        sentence.comments.append(PLACEHOLDER)
        root = next((row for row in sentence.rows if row.upos != "PUNCT"), sentence.rows[0])
        for row in sentence.rows:
            row.head, row.deprel = root.id, "punct" if row.upos == "PUNCT" else "dep"
        root.head, root.deprel = "0", "root"
