"""Tells which part of a Doc `Span.as_doc` is copying, so that the copy gets the cohorts of that part alone.

spaCy copies all user data whole, and tells its values nothing. But just before that it slices the Doc's tensor, and
then it subtracts the span's offset from each key. So the key's offset and a view of the tensor stand watch. Where they
are gone, as in a Doc that was just loaded, the copy gets all the cohorts, and sheds the others' when it is first read.
"""

import weakref
from threading import get_ident
from typing import Any

import numpy
from spacy.tokens import Doc


class SliceWatch(int):
    """The 0 in the key of a Doc's cohorts."""

    def __new__(cls, doc: Doc) -> "SliceWatch":
        return super().__new__(cls, 0)

    def __init__(self, doc: Doc) -> None:
        self.doc = weakref.ref(doc)
        self.slices: dict[int, Any] = {}  # By thread, as are the spans.
        self.spans: dict[int, tuple[int, int]] = {}
        tensor: Any = doc.tensor
        if type(tensor) in (numpy.ndarray, _WatchedTensor):
            doc.tensor = watched = tensor.view(_WatchedTensor)
            watched.watch = self

    def __sub__(self, offset: int) -> int:
        doc, tokens = self.doc(), self.slices.pop(get_ident(), None)
        if doc is None or getattr(doc.tensor, "watch", None) is not self or not isinstance(tokens, slice):
            return -offset
        span = doc[tokens]
        if span.start_char != offset:
            return -offset
        self.spans[get_ident()] = span.start_char, span.end_char
        return 0

    def take_span(self) -> tuple[int, int] | None:
        """The offsets of what is being copied, if its key stayed 0."""
        return self.spans.pop(get_ident(), None)

    def __reduce__(self) -> tuple[Any, ...]:
        return int, (0,)


class _WatchedTensor(numpy.ndarray):
    watch: SliceWatch | None = None

    def __getitem__(self, index: Any) -> Any:
        if self.watch is not None:
            self.watch.slices[get_ident()] = index
        return self.view(numpy.ndarray)[index]

    def __array_wrap__(self, result: Any, *_: Any) -> Any:
        """What is computed from the tensor is plain."""
        return result if result.ndim else result[()]

    def __reduce_ex__(self, protocol: Any) -> Any:
        return self.view(numpy.ndarray).__reduce__()
