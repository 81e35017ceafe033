"""Finds the files that a grammar's name, folder or list of paths stands for."""

import hashlib
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.model import COMPILERS, Grammar
from spacy_twolevel.grammar.readers.config import CONFIG_NAME, Config
from spacy_twolevel.grammar.readers.folders import beside, matching
from spacy_twolevel.grammar.readers.grammar_files import FORMATS, companions, read_files
from spacy_twolevel.grammar.readers.networks.formats import NETWORK_SUFFIXES, is_network
from spacy_twolevel.grammar.readers.steps import SCRIPT_SUFFIXES
from spacy_twolevel.grammar.readers.thesis import is_thesis
from spacy_twolevel.grammar.settings import ATTACHMENTS
from spacy_twolevel.text.decoding import legacy_encoding, read_bytes, read_text

if TYPE_CHECKING:
    from spacy_twolevel.grammar.readers.checkouts.layout import Layout

COMPILED_MARK = b"TWOLEVEL"
COMPILED_SUFFIX = ".twolevel"

_PACKAGE = Path(__file__).parents[2]
# An installed package has the grammars inside it, and a checkout beside it.
BUILT_IN = _PACKAGE / "grammars" if (_PACKAGE / "grammars").is_dir() else _PACKAGE.parent / "grammars"

GrammarName = str | os.PathLike[str]


@dataclass
class Sources:
    compiled: Path | None = None
    """A compiled file that can be loaded as it is."""
    config: Config | None = None
    files: list[Path] = field(default_factory=list)
    resolve: bool = False
    compiler: str | None = None
    checkout: "Layout | None" = None

    def read(self) -> Grammar:
        if not self.config and not self.files:
            raise TwolevelError(
                "this needs the grammar's source files, not a compiled file", Position(str(self.compiled))
            )
        self.report_checkout()
        grammar = read_files(self.files, self.config)
        grammar.resolve |= self.resolve
        grammar.compiler = self.compiler or grammar.compiler
        return grammar

    def paths(self) -> list[Path]:
        """Every file that the compiled grammar depends on."""
        paths = [*self.files, *(other for path in self.files for other in companions(path))]
        if self.config:
            paths += [] if self.config.derived else [self.config.path]
            paths += [each for path in self.config.step_files() for each in (path, *companions(path))]
            keys = ("words", "classes", "tags", "examples", "chooser", *ATTACHMENTS)
            paths += [path for key in keys for path in self.config.files(key)]
        return paths

    def fingerprint(self) -> str:
        paths = self.paths()
        derived = self.checkout and (
            self.config and self.config.derived,
            self.checkout.notes,
            self.checkout.unused(paths),
        )
        return fingerprint(paths, self.resolve, self.compiler, derived)

    def report_checkout(self) -> None:
        """Warn of what is left out of a checkout."""
        if not (checkout := self.checkout):
            return
        for note in checkout.notes:
            warn(note, Position(str(checkout.folder)))
        if unused := checkout.unused(self.paths()):
            warn(f"these source files are not used: {', '.join(unused)}", Position(str(checkout.folder)))


def fingerprint(paths: Sequence[Path], *options: object) -> str:
    contents = [(path.name, hashlib.sha256(read_bytes(path)).hexdigest()) for path in paths]
    return hashlib.sha256(ascii([contents, options, legacy_encoding()]).encode()).hexdigest()


def built_in_names() -> list[str]:
    return sorted(path.parent.name for path in BUILT_IN.glob(f"*/{CONFIG_NAME}"))


def read_grammar(names: GrammarName | Sequence[GrammarName]) -> Grammar:
    return locate(names).read()


