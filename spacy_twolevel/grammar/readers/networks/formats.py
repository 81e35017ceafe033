"""Tells compiled transducers apart by their first bytes, and says what to do about those that are not read."""

import struct
import zlib
from pathlib import Path
from typing import TYPE_CHECKING

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.text.decoding import read_bytes

if TYPE_CHECKING:
    from spacy_twolevel.grammar.readers.networks.network import Network

NETWORK_SUFFIXES = (".hfst", ".hfstol", ".ohfst", ".fomabin", ".fsm", ".att.gz")

_GZIP, _HFST, _FOMA = b"\x1f\x8b", b"HFST\0", b"##foma-net"
_LARGEST = 2_000_000_000
_LT_PRINT = "`lt-print -H words.bin > words.att`, and name words.att"
_UNREAD = {
    ".dix": f"lttoolbox's dictionaries are not read; run `lt-comp lr FILE.dix words.bin` and {_LT_PRINT}",
    ".metadix": f"lttoolbox's dictionaries are not read; build the package, run {_LT_PRINT}",
    ".zhfst": "a speller's archive has no analyses; name the language's analyser, or its checkout",
    ".pmhfst": "pmatch tokenizers are not read; name an analyser, such as analyser-gt-desc.hfstol",
    ".sfst": "SFST's files are not read; run `fst-print FILE > words.att`, and name words.att",
}


def refuse_unread(path: Path) -> None:
    if cause := _UNREAD.get(path.suffix.lower()):
        raise TwolevelError(cause, Position(str(path)))


def is_network(path: Path) -> bool:
    if path.name.lower().endswith(NETWORK_SUFFIXES) or path.suffix.lower() == ".bin":
        return True
    try:
        with path.open("rb") as stream:
            return stream.read(len(_FOMA)).startswith((_GZIP, _HFST, _FOMA))
    except OSError:
        return False  # Reading it as text will say why.


def read_network(path: Path) -> "Network":
    """Several transducers in one file are united."""
    import gzip

    from spacy_twolevel.grammar.readers.networks.hfst import read_hfst
    from spacy_twolevel.grammar.readers.networks.network import Network
    from spacy_twolevel.grammar.readers.networks.texts import read_att_lines, read_foma

    content, network = read_bytes(path), Network(path)
    try:
        if content.startswith(_GZIP):
            with gzip.open(path) as stream:
                content = stream.read(_LARGEST)
        if content.startswith(_FOMA):
            read_foma(content.decode(), network)
        elif content.startswith(_HFST) or path.suffix.lower() in (".hfstol", ".ohfst"):
            read_hfst(content, network)
        elif path.name.lower().endswith(".gz"):
            read_att_lines(content.decode("utf-8-sig"), network)
        elif path.suffix.lower() == ".bin":
            raise TwolevelError(f"it is not foma's or HFST's; if it is lttoolbox's, run {_LT_PRINT}", network.position)
        else:
            raise TwolevelError("it does not start as a transducer of HFST or foma does", network.position)
    except TwolevelError:
        raise
    except (ValueError, LookupError, OverflowError, EOFError, OSError, struct.error, zlib.error) as error:
        raise TwolevelError(f"the transducer is damaged or cut short ({error})", network.position) from None
    return network
