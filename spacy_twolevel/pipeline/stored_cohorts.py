"""How a `Doc` keeps its cohorts.

They are saved as plain data that needs no grammar to be read, so that they survive `DocBin` and worker processes: the
format version; each token's cohort as a record (see `parse_record`); for each token, as little-endian integers, its
character offset, the low 31 bits of its `orth` and where its probabilities start; and each reading's probability, as
little-endian floats in the order of the records. Until a Doc is saved, its words stand in place of their records.
Tokens are found by offset and `orth`, so a merged or split one has no cohort.
"""

import sys
from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import Any

import srsly
from spacy.tokens import Doc, Token

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.locks import ForkSafeLock
from spacy_twolevel.pipeline.slicing import SliceWatch
from spacy_twolevel.runtime.records import count_readings
from spacy_twolevel.tagger.decoder import Cohorts, RecordDecoder

FORMAT_VERSION = 2  # It differs from 1 only in that a record may have a standard spelling.
ORTH_MASK = 0x7FFFFFFF

# Shaped like the key of a token extension, so that spaCy shifts the offset when it joins Docs or cuts one out.
KEY: Any = ("._.", "twolevel", 0, None)

_GATHERING = ForkSafeLock()
_Entry = tuple[Cohorts, int, int, int]  # A token's number among some cohorts, its offset and its orth.


class DocCohorts:
    """The value under `KEY`. It is saved, pickled and indexed as the four items of the plain data."""

    __slots__ = ("cohorts", "is_sole", "offsets", "orths", "watch")

    def __init__(self, cohorts: Cohorts, offsets: Sequence[int], orths: Sequence[int]) -> None:
        self.cohorts, self.offsets, self.orths = cohorts, offsets, orths
        self.is_sole = False  # Whether the Doc is known to have no others, as it may after joining.
        self.watch: SliceWatch | None = None

    @classmethod
    def from_plain(cls, plain: Any) -> "DocCohorts":
        if plain[0] not in (1, FORMAT_VERSION):
            raise TwolevelError(
                f"the Doc's cohorts have format version {plain[0]}; upgrade spacy-twolevel to read them"
            )
        _, records, packed_places, packed_probabilities = plain
        places, probabilities = _swapped(array("i", packed_places)), _swapped(array("f", packed_probabilities))
        firsts = array("i", accumulate(map(count_readings, records), initial=0))
        return cls(Cohorts(RecordDecoder, records, firsts, probabilities), places[::3], places[1::3])

    @classmethod
    def from_entries(cls, entries: Sequence[_Entry]) -> "DocCohorts":
        decoders = {cohorts.decoder for cohorts, *_ in entries}
        decoder = decoders.pop() if len(decoders) == 1 else RecordDecoder
        words, firsts, probabilities = [], array("i", [0]), array("f")
        for cohorts, token, _, _ in entries:
            word = cohorts.words[token]
            words.append(word if cohorts.decoder is decoder else cohorts.decoder.records([word])[0])
            probabilities.extend(cohorts.shares(token))
            firsts.append(len(probabilities))
        offsets, orths = array("i", [entry[2] for entry in entries]), array("i", [entry[3] for entry in entries])
        return cls(Cohorts(decoder, words, firsts, probabilities), offsets, orths)

    def plain(self) -> tuple[int, list[str], bytes, bytes]:
        decoder, words, firsts, probabilities = self.cohorts
        places = array("i", [0]) * (3 * len(words))
        places[::3], places[1::3], places[2::3] = (
            array("i", column) for column in (self.offsets, self.orths, firsts[:-1])
        )
        packed = _swapped(places).tobytes(), _swapped(array("f", probabilities)).tobytes()
        return FORMAT_VERSION, decoder.records(words), *packed

    def entries(self, start: int, end: int, shift: int) -> Iterable[_Entry]:
        """Those of the tokens that start between two offsets, moved by `shift`."""
        tokens = range(bisect_left(self.offsets, start), bisect_left(self.offsets, end))
        return ((self.cohorts, token, self.offsets[token] + shift, self.orths[token]) for token in tokens)

    def __copy__(self) -> "DocCohorts":
        if self.watch is not None and (span := self.watch.take_span()):
            return DocCohorts.from_entries(list(self.entries(*span, -span[0])))
        return DocCohorts(self.cohorts, self.offsets, self.orths)

    def __deepcopy__(self, memo: Any) -> "DocCohorts":
        return DocCohorts(self.cohorts, self.offsets, self.orths)

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (self.plain(),)

    def __getitem__(self, index: Any) -> Any:
        return self.plain()[index]

    def __len__(self) -> int:
        return 4


def _pack_cohorts(value: Any, chain: Callable[[Any], Any] | None = None) -> Any:
    return value.plain() if isinstance(value, DocCohorts) else chain(value) if chain else value


srsly.msgpack_encoders.register("twolevel_cohorts", func=_pack_cohorts)


def _swapped(numbers: array) -> array:
    """To or from little-endian."""
    if sys.byteorder != "little":
        numbers.byteswap()
    return numbers


def _keys(doc: Doc) -> list[Any]:
    return [key for key in list(doc.user_data) if isinstance(key, tuple) and key[:2] == KEY[:2]]


def store(doc: Doc, cohorts: DocCohorts) -> None:
    discard(doc)
    cohorts.is_sole, cohorts.watch = True, SliceWatch(doc)
    key: Any = *KEY[:2], cohorts.watch, None
    doc.user_data[key] = cohorts


def discard(doc: Doc) -> None:
    for key in _keys(doc) if doc.user_data else ():
        doc.user_data.pop(key, None)


def find(token: Token) -> tuple[Cohorts, int] | None:
    """The cohorts that have the token's, and its number among them."""
    stored = token.doc.user_data.get(KEY)
    if not (type(stored) is DocCohorts and stored.is_sole) and (stored := _gather(token.doc)) is None:
        return None
    offsets, number, offset = stored.offsets, token.i, token.idx
    if number >= len(offsets) or offsets[number] != offset:
        number = bisect_left(offsets, offset)
        if number == len(offsets) or offsets[number] != offset:
            return None
    return (stored.cohorts, number) if stored.orths[number] == token.orth & ORTH_MASK else None


def _gather(doc: Doc) -> DocCohorts | None:
    """Make one value of all that a loaded, cut or joined Doc has, with no cohorts but its own tokens'."""
    with _GATHERING:
        parts = [(key[2], doc.user_data[key]) for key in _keys(doc)]
        if not parts:
            return None
        orths = {token.idx: token.orth & ORTH_MASK for token in doc}
        found: dict[int, _Entry] = {}
        # A part that was cut from a longer Doc may reach past its own tokens, so the later ones come over it.
        for shift, value in parts:
            part = value if isinstance(value, DocCohorts) else DocCohorts.from_plain(value)
            entries = part.entries(-shift, max(orths, default=0) + 1 - shift, int(shift))
            found.update({entry[2]: entry for entry in entries if orths.get(entry[2]) == entry[3]})
        gathered = DocCohorts.from_entries([found[offset] for offset in sorted(found)])
        store(doc, gathered)
        return gathered
