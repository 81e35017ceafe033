"""Compiled grammars to bytes and back."""

import zlib
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.foresight import with_foresight
from spacy_twolevel.automata.machine import SURFACE, Label, Machine
from spacy_twolevel.automata.orient import Oriented
from spacy_twolevel.automata.transducer import ARC_SIZE, Transducer
from spacy_twolevel.automata.validity import check_automaton, check_machine, check_transducer
from spacy_twolevel.errors import Position
from spacy_twolevel.grammar.classes import ClassRow, ClassTable
from spacy_twolevel.grammar.corrections import Correction, CorrectionTable
from spacy_twolevel.grammar.readers.config import check_settings
from spacy_twolevel.grammar.readers.sources import BUILT_IN
from spacy_twolevel.grammar.settings import Settings, TagRow
from spacy_twolevel.grammar.symbols import Pair
from spacy_twolevel.grammar.words import Word
from spacy_twolevel.runtime.added_words import WordList
from spacy_twolevel.runtime.categories import Category
from spacy_twolevel.runtime.common_forms import PackedForms
from spacy_twolevel.runtime.compiled_grammar import CompiledGrammar, Parts, Vocabulary
from spacy_twolevel.runtime.compiled_rules import CompiledRules, RuleAutomaton
from spacy_twolevel.runtime.container import Reader, Writer, pack, unpack

FORMAT_VERSION = 2

_GRAMMAR, _TRANSDUCER = "compiled grammar", "cached transducer"
_WORD_FIELDS: dict[str, type] = {
    "lemma": str,
    "pos": str,
    "inflection": str,
    "weight": float,
    "tags": str,
    "head": str,
    "first": str,
}
_LARGEST_LISTS = 1 << 30


def dump_grammar(compiled: CompiledGrammar) -> bytes:
    writer = Writer()
    header = {
        "settings": asdict(compiled.settings),
        "machine": _dump_machine(compiled.machine, writer),
        "guesser": compiled.guesser and _dump_machine(compiled.guesser, writer),
        "generator": compiled.generator and _dump_machine(compiled.generator, writer),
        "chooser": compiled.chooser and writer.add_bytes(compiled.chooser),
        "common": compiled.common and _dump_common_forms(compiled.common, writer),
        "warnings": compiled.warnings,
        "ready": {key: _dump_transducer(oriented, writer) for key, oriented in compiled.ready.items()},
        "parts": compiled.parts and _dump_parts(compiled.parts(), writer),
        "vocabulary": compiled.vocabulary and _dump_vocabulary(compiled.vocabulary(), writer),
        "lists": (compiled.lists or compiled.composed_lists) and _dump_lists(compiled, writer),
        "corrections": compiled.corrections,
    }
    return writer.finish(_GRAMMAR, FORMAT_VERSION, header)


def load_grammar(source: Path | bytes) -> CompiledGrammar:
    reader = Reader(source, _GRAMMAR, FORMAT_VERSION)
    with reader.checking():
        header = reader.header
        compiled = CompiledGrammar(_load_machine(header["machine"], reader), _load_settings(header["settings"]))
        compiled.guesser = _load_machine(header["guesser"], reader) if header["guesser"] else None
        compiled.generator = _load_machine(header["generator"], reader) if header.get("generator") else None
        compiled.chooser = bytes(reader.bytes_at(header["chooser"])) if header["chooser"] else None
        compiled.common = _load_common_forms(header["common"], reader) if header.get("common") else None
        compiled.warnings = list(map(str, header.get("warnings", [])))
        for key, stored in header["ready"].items():
            machine = compiled.guesser if key.startswith("guesser") else compiled.machine
            compiled.ready[key] = _load_ready(stored, reader, machine)
        if header["parts"]:
            compiled.parts = partial(_load_parts, reader, compiled.settings)
            compiled.vocabulary = partial(_load_vocabulary, reader) if header["vocabulary"] else None
        compiled.corrections = tuple(
            CorrectionTable(str(name), str(digest), [Correction(*map(str, row)) for row in rows])
            for name, digest, rows in header.get("corrections", [])
        )
        if header.get("lists"):
            compiled.lists, compiled.composed_lists = _load_lists(header["lists"], reader)
    compiled.digest, compiled.machine_digest, compiled.stored = reader.digest, reader.digest, reader.content
    return compiled


def dump_transducer(oriented: Oriented) -> bytes:
    writer = Writer()
    return writer.finish(_TRANSDUCER, FORMAT_VERSION, _dump_transducer(oriented, writer))


def load_transducer(machine: Machine, source: Path | bytes) -> Oriented:
    reader = Reader(source, _TRANSDUCER, FORMAT_VERSION)
    with reader.checking():
        return _load_transducer(reader.header, reader, machine)


def _load_settings(stored: dict[str, Any]) -> Settings:
    stored = asdict(Settings()) | stored  # A file lacks the settings that are newer than it.
    check_settings(stored)
    rows = [TagRow(tuple(tags), pos, tuple(feats), tuple(ends)) for tags, pos, feats, ends in stored["tag_map"]]
    return Settings(**{**stored, "tag_map": rows})


def _dump_machine(machine: Machine, writer: Writer) -> dict[str, Any]:
    return {"arrays": list(map(writer.add, machine.automaton)), "labels": machine.labels}


def _load_machine(stored: dict[str, Any], reader: Reader) -> Machine:
    machine = Machine(Automaton(*map(reader.array_at, stored["arrays"])), _load_labels(stored))
    check_machine(machine)
    return machine


def _load_labels(stored: dict[str, Any]) -> list[Label]:
    return [Label(*label) for label in stored["labels"]]


