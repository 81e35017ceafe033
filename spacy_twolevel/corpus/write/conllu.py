# cython: boundscheck=False, wraparound=False
"""CoNLL-U: the input's own rows filled in, or new rows from which the text can be rebuilt."""

import unicodedata
from collections.abc import Iterator

import cython

from spacy_twolevel.corpus import misc
from spacy_twolevel.corpus.annotation import Annotated
from spacy_twolevel.corpus.conllu import EMPTY, Row, Sentence, has_lemma, have_features
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.corpus.write.lines import json_line, one_line

PLACEHOLDER = "# syntax = placeholder"

_NUMBERS = cython.declare(list, [str(number) for number in range(500)])


def write(annotated: Annotated, settings: RunSettings) -> Iterator[str]:
    source = annotated.passage.source
    if source:
        sentences = [str(_filled(source, annotated, settings)) for _ in annotated.kept]
    else:
        sentences = _new_sentences(annotated, settings)
    yield unicodedata.normalize("NFC", "".join(sentences))


def comments(annotated: Annotated, sentence: int) -> list[str]:
    passage, tokens = annotated.passage, annotated.sentences[sentence]
    if passage.source:
        return passage.source.comments
    end = annotated.starts[tokens.stop - 1] + len(annotated.forms[tokens.stop - 1])
    text = one_line(passage.text[annotated.starts[tokens.start] : end])
    heading = list(passage.heading) if sentence == annotated.kept[0] else []
    if passage.fields and sentence == annotated.kept[0]:
        identifier = "_".join(str(passage.fields.get("id", "")).replace("\0", " ").split())
        heading = [
            f"# newdoc id = {identifier}" if identifier else "# newdoc",
            f"# fields = {json_line(passage.fields)}",
        ]
    return [*heading, f"# sent_id = {passage.number}.{sentence + 1}", f"# text = {text}"]


def _filled(sentence: Sentence, annotated: Annotated, settings: RunSettings) -> Sentence:
    rows = sentence.words
    for token, (row, has_features) in enumerate(zip(rows, have_features(rows), strict=True)):
        if settings.overwrite or not has_features:
            row.feats = annotated.feats[token] or EMPTY
        if settings.overwrite or not has_lemma(row):
            row.lemma = one_line(annotated.lemmas[token]) or EMPTY
        if settings.overwrite or row.upos == EMPTY:
            row.upos = annotated.pos[token] or (EMPTY if token in annotated.blank else "X")
        if settings.overwrite and row.misc != EMPTY:
            for name in misc.ATTRIBUTES:
                row.set(name, None)
        _add_details(row, annotated, token, settings)
    return sentence


def _add_details(row: Row, annotated: Annotated, token: int, settings: RunSettings) -> Row:
    if "confidence" in settings.details:
        row.set(misc.CONFIDENCE, f"{annotated.confidences[token]:g}")
    cohort = annotated.cohort(token) if settings.needs_readings else []
    if "deep" in settings.details:
        row.set(misc.DEEP, misc.escape(cohort[0].deep) if cohort else None)
    if "cohort" in settings.details:
        row.set(misc.COHORT, misc.encode_cohort(cohort))
    return row


