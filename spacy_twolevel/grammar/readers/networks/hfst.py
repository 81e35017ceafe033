"""HFST's files: a header, and then a transducer in the format of OpenFst, foma or HFST's optimized lookup."""

import struct
from collections.abc import Iterator
from typing import Any

from spacy_twolevel.automata.flags import parse_flag
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.readers.networks.network import Network
from spacy_twolevel.grammar.readers.networks.texts import read_foma

_NO_SYMBOL, _NO_TARGET, _IN_ARC_TABLE = 0xFFFF, 0xFFFFFFFF, 1 << 31


class _Bytes:
    def __init__(self, content: bytes) -> None:
        self.content, self.offset = content, 0

    def take(self, size: int) -> bytes:
        if not 0 <= size <= len(self.content) - self.offset:
            raise EOFError("it ends too soon")
        self.offset += size
        return self.content[self.offset - size : self.offset]

    def until(self, end: bytes) -> str:
        return self.take(self.content.index(end, self.offset) + len(end) - self.offset).decode()

    def numbers(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack(layout, self.take(struct.calcsize(layout)))

    def rows(self, layout: str, count: int) -> Iterator[tuple[Any, ...]]:
        return struct.iter_unpack(layout, self.take(count * struct.calcsize(layout)))

    def string(self) -> str:
        return self.take(self.numbers("<i")[0]).decode()


def read_hfst(content: bytes, network: Network) -> None:
    source = _Bytes(content)
    while source.offset < len(content) or not source.offset:
        header = {"type": "HFST_OL"}  # The oldest files have none.
        if content.startswith(b"HFST\0", source.offset):
            fields = source.take(source.numbers("<5xHx")[0]).decode(errors="replace").split("\0")
            header = dict(zip(fields[::2], fields[1::2], strict=False))
        kind = header["type"]
        if kind.endswith("OPENFST"):
            _read_openfst(source, network)
        elif kind.startswith("HFST_OL"):
            _read_optimized(source, network)
        elif kind == "FOMA":
            read_foma(source.until(b"##end##\n"), network)
        else:
            cause = f"HFST's format {kind} is not read; convert it with `hfst-fst2fst -t FILE -o words.hfst`"
            raise TwolevelError(cause, network.position)


def _read_openfst(source: _Bytes, network: Network) -> None:
    _, kind, _ = source.take(4), source.string(), source.string()
    _, parts, _, start, state_count, _ = source.numbers("<iiQqqq")
    if kind != "vector":
        raise ValueError(f"it is of OpenFst's type {kind}")
    symbols: dict[int, str] = {}
    for _ in range((parts & 3).bit_count()):
        source.take(4), source.string()
        for _ in range(source.numbers("<qq")[1]):
            symbol = source.string()
            symbols[source.numbers("<q")[0]] = symbol
    network.begin(start, list(symbols.values()))
    for state in range(state_count):
        final_weight, arc_count = source.numbers("<fq")
        network.add_final(state, final_weight)
        for upper, lower, weight, target in source.rows("<iifi", arc_count):
            network.add_arc(state, symbols[upper], symbols[lower], weight, target)


def _read_optimized(source: _Bytes, network: Network) -> None:
    """A state stands in the table of arcs, just before its own. One with many arcs is reached through an index."""
    _, symbol_count, index_size, arc_count, _, _, weighted = source.numbers("<HHIIIII32x")
    symbols = [source.until(b"\0")[:-1] for _ in range(symbol_count)]
    symbols[0] = ""
    index = list(source.rows("<HI", index_size))
    arcs = list(source.rows("<HHIf" if weighted else "<HHI", arc_count))
    first_arcs: dict[int, int] = {}
    for place, (symbol, target) in enumerate(index):
        if symbol != _NO_SYMBOL:
            state = place - 1 - symbol
            first_arcs[state] = min(first_arcs.get(state, arc_count), target - _IN_ARC_TABLE)
    network.begin(0, [symbol for symbol in symbols if not parse_flag(symbol)])
    queue, seen = [0], {0}
    for state in queue:
        if state < _IN_ARC_TABLE:
            place, (symbol, target) = first_arcs.get(state, arc_count), index[state]
            if symbol == _NO_SYMBOL and target != _NO_TARGET:
                network.add_final(state, struct.unpack("<f", struct.pack("<I", target))[0] if weighted else 0.0)
        else:
            place, (symbol, _, target, *weight) = state - _IN_ARC_TABLE + 1, arcs[state - _IN_ARC_TABLE]
            if symbol == _NO_SYMBOL and target == 1:
                network.add_final(state, sum(weight))
        while place < arc_count and arcs[place][0] != _NO_SYMBOL:
            upper, lower, target, *weight = arcs[place]
            network.add_arc(state, symbols[upper], symbols[lower], sum(weight), target)
            place += 1
            if target not in seen:
                seen.add(target)
                queue.append(target)
