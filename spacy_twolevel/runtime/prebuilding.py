"""Analyzes the forms that a grammar lists as its commonest, so that no process has to."""

import zlib
from dataclasses import replace
from functools import cache
from pathlib import Path

from spacy_twolevel import __version__, limits
from spacy_twolevel.automata.vector import COMPILED
from spacy_twolevel.runtime.analyzer import Analyzer
from spacy_twolevel.runtime.cohorts import CohortTable
from spacy_twolevel.runtime.common_forms import pack_forms
from spacy_twolevel.runtime.compiled_grammar import CompiledGrammar
from spacy_twolevel.runtime.spelling_relation import SpellingRelation
from spacy_twolevel.runtime.transducers import Transducers
from spacy_twolevel.text.characters import plain

_ATTACHMENT = "common_forms"
_IN_BOTH_CASES = 40_000
_ANALYZING_MODULES = (
    *("analyzer", "categories", "cohort_draft", "common_forms", "guessing"),
    *("interpreter", "record_writer", "spellings"),
)


def with_common_forms(compiled: CompiledGrammar, transducers: Transducers) -> CompiledGrammar:
    """The lists have a form on each line, in lower case and commonest first. Their cohorts take their place."""
    attachments = dict(compiled.settings.attachments)
    SpellingRelation(attachments.get("spelling", {})).check()
    lines = (line.strip() for text in attachments.pop(_ATTACHMENT, {}).values() for line in text.split("\n"))
    listed = list(dict.fromkeys(line for line in lines if line and not line.startswith("# ") and plain(line) == line))
    if not listed:
        return compiled
    compiled = replace(compiled, settings=replace(compiled.settings, attachments=attachments))
    if not COMPILED:  # It would take minutes.
        return compiled
    analyzer, table = transducers.analyzer(), CohortTable()
    analyzer.analyze(listed, True, table)
    # A rarer form is kept in the one case that it is likely to have: an unknown one is mostly a name.
    wanted = [rank for rank in range(len(listed)) if rank < _IN_BOTH_CASES or table.is_known(rank)]
    names = [form for rank, form in enumerate(listed) if rank < _IN_BOTH_CASES or not table.is_known(rank)]
    analyzer.analyze(list(dict.fromkeys(form.capitalize() for form in names if form[0].islower())), True, table)
    wanted += range(len(listed), len(table.words))
    return replace(compiled, common=pack_forms(table, wanted, analyzer.categories, _edition()))


def tagging_analyzer(transducers: Transducers) -> Analyzer:
    """One that takes the common forms as they were found, if it would find the same."""
    analyzer, common = transducers.analyzer(), transducers.compiled.common
    if common and common.edition == _edition():
        analyzer.use_common_forms(common)
    return analyzer


def _edition() -> str:
    return f"{__version__} {_checksum_of_code()} {limits.READINGS.value} {limits.WORD_LENGTH.value}"


@cache
def _checksum_of_code() -> int:
    paths = (Path(__file__).with_name(f"{name}.py") for name in _ANALYZING_MODULES)
    return zlib.crc32(b"".join(path.read_bytes() for path in paths if path.exists()))