def _new_sentences(annotated: Annotated, settings: RunSettings) -> list[str]:
    """Most of a run's time would go here, so a row is made with no more objects than its line."""
    forms: list = annotated.forms
    lemmas: list = annotated.lemmas
    parts_of_speech: list = annotated.pos
    features: list = annotated.feats
    multiwords: set = set(annotated.batch.multiword_starts(annotated.number))
    norms: dict = annotated.batch.norms(annotated.number) if multiwords else {}
    spacings: list = _spacings(annotated)
    has_details: cython.bint = bool(settings.details)
    lines: list = []
    token: cython.Py_ssize_t
    for sentence in annotated.kept:
        first: cython.Py_ssize_t = annotated.sentences[sentence].start
        syntax, remarks = _syntax(annotated, annotated.sentences[sentence], settings)
        lines.append("\n".join([*comments(annotated, sentence), *remarks, ""]))
        for token in range(first, annotated.sentences[sentence].stop):
            number: str = _NUMBERS[token - first + 1] if token - first < 499 else str(token - first + 1)
            form: str = _cell(forms[token])
            lemma: str = _cell(lemmas[token])
            pos: str = parts_of_speech[token] or (EMPTY if token in annotated.blank else "X")
            feats: str = features[token] or EMPTY
            attributes: str = spacings[token]
            if multiwords and token in multiwords:
                spacing = attributes.removesuffix(misc.NO_SPACE) + spacings[token + 1].removeprefix(EMPTY)
                row = Row(
                    f"{number}-{token - first + 2}", form + _cell(forms[token + 1]), misc=spacing.strip("|") or EMPTY
                )
                lines.append(f"{row}\n")
                form, attributes, spacings[token + 1] = _in_case_of(form, norms.get(token, form)), EMPTY, EMPTY
            if has_details:
                attributes = _add_details(Row(number, form, misc=attributes), annotated, token, settings).misc
            xpos: str = syntax[2 * (token - first)]
            tree: str = syntax[2 * (token - first) + 1]
            lines.append(f"{number}\t{form}\t{lemma}\t{pos}\t{xpos}\t{feats}\t{tree}\t_\t{attributes}\n")
        lines.append("\n")
    return lines


@cython.cfunc
def _cell(text: str) -> str:
    for character in text:
        if character <= " " or (character >= "\x85" and character.isspace()):
            return one_line(text) or EMPTY
    return text or EMPTY


def _in_case_of(piece: str, word: str) -> str:
    return word.upper() if piece.isupper() else word.capitalize() if piece[0].isupper() else word


def _spacings(annotated: Annotated) -> list[str]:
    """For each token, the MISC attributes that say what white space is around it."""
    text: str = annotated.passage.text
    forms: list = annotated.forms
    starts: list = [*annotated.starts, len(text)]
    last: cython.Py_ssize_t = (
        annotated.sentences[annotated.kept[len(annotated.kept) - 1]].stop - 1 if annotated.kept else -1
    )
    token: cython.Py_ssize_t
    form: str
    for token in range(len(forms)):  # A Doc's word may have white space in it.
        form = forms[token]
        if form[0].isspace():
            starts[token] += len(form) - len(form.lstrip())
    spacings: list = []
    for token in range(len(forms)):
        form = forms[token]
        end: cython.Py_ssize_t = starts[token]
        end += len(form.strip())
        gap: cython.Py_ssize_t = starts[token + 1]
        gap -= end
        if token and gap == 1 and text[end] == " ":
            spacings.append(EMPTY)
        elif token and not gap and token != last:
            spacings.append(misc.NO_SPACE)
        else:
            spacings.append(misc.spacing("" if token else text[: starts[0]], text[end : end + gap], token == last))
    return spacings


def _syntax(annotated: Annotated, tokens: range, settings: RunSettings) -> tuple[list[str], list[str]]:
    """For each token its XPOS, and then its HEAD and DEPREL; and the comments that go with those."""
    words = annotated.doc_tokens[tokens.start : tokens.stop] if annotated.has_own_sentences else []
    syntax: list = [EMPTY, "_\t_"] * len(tokens)
    index: cython.Py_ssize_t
    for index, word in enumerate(words):
        syntax[2 * index] = "_".join(word.tag_.split()) or EMPTY
    if words and all(word.dep for word in words):
        numbers = {word.i: number for number, word in enumerate(words, 1)}
        for index, word in enumerate(words):
            head = 0 if word.head.i == word.i else numbers.get(word.head.i, 0)
            syntax[2 * index + 1] = f"{head}\t{'_'.join(word.dep_.split()) if head else 'root'}"
        return syntax, []
    if not settings.placeholder_tree:
        return syntax, []
    # UD's validator looks at no morphology until it has a tree.
    parts_of_speech: list = annotated.pos[tokens.start : tokens.stop]
    root: cython.Py_ssize_t = 0
    while root < len(parts_of_speech) and parts_of_speech[root] == "PUNCT":
        root += 1
    root %= len(parts_of_speech)
    mark, dependent = f"{root + 1}\tpunct", f"{root + 1}\tdep"
    for index in range(len(parts_of_speech)):
        pos: str = parts_of_speech[index]
        syntax[2 * index + 1] = "0\troot" if index == root else mark if pos == "PUNCT" else dependent
    return syntax, [PLACEHOLDER]
