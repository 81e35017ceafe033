"""Parses a record into a passage: the text or the tokens to annotate, and what must be carried past the tagger."""

import json
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from spacy_twolevel import limits
from spacy_twolevel.corpus.conllu import EMPTY, Sentence, has_lemma, have_features, parse_sentence, sort_features
from spacy_twolevel.corpus.read.records import Record
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.settings import UNIVERSAL_POS
from spacy_twolevel.tagger.chooser.evidence import Evidence

OUR_FIELD = "twolevel"
"""The one field that we add to a JSON record."""
FIELDS_KEY = "fields"
"""Where a Doc's user data has the other fields of its JSON record."""

_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass
class Passage:
    text: str
    number: int = 0
    """The record's number in the run, from which sentences get their identifiers."""
    heading: tuple[str, ...] = ()
    fields: dict[str, Any] = field(default_factory=dict)
    source: Sentence | None = None
    """The CoNLL-U sentence that gives the tokens."""
    doc: Any = None
    """The spaCy Doc that gives the tokens."""

    @classmethod
    def of_sentence(cls, sentence: Sentence, number: int = 0) -> "Passage":
        text = "".join([word.form + " " * space for word, space in zip(sentence.words, sentence.spaces, strict=True)])
        identifier = sentence.comment("sent_id")
        return cls(text, number, fields={"sent_id": identifier} if identifier else {}, source=sentence)


def parse_record(record: Record, number: int, text_field: str, vocab: Callable[[], Any]) -> Passage:
    if record.fault:
        raise record.fault
    if isinstance(record.content, bytes):
        from spacy_twolevel.corpus.read.docbin import read_docbin

        (doc,) = read_docbin(record.content, vocab(), record.position)
        return Passage(doc.text, number, record.heading, _stored_fields(doc), doc=doc)
    if record.format == "conllu":
        limits.RECORD_LENGTH.check(len(record.content), "the sentence", record.position)
        return Passage.of_sentence(parse_sentence(record.content, record.position), number)
    text = record.content
    fields: dict[str, Any] = {}
    if record.format == "jsonl":
        text, fields = _parse_json(record.content, text_field, record.position)
    limits.RECORD_LENGTH.check(len(text), "the text", record.position)
    return Passage(text, number, record.heading, fields)


def labels_of(sentence: Sentence) -> list[Evidence]:
    """The lemma, part of speech and features that each word has, as far as they are well formed."""
    words = sentence.words
    return [
        Evidence(
            word.lemma * has_lemma(word),
            word.upos * (word.upos in UNIVERSAL_POS),
            sort_features(word.feats) if given and _well_formed(word.feats) else "",
        )
        for word, given in zip(words, have_features(words), strict=True)
    ]


def _well_formed(feats: str) -> bool:
    return feats == EMPTY or all(feature.count("=") == 1 for feature in feats.split("|"))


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


def _stored_fields(doc: Any) -> dict[str, Any]:
    fields = doc.user_data.get(FIELDS_KEY)
    return json.loads(json.dumps(fields, skipkeys=True, default=str)) if isinstance(fields, dict) else {}
