"""Reads PC-KIMMO's lexicons: the LEXICON sections of version 1 and the field-coded records of version 2."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel import limits
from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon
from spacy_twolevel.grammar.readers.kimmo_tokens import KimmoNotation, KimmoTokens, Token, uncommented_lines

_ROOT = "INITIAL"
_KEYWORDS = ("ALTERNATION", "FEATURES", "FIELDCODE", "INCLUDE", "LEXICON", "END")
_FIELDS = {"U": "lexical item", "L": "sublexicon", "A": "alternation", "F": "features", "G": "gloss"}
_GLOSS_SYMBOL = re.compile(
    r"""(?:
        \s*[\[\]]\s*                # the brackets around a whole word
      | \+[^\s+()\[\]]+             # +PL
      | [A-Z][\w/-]*\( | [()]       # N(cat)
      | \b[A-Z][A-Z0-9][^\s+()\[\]]*\+(?!\w)  # NEG+
      | \.?\b[0-9]?[A-Z][A-Z0-9]+\b # PL, .3SG
      | ^\s+ | \s+$
    ) | .""",
    re.VERBOSE,
)


class _Record(NamedTuple):
    item: Token
    sublexicon: str
    alternation: str
    gloss: str


def read_kimmo_lexicon(path: Path, notation: KimmoNotation | None = None) -> Lexicon:
    """The tag form of a word is its glosses joined."""
    return _KimmoLexiconReader(path, notation or KimmoNotation()).lexicon()


def gloss_marks(symbols: set[str]) -> set[str]:
    """Those symbols of glosses that are no part of a lemma."""
    return {symbol for symbol in symbols if len(symbol) > 1 or symbol in "[]()"}


def included_files(path: Path, notation: KimmoNotation | None = None) -> list[Path]:
    """The files that a main lexicon file names, at any depth."""
    files = [path]
    for file in files:
        for line in uncommented_lines(file, notation or KimmoNotation()):
            if match := re.match(r"INCLUDE\s+(\S+)", line.text):
                included = _locate(file, Token(match[1], line.position))
                if included not in files:
                    files.append(included)
    return files[1:]


def split_symbols(text: str, notation: KimmoNotation) -> tuple[str, ...]:
    """Cut a lexical form at the longest symbols of the alphabet, and leave out its nulls."""
    multigraphs = sorted((symbol for symbol in notation.alphabet if len(symbol) > 1), key=len, reverse=True)
    symbols = re.findall("|".join([*map(re.escape, multigraphs), "."]), text) if multigraphs else text
    return tuple(symbol for symbol in symbols if symbol != notation.null)


def _locate(including: Path, name: Token) -> Path:
    """Names come from DOS, where case does not count and the suffix may be left out."""
    wanted = including.parent / name.text.replace("\\", "/")
    try:
        if wanted.is_file():
            return wanted.resolve()
        for candidate in sorted(wanted.parent.iterdir()):
            if candidate.name.lower() in (wanted.name.lower(), f"{wanted.name.lower()}.lex") and candidate.is_file():
                return candidate.resolve()
    except OSError as error:
        raise name.error(f"cannot include {name.text!r}: {error.strerror}") from None
    raise name.error(f"cannot include {name.text!r}: no such file")


class _KimmoLexiconReader:
    def __init__(self, path: Path, notation: KimmoNotation) -> None:
        self.path = path
        self.notation = notation
        self.alternations: dict[str, list[Token]] = {}
        self.field_codes: dict[str, str] = {}
        self.records: list[_Record] = []
        self.sublexicon: str | None = None
        self.seen = {path.resolve()}

    def lexicon(self) -> Lexicon:
        self._declarations(self.path, depth=0)
        lexicon = Lexicon(root=_ROOT)
        for item, sublexicon, alternation, gloss in self.records:
            tags = tuple(match[0] for match in _GLOSS_SYMBOL.finditer(gloss))
            continuation = self._continuation(alternation, lexicon)
            entry = Entry(tags, split_symbols(item.text, self.notation), continuation, position=item.position)
            lexicon.classes.setdefault(sublexicon, []).append(entry)
        if _ROOT not in lexicon.classes:
            raise TwolevelError(f"a PC-KIMMO lexicon needs an entry in sublexicon {_ROOT}", Position(str(self.path), 1))
        return lexicon

    def _continuation(self, alternation: str, lexicon: Lexicon) -> str:
        if alternation == self.notation.boundary:
            return END
        if alternation not in self.alternations:
            return alternation
        # An alternation may have the name of a sublexicon.
        name = f"ALTERNATION {alternation}"
        if name not in lexicon.classes:
            lexicon.classes[name] = [
                Entry((), (), END if member == self.notation.boundary else member, position=position)
                for member, position in self.alternations[alternation]
            ]
        return name

    def _declarations(self, path: Path, depth: int) -> None:
        tokens = KimmoTokens(path, self.notation)
        while tokens.peek() and (token := tokens.take("a keyword")).text != "END":
            match token.text:
                case "ALTERNATION":
                    name = tokens.take("the alternation's name").text
                    self.alternations.setdefault(name, []).extend(tokens.take_until(_KEYWORDS))
                case "FEATURES":
                    tokens.take_until(_KEYWORDS)
                case "FIELDCODE":
                    code, field = tokens.take("a field code"), tokens.take("what the code stands for")
                    if field.text not in _FIELDS:
                        raise field.error(f"a field is one of {', '.join(_FIELDS)}, not {field.text!r}")
                    self.field_codes[code.text] = field.text
                case "INCLUDE":
                    self._include(path, tokens.take("a file name"), depth + 1)
                case "LEXICON":
                    self.sublexicon = tokens.take("the sublexicon's name").text
                case _ if self.sublexicon is not None:
                    alternation = tokens.take(f"the alternation of {token.text!r}").text
                    gloss = tokens.take_delimited(f"the gloss of {token.text!r}").text
                    self.records.append(_Record(token, self.sublexicon, alternation, gloss))
                case _:
                    raise token.error(f"expected one of {', '.join(_KEYWORDS)}, but found {token.text!r}")

    def _include(self, including: Path, name: Token, depth: int) -> None:
        limits.NESTING.check(depth, "INCLUDE", name.position)
        path = _locate(including, name)
        if path in self.seen:
            raise name.error(f"{name.text!r} is included a second time")
        self.seen.add(path)
        if self.field_codes:
            self.records.extend(map(self._record, self._fields(path)))
        else:
            self._declarations(path, depth)

    def _fields(self, path: Path) -> Iterator[dict[str, Token]]:
        """Each record's fields. A value goes on until the next marker."""
        fields: dict[str, Token] = {}
        field = None
        for line in uncommented_lines(path, self.notation):
            if marker := re.match(r"\\(\w\S*)\s*", line.text):
                field = self.field_codes.get(marker[1])
                if field == "U" and fields:
                    yield fields
                    fields = {}
                if field and not (fields or field == "U"):
                    raise line.error(f"\\{marker[1]} is out of place: an entry starts with its lexical item")
                if field in fields:
                    warn(f"the entry has a second \\{marker[1]}, which is left out", line.position)
                    field = None
                if field:
                    fields[field] = line._replace(text=line.text[marker.end() :])
            elif line.text and field:
                fields[field] = fields[field]._replace(text=f"{fields[field].text} {line.text}".strip())
        if fields:
            yield fields

    def _record(self, fields: dict[str, Token]) -> _Record:
        item = fields["U"]
        for field in "ULA":
            if field not in fields or not fields[field].text:
                raise item.error(f"the entry {item.text!r} has no {_FIELDS[field]}")
        gloss = ""
        if "G" in fields:
            gloss = fields["G"].text or "".join(split_symbols(item.text, self.notation))
        return _Record(item, fields["L"].text.split()[0], fields["A"].text.split()[0], gloss)
