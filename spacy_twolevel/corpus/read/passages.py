"""Parses a record into a Doc, with what must be carried past the pipeline beside it."""

import json
import re
import unicodedata
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from spacy.attrs import SENT_START
from spacy.tokens import Doc, DocBin

from spacy_twolevel import limits
from spacy_twolevel.corpus.conllu import Sentence, parse_sentence
from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.corpus.read.gold import copy_morphology, read_docbin, words_doc
from spacy_twolevel.corpus.read.records import Record
from spacy_twolevel.corpus.running_text import cut_text
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.errors import Position, TwolevelError

OUR_FIELD = "twolevel"
"""The one field that we add to a JSON record."""
FIELDS_KEY = "fields"
"""Where a Doc's user data has the other fields of its JSON record."""

_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass
class Passage:
    doc: Doc
    number: int
    """The record's number in the run, from which sentences get their identifiers."""
    heading: tuple[str, ...] = ()
    fields: dict[str, Any] = field(default_factory=dict)
    source: Sentence | None = None
    """The CoNLL-U sentence whose words the Doc has."""
    raw: str | None = None

    @property
    def text(self) -> str:
        """A Doc puts its text together anew each time, token by token."""
        return self.doc.text if self.raw is None else self.raw


def parse_record(record: Record, number: int, pipeline: Pipeline, settings: RunSettings) -> Passage:
    if record.fault:
        raise record.fault
    if isinstance(record.content, bytes):
        (doc,) = read_docbin(record.content, pipeline.vocab, record.position)
        if settings.overwrite:
            for token in doc:
                token.lemma = token.pos = 0
                token.set_morph(None)  # type: ignore[attr-defined]
        return Passage(doc, number, record.heading, _stored_fields(doc))
    if record.format == "conllu":
        limits.RECORD_LENGTH.check(len(record.content), "the sentence", record.position)
        sentence = parse_sentence(record.content, record.position)
        doc = words_doc(sentence, pipeline.vocab)
        if not settings.overwrite:
            copy_morphology(sentence, doc)
        identifier = sentence.comment("sent_id")
        return Passage(doc, number, fields={"sent_id": identifier} if identifier else {}, source=sentence)
    text = record.content
    fields: dict[str, Any] = {}
    if record.format == "jsonl":
        text, fields = _parse_json(record.content, settings.text_field, record.position)
    limits.RECORD_LENGTH.check(len(text), "the text", record.position)
    doc = cut_text(text, pipeline.tokenizer, settings.lines)
    return Passage(doc, number, record.heading, fields, raw=text)


def by_sentence(passage: Passage) -> list[Passage]:
    """A passage for each sentence, with a Doc of its own."""
    doc = passage.doc
    starts = [index for index, start in enumerate(doc.to_array(SENT_START).tolist()) if index and start == 1]
    if not starts:
        return [passage]
    attributes = DocBin().attrs
    array = doc.to_array(attributes)  # Or each sentence would read the whole Doc.
    spans = (doc[start:end] for start, end in pairwise([0, *starts, len(doc)]))
    docs = (span.as_doc(copy_user_data=True, array_head=attributes, array=array) for span in spans)  # type: ignore[call-arg]
    return [replace(passage, doc=part, raw=None) for part in docs]


def _parse_json(line: str, text_field: str, position: Position) -> tuple[str, dict[str, Any]]:
    try:
        fields = json.loads(line)
    except json.JSONDecodeError as error:
        excerpt = line[max(error.pos - 20, 0) : error.pos + 20]
        hint = "; JSON Lines has one whole object on each line" * (line.strip() in ("[", "{"))
        raise TwolevelError(
            f"not JSON: {error.msg}: {excerpt!r}{hint}", position._replace(column=error.colno)
        ) from None
    except (ValueError, RecursionError):
        raise TwolevelError("the JSON is nested too deeply, or has a number that is too long", position) from None
    if not isinstance(fields, dict):
        raise TwolevelError(f"expected a JSON object on each line, found {line.strip()[:40]!r}", position)
    if text_field not in fields:
        found = ", ".join(map(repr, list(fields)[:10])) or "none"
        raise TwolevelError(f"no field {text_field!r} (found: {found}); name the text's with --text-field", position)
    text = fields.pop(text_field)
    if not isinstance(text, str):
        raise TwolevelError(f"the field {text_field!r} is not text: {json.dumps(text)[:40]}", position)
    fields.pop(OUR_FIELD, None)
    limits.NESTING.check(_depth(fields), "the record", position)  # Writing takes more stack than reading.
    if "\\u" in line and ("\0" in text or _SURROGATE.search(json.dumps([text, fields], ensure_ascii=False))):
        raise TwolevelError("a \\u escape gives NUL or half of a surrogate pair", position)
    return unicodedata.normalize("NFC", text), fields


def _depth(fields: dict[str, Any]) -> int:
    depth = 0
    level: list[Any] = [fields]
    while level:
        items = (item for nest in level for item in (nest.values() if isinstance(nest, dict) else nest))
        depth, level = depth + 1, [item for item in items if isinstance(item, dict | list)]
    return depth


def _stored_fields(doc: Doc) -> dict[str, Any]:
    fields = doc.user_data.get(FIELDS_KEY)
    return json.loads(json.dumps(fields, skipkeys=True, default=str)) if isinstance(fields, dict) else {}
