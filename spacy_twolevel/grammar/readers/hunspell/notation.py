"""How a dictionary spells its letters, flags and morphological fields."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.readers.hunspell.dictionary import Flags, Role
from spacy_twolevel.text.decoding import read_bytes, read_text

FLAG_TYPES = ("long", "num", "UTF-8")
SPACE = " \t"

_SET = re.compile(r"^[ \t]*SET[ \t]+(\S+)", re.MULTILINE)
_CODECS = {"microsoft-cp1251": "cp1251", "tis620-2533": "tis-620"}
_LINE_END = re.compile(r"\r\n?|\n")
_TOKEN = re.compile(r"[^ \t]+")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_LETTER_BEYOND_ASCII = re.compile("[^\0-\x7f\udc80-\udcff]")


def tokens(line: str) -> list[str]:
    """Unlike `str.split`, leaves alone the bytes that are flags here and white space in Unicode."""
    return _TOKEN.findall(line)


class Notation:
    """The SET, FLAG, AF, AM and IGNORE of an .aff file, which hold for its .dic file too."""

    def __init__(self, aff_path: Path) -> None:
        self.flag_type = ""
        self.flag_aliases: list[Flags] = []
        self.field_aliases: list[tuple[str, ...]] = []
        self.roles: dict[Role, str] = {}
        self.ignored = ""
        self._encoding = _declared_encoding(aff_path)
        self._legacy_files: set[str] = set()
        self._warned_files: set[str] = set()
        self._known_flags: dict[str, Flags] = {}

    def lines(self, path: Path) -> Iterator[tuple[str, Position]]:
        """The lines that are not blank. A byte that is not UTF-8 is kept as a surrogate, since it may be a flag."""
        text = _decode(path, self._encoding)
        if not _LETTER_BEYOND_ASCII.search(text):
            self._legacy_files.add(str(path))
        for number, line in enumerate(_LINE_END.split(text), 1):
            if line.strip(SPACE):
                yield line, Position(str(path), number)

    def text(self, written: str, position: Position) -> str:
        if written.isascii():
            return written
        if stray := _STRAY_BYTE.search(written):
            if position.file not in self._legacy_files:
                raise TwolevelError(f"byte 0x{ord(stray[0]) & 0xFF:02X} is not UTF-8, which SET declares", position)
            written = written.encode(errors="surrogateescape").decode("cp1252", "replace")
        return unicodedata.normalize("NFC", written)

    def word(self, written: str, position: Position) -> str:
        word = self.text(written, position)
        return "".join(letter for letter in word if letter not in self.ignored) if self.ignored else word

    def split_flags(self, written: str, position: Position) -> list[str]:
        if self.flag_type == "num":
            if not re.fullmatch("[0-9,]*", written):
                self._overlook(f"FLAG num needs numbers with commas between them, not {written!r}", position)
            return re.findall("(?:^|,)0*([0-9]+)", written)
        if self.flag_type != "UTF-8" and self._encoding == "utf-8":
            written = written.encode(errors="surrogateescape").decode("latin-1")
        if self.flag_type != "long":
            return list(written)
        if len(written) % 2:
            self._overlook(f"FLAG long needs two characters for each flag, not {written!r}", position)
        return [written[start : start + 2] for start in range(0, len(written) - 1, 2)]

    def _overlook(self, cause: str, position: Position) -> None:
        """Published dictionaries have such slips, since Hunspell says nothing of them."""
        if position.file not in self._warned_files:
            self._warned_files.add(position.file)
            warn(f"{cause}; as in Hunspell, what does not fit is skipped, here and below", position)

    def flag(self, written: str, position: Position) -> str:
        """The flag that a directive or an affix names. Like Hunspell, takes the first if more are written."""
        flags = self.split_flags(written[:2] if self.flag_type == "long" and written.isascii() else written, position)
        if not flags:
            raise TwolevelError(f"{written!r} is not a flag", position)
        return flags[0]

    def listed_flags(self, written: str, position: Position) -> Flags:
        if written not in self._known_flags:
            flags = self.split_flags(written, position)
            roles = [role for role, flag in self.roles.items() if flag in flags]
            self._known_flags[written] = frozenset([*flags, *roles])
        return self._known_flags[written]

    def flags(self, written: str, position: Position) -> Flags:
        """What follows the slash after a stem or an affix."""
        if written and self.flag_aliases:
            return self.flag_aliases[_alias(written, len(self.flag_aliases), "AF", position)]
        return self.listed_flags(written, position)

    def fields(self, written: list[str], position: Position) -> tuple[str, ...]:
        if self.field_aliases and len(written) == 1 and written[0].isdecimal():
            return self.field_aliases[_alias(written[0], len(self.field_aliases), "AM", position)]
        return tuple(self.text(field, position) for field in written)


def _alias(written: str, count: int, directive: str, position: Position) -> int:
    if not re.fullmatch("[0-9]{1,9}", written) or not 1 <= int(written) <= count:
        raise TwolevelError(f"{written!r} is not an {directive} alias: they are numbered from 1 to {count}", position)
    return int(written) - 1


def _is_wide(content: bytes) -> bool:
    return b"\0" in content


def _declared_encoding(aff_path: Path) -> str | None:
    content = read_bytes(aff_path).removeprefix(codecs.BOM_UTF8)
    text = _LINE_END.sub("\n", read_text(aff_path) if _is_wide(content) else content.decode("latin-1"))
    found = _SET.search(text)
    if not found:
        return None
    try:
        codec = _CODECS.get(found[1].lower(), found[1])
        if b"SET".decode(codec) == "SET":
            return codecs.lookup(codec).name
    except (LookupError, ValueError):
        pass
    raise TwolevelError(
        f"SET names an unknown encoding, {found[1]!r}; use one like UTF-8, ISO8859-2, KOI8-R or microsoft-cp1251",
        Position(str(aff_path), text.count("\n", 0, found.start()) + 1),
    )


def _decode(path: Path, encoding: str | None) -> str:
    """SET is believed unless the file is plainly Unicode, as it is once an editor has saved it so."""
    content = read_bytes(path)
    if encoding is None or _is_wide(content):
        return read_text(path)
    text = content.removeprefix(codecs.BOM_UTF8).decode(errors="surrogateescape")
    if encoding == "utf-8" or not _STRAY_BYTE.search(text):
        return text
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        position = Position(str(path), content.count(b"\n", 0, error.start) + 1)
        raise TwolevelError(
            f"byte 0x{content[error.start]:02X} is not {encoding}, which SET declares", position
        ) from None
