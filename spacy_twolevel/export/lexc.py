"""Writes a lexicon as lexc."""

import re
from collections.abc import Iterator
from itertools import zip_longest

from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon
from spacy_twolevel.grammar.symbols import EMPTY, OTHER

_ROOT = "Root"
_SPECIAL = re.compile(r'[\s!%:;<>"0#]')
_PLAIN_NAME = re.compile(r"(?!(?i:lexicon|end|definitions|multichar_symbols)$)[^\W\d][\w./-]*")


def lexc_text(lexicon: Lexicon) -> Iterator[str]:
    """The lines of a file that gives the same symbol pairs. Regular expressions must have been spelled out."""
    writer = _LexcWriter(lexicon)
    if writer.multichars:
        yield "Multichar_Symbols\n"
        yield from (f"{_escape(symbol)}\n" for symbol in writer.multichars)
    classes = lexicon.classes
    for name in sorted(classes, key=lambda name: name != lexicon.root):
        if classes[name]:
            yield f"\nLEXICON {writer.names[name]}\n"
            yield from (writer.line(entry) for entry in classes[name] if writer.leads_on(entry))


class _LexcWriter:
    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        self.symbols = {symbol for entries in lexicon.classes.values() for e in entries for symbol in e.tags + e.deep}
        self.symbols -= {EMPTY, OTHER}
        self.multichars = sorted(symbol for symbol in self.symbols if len(symbol) > 1)
        self._cut = re.compile("|".join([*map(re.escape, sorted(self.multichars, key=len, reverse=True)), "."])).findall
        self._escaped = {EMPTY: "0", **{symbol: _escape(symbol) for symbol in self.symbols}}
        self.names = {END: END, lexicon.root: _ROOT}
        for number, name in enumerate(lexicon.classes):
            plain = _PLAIN_NAME.fullmatch(name) and name != _ROOT
            self.names.setdefault(name, name if plain else f"{number}_{re.sub(r'[^A-Za-z0-9]+', '_', name)}")

    def leads_on(self, entry: Entry) -> bool:
        return entry.continuation == END or bool(self.lexicon.classes.get(entry.continuation))

    def line(self, entry: Entry) -> str:
        pairs = [pair for pair in zip_longest(entry.tags, entry.deep, fillvalue=EMPTY) if any(pair)]
        form = self._expression(pairs) if OTHER in entry.tags + entry.deep else self._form(pairs)
        weight = f' "weight: {entry.weight:.6f}"' if entry.weight else ""
        return f"{form} {self.names[entry.continuation]}{weight} ;\n".lstrip()

    def _form(self, pairs: list[tuple[str, str]]) -> str:
        sides = list(zip(*pairs, strict=True))
        # Zeros keep apart the letters that would otherwise be read as one symbol.
        merges = any(self._cut("".join(side)) != list(filter(None, side)) for side in sides)
        texts = [("0" if merges else "").join(map(self._escaped.__getitem__, side)) for side in sides]
        form = ":".join(dict.fromkeys(texts))
        return f"0{form}" if form in ("END", "LEXICON", "Lexicon") else form

    def _expression(self, pairs: list[tuple[str, str]]) -> str:
        """In lexc, `?` also matches the symbols that the lexicon names."""
        other = f"[? - [{' | '.join(map(_literal, sorted(self.symbols)))}]]" if self.symbols else "?"
        atoms = [dict.fromkeys(other if symbol == OTHER else _literal(symbol) for symbol in pair) for pair in pairs]
        return f"< {' '.join(':'.join(sides) for sides in atoms)} >"


def _escape(symbol: str) -> str:
    return _SPECIAL.sub(r"%\g<0>", symbol)


def _literal(symbol: str) -> str:
    return re.sub(r"[\W_0]", r"%\g<0>", symbol) or "0"
