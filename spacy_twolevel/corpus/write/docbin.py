"""DocBin. spaCy holds one whole in memory, so each shard makes its own, and they are joined from disk."""

import struct
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any

import srsly
from spacy.attrs import DEP, HEAD
from spacy.tokens import Doc, DocBin

from spacy_twolevel.corpus.annotation import Annotated
from spacy_twolevel.corpus.conllu import EMPTY, Sentence
from spacy_twolevel.corpus.read.passages import FIELDS_KEY
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.corpus.spacy_tools import SpacyTools
from spacy_twolevel.corpus.write.conllu import PLACEHOLDER
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.pipeline.doc_writer import make_doc, mark_sentences
from spacy_twolevel.pipeline.stored_cohorts import discard

_LENGTH = struct.Struct(">Q")
_SAME_IN_ALL = ("version", "attrs")
_LARGEST = 2**32 - 1
_TOKEN_BYTES = 8 * len(DocBin().attrs)
_CHUNK = 1 << 20
_BIN32, _ARRAY32, _MAP32 = 0xC6, 0xDD, 0xDF  # msgpack's headers, each before a 32-bit count.
_HEADER = struct.Struct(">BI")


def write(annotated: Annotated, settings: RunSettings, tools: SpacyTools) -> Iterator[Doc]:
    passage, doc = annotated.passage, _annotated_doc(annotated, settings, tools)
    if not settings.details:
        discard(doc)
    if passage.source:
        _copy_syntax(passage.source, doc)
    if passage.fields:
        try:
            srsly.msgpack_dumps(passage.fields)
        except (OverflowError, ValueError) as error:
            raise TwolevelError(f"a DocBin cannot hold these fields: {error}") from None
        doc.user_data[FIELDS_KEY] = passage.fields
    if settings.min_confidence and len(annotated.sentences) > 1:
        yield from _kept_sentences(annotated, doc)
    elif len(annotated.kept) == len(annotated.sentences):
        yield doc


def _annotated_doc(annotated: Annotated, settings: RunSettings, tools: SpacyTools) -> Doc:
    passage = annotated.passage
    if passage.source:
        passage.doc = Doc(tools.vocab, words=annotated.forms, spaces=passage.source.spaces)
        passage.doc[0].is_sent_start = True
    elif passage.doc is None:
        passage.doc = make_doc(tools.vocab, passage.text, annotated.batch, annotated.number)
    elif not annotated.has_own_sentences and len(passage.doc):
        openers = {0, *(annotated.doc_tokens[tokens.start].i for tokens in annotated.sentences[1:])}
        mark_sentences(passage.doc, [1 if index in openers else -1 for index in range(len(passage.doc))])
    if settings.overwrite:
        for token in passage.doc:
            token.lemma = token.pos = 0
            token.set_morph(None)
    tools.writer.write(passage.doc, annotated.batch, annotated.number)
    columns = annotated.doc_tokens, annotated.lemmas, annotated.pos, annotated.feats
    for token, lemma, pos, feats in zip(*columns, strict=True):
        token.lemma_, token.pos_ = lemma, pos
        token.set_morph(feats)
    return passage.doc


def _kept_sentences(annotated: Annotated, doc: Doc) -> Iterator[Doc]:
    """A Doc cannot have a sentence left out of its middle, so each gets its own."""
    starts = [0, *(annotated.doc_tokens[tokens.start].i for tokens in annotated.sentences[1:]), len(doc)]
    attributes = DocBin().attrs
    array = doc.to_array(attributes)  # Or each sentence would read the whole Doc.
    for index in annotated.kept:
        span = doc[starts[index] : starts[index + 1]]
        yield span.as_doc(copy_user_data=True, array_head=attributes, array=array)  # type: ignore[call-arg]


def _copy_syntax(sentence: Sentence, doc: Doc) -> None:
    words = sentence.words
    for token, word in zip(doc, words, strict=True):
        if word.xpos != EMPTY:
            token.tag_ = word.xpos
    indices = {word.id: index for index, word in enumerate(words)}
    if PLACEHOLDER in sentence.comments or not all(word.head == "0" or word.head in indices for word in words):
        return
    tree = doc.to_array([HEAD, DEP])
    for index, word in enumerate(words):
        tree.view("int64")[index, 0] = indices.get(word.head, index) - index
        tree[index, 1] = doc.vocab.strings.add("ROOT" if word.head == "0" else word.deprel)
    doc.from_array([HEAD, DEP], tree)  # type: ignore[arg-type]


def pack(docs: list[Doc]) -> bytes:
    """One shard's Docs, as they wait on disk."""
    content = DocBin(docs=docs, store_user_data=True).to_bytes()
    return _LENGTH.pack(len(content)) + content


def check_size(tokens: int) -> None:
    if tokens * _TOKEN_BYTES > _LARGEST:
        raise TwolevelError(
            f"a DocBin cannot hold more than {_LARGEST // _TOKEN_BYTES:,} tokens; "
            "annotate the corpus in parts, into a folder of .spacy files, or write another format"
        )


def join(shards: IO[bytes], output: IO[bytes], scratch: Path) -> None:
    """Write the packed shards as one DocBin, with only one of them in memory at a time."""
    empty = _fields(DocBin(store_user_data=True).to_bytes())
    counts = {name: 0 for name in empty if name not in _SAME_IN_ALL}
    with ExitStack() as stack:
        columns = {name: stack.enter_context(TemporaryFile(dir=scratch)) for name in counts}
        while length := shards.read(_LENGTH.size):
            fields = _fields(shards.read(*_LENGTH.unpack(length)))
            for name, column in columns.items():
                value = fields[name]
                counts[name] += len(value)
                column.write(value if isinstance(value, bytes) else _items(value))
        check_size(counts["tokens"] // _TOKEN_BYTES)
        compressor = zlib.compressobj()
        output.write(compressor.compress(_HEADER.pack(_MAP32, len(empty))))
        for name, value in empty.items():
            output.write(compressor.compress(srsly.msgpack_dumps(name)))
            if name in _SAME_IN_ALL:
                output.write(compressor.compress(srsly.msgpack_dumps(value)))
                continue
            output.write(
                compressor.compress(_HEADER.pack(_BIN32 if isinstance(value, bytes) else _ARRAY32, counts[name]))
            )
            columns[name].seek(0)
            while chunk := columns[name].read(_CHUNK):
                output.write(compressor.compress(chunk))
        output.write(compressor.flush())


def _fields(docbin: bytes) -> dict[str, Any]:
    return srsly.msgpack_loads(zlib.decompress(docbin))


def _items(values: list[Any]) -> bytes:
    """A msgpack array without its header, whose length depends on the number of items."""
    packed = srsly.msgpack_dumps(values)
    return packed[1 if len(values) < 2**4 else 3 if len(values) < 2**16 else 5 :]
