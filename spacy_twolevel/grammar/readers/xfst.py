"""Reads `.regex` files and the scripts of xfst, hfst-xfst and foma. Each stands for one expression.

A script is read, not run: commands that print, test or save are passed over, and none starts a program.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from spacy_twolevel import limits
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.expressions import (
    ANY_PAIR,
    Embedded,
    Expression,
    Operation,
    Operator,
    PairSet,
    Repeat,
    substituted,
)
from spacy_twolevel.grammar.readers.lexc import read_lexc
from spacy_twolevel.grammar.readers.operators import unescape
from spacy_twolevel.grammar.readers.xerox import XeroxExpressions
from spacy_twolevel.text.decoding import read_text

_LITERAL = r'%.|"(?:\\.|[^"\\\n])*+"|"\\"|\{[^}\n]*+\}|\.#\.'
_COMMENT = re.compile(rf"({_LITERAL})|[#!][^\n]*")
_EXPRESSION = re.compile(rf"((?:{_LITERAL}|[^;])*+);?")
_DEFINE = re.compile(r"def(?:ine)?\s+((?:%.|[^\s;(\[])+)(?:\(([^)]*)\))?[ \t]*")
_REGEX = re.compile(r"(?:read\s+)?regex\b")
_NEXT = re.compile(r"[^\s;]")
_NAMED_FILE = re.compile(
    r'@(?:bin|re|txt)?"([^"\n]+)"|^\s*(?:source|read\s+lexc|load(?:\s+stack)?)[\s<]+([^\s;]+)', re.M
)
_FIRST_COMMAND = re.compile(r"\s*(?:def|define|regex|read|source|load|clear|echo|set)\s")
_SOURCE_SUFFIXES = (".regex", ".xfscript", ".lexc")

_IDLE = {
    *("echo", "print", "set", "show", "save", "write", "apply", "up", "down", "test", "view", "name", "undefine"),
    *("minimize", "determinize", "epsilon-remove", "prune", "sort", "cleanup", "compact", "twosided", "eliminate"),
    *("words", "pairs", "sigma", "net", "upper-words", "lower-words", "random-upper", "random-lower", "random-words"),
}
_OF_TOP = {
    "invert": Operator.INVERT,
    "reverse": Operator.REVERSE,
    "negate": Operator.COMPLEMENT,
    "upper-side": Operator.UPPER,
    "lower-side": Operator.LOWER,
}
_OF_STACK = {
    "compose": Operator.COMPOSE,
    "union": Operator.UNION,
    "intersect": Operator.INTERSECT,
    "concatenate": Operator.CONCATENATE,
    "minus": Operator.SUBTRACT,
    "crossproduct": Operator.CROSS,
}


def read_script(path: Path, depth: int = 0) -> Expression:
    """What a script leaves on top of its stack, or the union of the expressions of a `.regex` file."""
    script = _Script(depth)
    script.read_file(path)
    if not script.stack:
        raise TwolevelError("the file leaves no transducer; end it with `regex NAME ;`", Position(str(path)))
    return script.stack[-1]


def named_files(path: Path) -> list[Path]:
    """The other files that reading a script opens."""
    found = [path]
    for script in found:
        names = _NAMED_FILE.findall(_uncommented(script)) if script.suffix != ".lexc" else []
        sources = (_source_of(script.parent / "".join(name)) for name in names)
        found += [source for source in dict.fromkeys(sources) if source and source not in found]
    return found[1:]


def _uncommented(path: Path) -> str:
    return _COMMENT.sub(lambda found: found[1] or "", read_text(path))


def _source_of(path: Path) -> Path | None:
    """Scripts name compiled files, which are read from their sources."""
    stem = path.name.partition(".")[0]
    candidates = [path] if path.suffix not in (".hfst", ".fst", ".xfst", ".bin") else []
    candidates += [path.parent / f"{name}{suffix}" for name in (path.stem, stem) for suffix in _SOURCE_SUFFIXES]
    return next((candidate.resolve() for candidate in candidates if candidate.is_file()), None)


class _Script(XeroxExpressions):
    def __init__(self, depth: int) -> None:
        super().__init__()
        self.stack: list[Expression] = []
        self._depth = depth

    def read_file(self, path: Path) -> None:
        text = _uncommented(path)
        if path.suffix.lower() not in (".xfscript", ".xfst", ".foma") and not _FIRST_COMMAND.match(text):
            expressions = list(self._expressions(path, text))
            self.stack += [self.combine(Operator.UNION, expressions)] if expressions else []
            return
        offset = 0
        while start := _NEXT.search(text, offset):
            offset = self._command(path, text, start.start())

    def load(self, name: str) -> Expression:
        position = self.position
        path = _source_of(Path(position.file).parent / name)
        if path is None and Path(name).name.startswith("lexicon."):
            return Repeat(ANY_PAIR)  # GiellaLT's name for the lexicon that the script is applied to anyway.
        if path is None:
            raise TwolevelError(f"there is no source of {name}: a .regex, .xfscript or .lexc file", position)
        limits.NESTING.check(10 * self._depth, "the chain of files that name each other", position)
        return Embedded(read_lexc([path])) if path.suffix == ".lexc" else read_script(path, self._depth + 1)

    def _expressions(self, path: Path, text: str) -> Iterator[Expression]:
        for found in _EXPRESSION.finditer(text):
            if found[1].strip():
                yield self.read(found[1], _position(path, text, found.start()))

    def _command(self, path: Path, text: str, offset: int) -> int:
        """Gives the offset after the command."""
        self.position = position = _position(path, text, offset)
        head = _DEFINE.match(text, offset) or _REGEX.match(text, offset)
        line = text[offset:].partition("\n")[0]
        if not head:
            return len(text) if self._obey(line.replace(";", " ").split(), position) else offset + len(line)
        body = _EXPRESSION.match(text, head.end())
        assert body
        name, parameters = head.groups() or (None, None)
        rest = text[head.end() :].lstrip()
        bare = text[head.end() : head.end() + 1] == "\n" and bool(_FIRST_COMMAND.match(rest))
        if name and (bare or not body[1].strip()):
            self.definitions[name] = self._pop()
            return head.end()
        where = _position(path, text, head.end())
        if name and parameters is not None:
            self.functions[name] = [parameter.strip() for parameter in parameters.split(",")], body[1], where
        elif name:
            self.definitions[name] = self.read(body[1], where)
        else:
            self.stack.append(self.read(body[1], where))
        return body.end()

    def _obey(self, words: list[str], position: Position) -> bool:
        """Gives whether the script ends here."""
        match [word for word in words if word not in ("<", "stack", "net") or word == words[0]]:
            case ["quit" | "exit" | "bye", *_]:
                return True
            case ["clear"]:
                self.stack.clear()
            case ["pop"]:
                self._pop()
            case ["turn"]:
                self.stack.reverse()
            case ["push", name] | ["push", "defined", name]:
                self.stack.append(self._defined(name))
            case ["read", "lexc", name]:
                self.stack.append(Embedded(read_lexc([Path(position.file).parent / name])))
            case ["load", name]:
                self.stack.append(self.load(name))
            case ["source", name]:
                self._depth += 1
                limits.NESTING.check(10 * self._depth, "the chain of files that name each other", position)
                self.read_file(Path(position.file).parent / name)
                self._depth -= 1
            case ["substitute", "defined" | "symbol" as kind, new, "for", old]:
                filling = self._defined(new) if kind == "defined" else self.read(new, position)
                symbol = frozenset([unescape(old.strip('"'))])
                self.stack.append(substituted(self._pop(), PairSet(symbol, symbol), filling))
            case [name] if name in _OF_TOP:
                self.stack.append(self.nest(Operation(_OF_TOP[name], (self._pop(),))))
            case ["zero-plus" | "one-plus" as name]:
                self.stack.append(self.nest(Repeat(self._pop(), int(name == "one-plus"))))
            case [name] if name in _OF_STACK:
                operands = [self._pop(), *reversed(self.stack)]
                self.stack[:] = [self.combine(_OF_STACK[name], operands)]
            case [name, *_] if name not in _IDLE:
                known = "define, regex, read lexc, source, push, substitute, or an operation on the stack"
                raise TwolevelError(f"expected {known}, found `{' '.join(words)[:80]}`", position)
        return False

    def _pop(self) -> Expression:
        if not self.stack:
            raise TwolevelError("the stack is empty here", self.position)
        return self.stack.pop()

    def _defined(self, name: str) -> Expression:
        if name not in self.definitions:
            raise TwolevelError(f"{name} is not defined", self.position)
        return self.definitions[name]


def _position(path: Path, text: str, offset: int) -> Position:
    return Position(str(path), text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset))
