"""Hands each of a grammar's files to the reader of its format. Readers are imported only as they are needed."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import partial
from pathlib import Path

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.classes import split_tags
from spacy_twolevel.grammar.expressions import PairSet, parts_of
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.readers.config import SETTING_CHECKS, Config
from spacy_twolevel.grammar.readers.folders import beside, with_suffix
from spacy_twolevel.grammar.readers.networks.formats import NETWORK_SUFFIXES, is_network, read_network, refuse_unread
from spacy_twolevel.grammar.readers.steps import SCRIPT_SUFFIXES, read_steps, skipped_lines
from spacy_twolevel.grammar.readers.thesis import is_thesis, read_thesis
from spacy_twolevel.grammar.rules import RuleSet
from spacy_twolevel.grammar.settings import ATTACHMENTS
from spacy_twolevel.grammar.steps import DIRECTIONS, Relabel, Rewrite
from spacy_twolevel.text.decoding import read_bytes, read_text

FORMATS = {
    ".lexc": "lexc",
    ".lexd": "lexd",
    ".twolc": "twolc",
    ".twol": "twol",
    ".partition": "partition",
    ".dic": "hunspell",
    ".att": "att",
    ".rul": "kimmo rules",
    ".lex": "kimmo lexicon",
    **dict.fromkeys([".pstr", ".rec", ".gen", ".pai"], "examples"),
}

_LEXICON_FORMATS = ("lexc", "lexd", "network", "att", "kimmo lexicon")
_RULE_FORMATS = ("twolc", "twol", "kimmo rules")
_WHOLE_FORMATS = ("thesis", "hunspell", "partition")
_SEVERAL_FILES = ("lexc", "lexd", "thesis", "kimmo lexicon", "kimmo rules", "examples")

# A .twol file is twolc to Apertium, and the simplified formalism to Koskenniemi's tools.
_TWOLC = re.compile(r"^[^!\n]*\b(Alphabet|Rules)\b", re.MULTILINE)
_LEXC = re.compile(r"^\s*(LEXICON|Multichar_Symbols)\s", re.MULTILINE)


def companions(path: Path) -> list[Path]:
    """The other files that reading this one may open."""
    suffix = path.suffix.lower()
    if suffix in SCRIPT_SUFFIXES and not is_network(path):
        from spacy_twolevel.grammar.readers.xfst import named_files

        return named_files(path)
    if suffix == ".dic":
        return [beside(path, ".aff")]
    if suffix == ".lex" and _format_of(path) == "kimmo lexicon":
        from spacy_twolevel.grammar.readers.kimmo_lexicon import included_files

        return included_files(path)
    return with_suffix(path.parent, ".pstr") if suffix == ".twol" else []


def read_files(paths: list[Path], config: Config | None) -> Grammar:
    files: dict[str, list[Path]] = defaultdict(list)
    for path in paths:
        files[_format_of(path)].append(path)
    examples = [*files.pop("examples", []), *(config.files("examples") if config else [])]
    _check_combination(files, config.path if config else paths[0])
    grammar = _read_grammar(files, config)
    if files["script"]:
        from spacy_twolevel.grammar.readers.xfst_grammar import add_scripts

        add_scripts(grammar, files["script"])
    if (grammar.network or files["lexd"]) and not config:
        _use_tagset(grammar, "")
    grammar.examples += examples
    if config:
        _configure(grammar, config)
    if files["twol"]:
        grammar.rules = _read_twol(files["twol"][0], grammar)
    return grammar


def _format_of(path: Path) -> str:
    refuse_unread(path)
    name = FORMATS.get(path.suffix.lower())
    if is_network(path):
        return "network"
    if path.suffix.lower() in SCRIPT_SUFFIXES:
        return "script"
    if path.suffix.lower() == ".xml" and "Contlex" in read_text(path):
        return "lexc"
    if name in ("lexd", "hunspell", "att", "partition", "examples"):
        return name
    text = read_text(path)
    if is_thesis(text):
        return "thesis"
    if name in (None, "twol") and _TWOLC.search(text) and not _LEXC.search(text):
        return "twolc"
    if name is None and _LEXC.search(text):
        return "lexc"
    if name is None:
        suffixes = ", ".join([*FORMATS, *SCRIPT_SUFFIXES, *NETWORK_SUFFIXES])
        raise TwolevelError(f"not a grammar file; their names end in {suffixes}", Position(str(path)))
    return name


def _check_combination(files: dict[str, list[Path]], first: Path) -> None:
    if not files:
        raise TwolevelError("the grammar has neither a lexicon nor rules", Position(str(first)))
    for rivals in (_LEXICON_FORMATS + _WHOLE_FORMATS, _RULE_FORMATS + _WHOLE_FORMATS):
        counted = [files[name][: 1 if name in _SEVERAL_FILES else 2] for name in rivals if name in files]
        paths = [path for group in counted for path in group]
        if len(paths) > 1:
            raise TwolevelError(f"cannot be in one grammar with {paths[0]}", Position(str(paths[1])))


def _read_grammar(files: dict[str, list[Path]], config: Config | None) -> Grammar:
    grammar = Grammar()
    if files["thesis"]:
        grammar = read_thesis(files["thesis"])
    if files["hunspell"]:
        from spacy_twolevel.grammar.readers.hunspell.reader import read_hunspell

        grammar = read_hunspell(files["hunspell"][0])
    if files["partition"]:
        from spacy_twolevel.grammar.readers.partition import read_partition

        grammar.partition = read_partition(files["partition"][0])
    if files["kimmo rules"] or files["kimmo lexicon"]:
        from spacy_twolevel.grammar.readers.kimmo import read_kimmo

        grammar = read_kimmo(files["kimmo rules"], files["kimmo lexicon"])
    if files["lexc"] or files["lexd"]:
        from spacy_twolevel.grammar.readers.lexc import read_lexc
        from spacy_twolevel.grammar.readers.lexd import read_lexd

        read = partial(read_lexc, files["lexc"]) if files["lexc"] else partial(read_lexd, files["lexd"])
        analysis, generation = (skipped_lines(config, direction) for direction in DIRECTIONS)
        grammar.lexicon = read(analysis)
        grammar.generation_lexicon = read(generation) if analysis != generation else None
    elif config and any(skipped_lines(config, direction) for direction in DIRECTIONS):
        raise TwolevelError("skip_lines needs a lexicon in lexc or lexd", Position(str(config.path)))
    if files["network"]:
        grammar.network = read_network(files["network"][0]).machine()
    if files["att"]:
        from spacy_twolevel.grammar.readers.att import read_att

        grammar.lexicon = read_att(files["att"][0])
    if files["twolc"]:
        from spacy_twolevel.grammar.readers.twolc import read_twolc

        grammar.rules = read_twolc(files["twolc"][0])
    return grammar


def _read_twol(path: Path, grammar: Grammar) -> RuleSet:
    from spacy_twolevel.grammar.readers.twol import beside_lexicon, read_twol

    rules = read_twol(path, [example for example in grammar.examples if example.suffix.lower() == ".pstr"])
    return beside_lexicon(rules, grammar.settings.morpheme_boundaries) if grammar.lexicon else rules


def _configure(grammar: Grammar, config: Config) -> None:
    from spacy_twolevel.grammar.readers.classes import read_classes
    from spacy_twolevel.grammar.readers.tag_map import read_tag_map
    from spacy_twolevel.grammar.readers.udx import read_udx
    from spacy_twolevel.grammar.readers.word_list import read_words
    from spacy_twolevel.text.token_rules import TokenRules

    values = config.values
    grammar.steps += read_steps(config)
    if "tagset" in values:
        _use_tagset(grammar, values["tagset"])
    grammar.settings = replace(grammar.settings, **{key: values[key] for key in SETTING_CHECKS if key in values})
    grammar.resolve = values.get("resolve", grammar.resolve)
    grammar.compiler = values.get("compiler", grammar.compiler)
    for path in config.files("classes"):
        grammar.classes = read_classes(path)
    for path in config.files("words"):
        grammar.words += read_words(path)
    for path in config.files("tags"):
        is_udx = path.suffix.lower() == ".udx"
        grammar.settings.tag_map += read_udx(path) if is_udx else read_tag_map(path, _tag_symbols(grammar))
    for path in config.files("chooser"):
        grammar.chooser = read_bytes(path)
    for key in ATTACHMENTS:
        if paths := config.files(key):
            grammar.settings.attachments[key] = {path.name: read_text(path) for path in paths}
    if "tokenizer" in grammar.settings.attachments:
        TokenRules(grammar.settings.attachments["tokenizer"]).check()
    if (grammar.words or grammar.classes) and not (grammar.classes and grammar.lexicon):
        raise TwolevelError("word lists need a class table (classes) and a lexicon", Position(str(config.path)))


def _use_tagset(grammar: Grammar, name: str) -> None:
    """With no name, the one that the grammar's tags are from, if any."""
    from spacy_twolevel.grammar.readers.tagsets import tagset_of, with_tagset

    symbols = _tag_symbols(grammar) or set()
    if name := name or tagset_of(symbols):
        grammar.settings = with_tagset(grammar.settings, name, symbols)


def _tag_symbols(grammar: Grammar) -> set[str] | None:
    """All that a tag form can hold, where the lexicon tells."""
    if not grammar.lexicon:
        return {label.tag for label in grammar.network.labels} if grammar.network else None
    entries = [entry for entries in grammar.lexicon.classes.values() for entry in entries]
    parts = parts_of(*(entry.expression for entry in entries if entry.expression))
    sides = [side or () for part in parts if isinstance(part, PairSet) for side in (part.deep, part.surface)]
    cells = {word.tags for word in grammar.words}.union(
        row.tags for row in (grammar.classes.rows if grammar.classes else [])
    )
    rewritten = [step.relation for step in grammar.steps if isinstance(step, Rewrite)]
    parts = parts_of(*(relation for relation in rewritten if not isinstance(relation, RuleSet)))
    sides += [side or () for part in parts if isinstance(part, PairSet) for side in (part.deep, part.surface)]
    outcomes = [each for step in grammar.steps if isinstance(step, Relabel) for each in step.outcomes.values()]
    renamed = [new for outcome in outcomes for new, _ in outcome if new]
    return set(renamed).union(*sides, *map(split_tags, cells), *(entry.tags for entry in entries))