def locate(names: GrammarName | Sequence[GrammarName], resolve: bool = False, compiler: str | None = None) -> Sources:
    if compiler not in (None, *COMPILERS):
        raise TwolevelError(f"compiler must be {' or '.join(map(repr, COMPILERS))}, not {compiler!r}")
    names = [names] if isinstance(names, (str, os.PathLike)) else names
    if not isinstance(names, Sequence) or not names or not all(isinstance(name, (str, os.PathLike)) for name in names):
        raise TwolevelError(f"grammar must be a built-in name, a path or a list of paths, not {names!r}")
    sources = Sources(resolve=resolve, compiler=compiler)
    for name in names:
        path = BUILT_IN / name if name in built_in_names() else Path(name).expanduser()
        if not name or not os.path.exists(path):
            choices = ", ".join(built_in_names())
            raise TwolevelError(f"there is no grammar {str(name)!r}: name a file, a folder, or one of {choices}")
        if path.is_dir() or path.suffix.lower() == ".toml":
            _add_folder(sources, path, alone=len(names) == 1)
            prebuilt = path.with_suffix(COMPILED_SUFFIX) if path.parent == BUILT_IN else None
            if prebuilt and prebuilt.is_file() and len(names) == 1 and not resolve and not compiler:
                sources.compiled = prebuilt
        elif _is_compiled(path):
            if len(names) > 1:
                raise TwolevelError("a compiled file cannot be combined with other files", Position(str(path)))
            sources.compiled = path
        else:
            sources.files.append(beside(path, ".dic") if path.suffix.lower() == ".aff" else path)
    sources.files = list(dict.fromkeys(sources.files))
    return sources


def _add_folder(sources: Sources, path: Path, alone: bool) -> None:
    """A config that lists no sources takes those beside it, unless it is given with others."""
    config_path = path / CONFIG_NAME if path.is_dir() else path
    config = Config(config_path) if config_path.is_file() else None
    if not config and (checkout := _checkout(path)):
        sources.checkout, config = checkout, Config(config_path, checkout.toml(path))
    if config and sources.config:
        raise TwolevelError(f"a grammar has one config, and {sources.config.path} is given too", Position(str(path)))
    sources.config = sources.config or config
    if config and "sources" in config.values:
        sources.files += config.files("sources")
    elif path.is_dir() or alone:
        files = matching(config_path.parent, "*")
        found = [file for file in files if file.suffix.lower() in FORMATS or _is_thesis_file(file)]
        found += _unless_spare(files, found)
        if not found:
            wanted = f"no {CONFIG_NAME} that lists sources, and no file that ends in {', '.join(FORMATS)}"
            raise TwolevelError(f"the folder has {wanted}", Position(str(path)))
        sources.files += found


def _checkout(folder: Path) -> "Layout | None":
    from spacy_twolevel.grammar.readers.checkouts.apertium import apertium_layout
    from spacy_twolevel.grammar.readers.checkouts.giellalt import giellalt_layout

    return apertium_layout(folder) or giellalt_layout(folder)


def _unless_spare(files: list[Path], found: list[Path]) -> list[Path]:
    """A script or a compiled transducer is a folder's source only where it is the one of its kind, and is needed."""
    scripts = [path for path in files if path.suffix.lower() in SCRIPT_SUFFIXES and not is_network(path)]
    if len(scripts) == 1 and all(path.suffix.lower() in (".lexc", ".lexd") for path in found):
        return scripts
    for path in files if found else ():
        if path in scripts or path.suffix.lower() == ".twoc":
            warn(f"the file is not used; to apply it, name it in the [[steps]] of a {CONFIG_NAME}", Position(str(path)))
    networks = [path for path in files if path.name.lower().endswith((*NETWORK_SUFFIXES, ".dix"))]
    return networks if not found else []


def _is_thesis_file(path: Path) -> bool:
    """That format has no suffix of its own."""
    try:
        return path.suffix.lower() in ("", ".txt") and is_thesis(read_text(path))
    except TwolevelError:
        return False


def _is_compiled(path: Path) -> bool:
    if path.suffix == COMPILED_SUFFIX:
        return True
    try:
        with path.open("rb") as stream:
            return stream.read(len(COMPILED_MARK)) == COMPILED_MARK
    except OSError:
        return False  # Reading it as a source will say why.