def _dump_transducer(oriented: Oriented, writer: Writer) -> dict[str, Any]:
    transducer, notes = oriented
    arrays = list(map(writer.add, transducer[:4]))
    stored = {"arrays": arrays, "alphabet": transducer.alphabet, "labels": transducer.labels, "notes": notes}
    return stored | {"costs": writer.add(transducer.costs)}


def _load_transducer(stored: dict[str, Any], reader: Reader, machine: Machine) -> Oriented:
    offsets, arcs, output_starts, outputs = map(reader.array_at, stored["arrays"])
    labels = _load_labels(stored)
    costs = reader.array_at(stored["costs"]) if "costs" in stored else arcs[::ARC_SIZE]
    transducer = Transducer(offsets, arcs, output_starts, outputs, costs, list(stored["alphabet"]), labels)
    check_transducer(transducer, machine)
    if "costs" not in stored:  # The first release had none, and they can be found only from arrays that are checked.
        transducer = with_foresight(transducer)
    return Oriented(transducer, list(map(str, stored["notes"])))


def _load_ready(stored: dict[str, Any], reader: Reader, machine: Machine | None) -> Oriented:
    """Only transducers that read the surface are stored with a grammar."""
    if not machine or {label.on(SURFACE) for label in machine.labels} - {""} != set(stored["alphabet"]):
        raise ValueError("a transducer does not match its machine")
    return _load_transducer(stored, reader, machine)


def _dump_common_forms(packed: PackedForms, writer: Writer) -> list[Any]:
    return [packed.edition, packed.categories, writer.add(packed.index), writer.add_bytes(bytes(packed.entries))]


def _load_common_forms(stored: list[Any], reader: Reader) -> PackedForms:
    edition, categories, index, entries = stored
    categories = [Category(str(pos), str(feats)) for pos, feats in categories]
    return PackedForms(str(edition), categories, reader.array_at(index), reader.bytes_at(entries))


def _dump_parts(parts: Parts, writer: Writer) -> dict[str, Any]:
    rules = [
        [name, _portable(position), list(map(writer.add, automaton))]
        for name, position, automaton in parts.rules.automata
    ]
    return {"lexicon": _dump_machine(parts.lexicon, writer), "pairs": parts.rules.pairs, "rules": rules}


def _portable(position: Position) -> Position:
    """A built-in grammar is compiled in a folder that is gone once the package is installed."""
    file = Path(position.file)
    return (
        position._replace(file=file.relative_to(BUILT_IN.parent).as_posix()) if BUILT_IN in file.parents else position
    )


def _load_parts(reader: Reader, settings: Settings) -> Parts:
    with reader.checking():
        stored = reader.header["parts"]
        rules = CompiledRules([Pair(*map(str, pair)) for pair in stored["pairs"]], [])
        for name, (file, line, column), arrays in stored["rules"]:
            automaton = Automaton(*map(reader.array_at, arrays))
            check_automaton(automaton, len(rules.pairs))
            rules.automata.append(RuleAutomaton(str(name), Position(str(file), int(line), int(column)), automaton))
        return Parts(_load_machine(stored["lexicon"], reader), rules, settings)


def _dump_vocabulary(vocabulary: Vocabulary, writer: Writer) -> dict[str, Any]:
    entries, root, classes, words = vocabulary
    lists = {
        "classes": [row._asdict() for row in classes.rows],
        "words": _dump_words(words),
    }
    packed = zlib.compress(pack(lists), 1)
    return {"entries": _dump_machine(entries, writer), "root": root, "lists": writer.add_bytes(packed)}


def _load_vocabulary(reader: Reader) -> Vocabulary:
    with reader.checking():
        stored = reader.header["vocabulary"]
        lists = unpack(zlib.decompressobj().decompress(reader.bytes_at(stored["lists"]), _LARGEST_LISTS))
        words = _load_words(lists["words"])
        rows = [ClassRow(**row) for row in lists["classes"]]
        if reader.version == 1 and not {"50", "51"} & {mark for row in rows for mark in row.marks.split()}:
            # Every grammar then had these two classes of Finnish built in.
            rows += [ClassRow("last part", marks="50"), ClassRow("both parts", marks="51")]
        classes = ClassTable(rows)
        entries = _load_machine(stored["entries"], reader)
        if len(set(entries.labels)) < len(entries.labels):
            raise ValueError("a label is there twice")
        return Vocabulary(entries, str(stored["root"]), classes, words)


def _dump_words(words: list[Word]) -> dict[str, list[Any]]:
    return {name: [getattr(word, name) for word in words] for name in _WORD_FIELDS}


def _load_words(stored: dict[str, list[Any]]) -> list[Word]:
    columns = [map(kind, stored[name]) for name, kind in _WORD_FIELDS.items()]
    return [
        Word(lemma, pos, inflection, weight, tags, head, None, "", first)
        for lemma, pos, inflection, weight, tags, head, first in zip(*columns, strict=True)
    ]


def _dump_lists(compiled: CompiledGrammar, writer: Writer) -> dict[str, Any]:
    every = [*compiled.lists, *(each for each in compiled.composed_lists if each not in compiled.lists)]
    words = [
        [*each[:2], writer.add_bytes(pack([_dump_words(each.removed), _dump_words(each.added)]))] for each in every
    ]
    return {"all": words, "count": len(compiled.lists), "composed": list(map(every.index, compiled.composed_lists))}


def _load_lists(stored: dict[str, Any], reader: Reader) -> tuple[tuple[WordList, ...], tuple[WordList, ...]]:
    every = [
        WordList(str(name), str(digest), *map(_load_words, unpack(bytes(reader.bytes_at(words)))))
        for name, digest, words in stored["all"]
    ]
    return tuple(every[: stored["count"]]), tuple(every[number] for number in stored["composed"])
