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
from spacy_twolevel.corpus.write.conllu import PLACEHOLDER
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.pipeline.annotations import KEY

_LENGTH = struct.Struct(">Q")
_SAME_IN_ALL = ("version", "attrs")
_LARGEST = 2**32 - 1
_TOKEN_BYTES = 8 * len(DocBin().attrs)
_CHUNK = 1 << 20
_BIN32, _ARRAY32, _MAP32 = 0xC6, 0xDD, 0xDF  # msgpack's headers, each before a 32-bit count.
_HEADER = struct.Struct(">BI")


def write(annotated: Annotated, settings: RunSettings) -> Iterator[Doc]:
    passage, sentences, kept = annotated
    if len(kept) < len(sentences):
        return
    doc = passage.doc
    if not settings.details:
        doc.user_data.pop(KEY, None)
    if passage.source:
        _copy_syntax(passage.source, doc)
    if passage.fields:
        try:
            srsly.msgpack_dumps(passage.fields)
        except (OverflowError, ValueError) as error:
            raise TwolevelError(f"a DocBin cannot hold these fields: {error}") from None
        doc.user_data[FIELDS_KEY] = passage.fields
    yield doc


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
