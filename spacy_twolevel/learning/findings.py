"""Runs every kind of example that a grammar has, and gathers what there is to say."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel.compiler.build import prepare
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.explain.comparisons import run_comparisons
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.readers import kimmo_tests
from spacy_twolevel.grammar.readers.examples import Example, read_examples
from spacy_twolevel.grammar.readers.pstr import PairString, read_pair_strings, spell_pairs
from spacy_twolevel.grammar.readers.suites import is_suite, read_expected, read_paradigms
from spacy_twolevel.learning.example_paths import ExamplePaths
from spacy_twolevel.learning.rule_tests import Results, RuleResult, Wrong, check_rules
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.morphology.examples import failed_examples
from spacy_twolevel.morphology.suites import expected_fault, paradigm_faults
from spacy_twolevel.runtime.compiled_grammar import Parts
from spacy_twolevel.runtime.compiled_rules import RuleAutomaton


class Severity(Enum):
    FAILURE = auto()
    WARNING = auto()
    NOTE = auto()


class Finding(NamedTuple):
    severity: Severity
    heading: str
    details: list[str]


@dataclass
class Report:
    examples: int = 0
    findings: list[Finding] = field(default_factory=list)
    rules: list[tuple[RuleAutomaton, RuleResult]] = field(default_factory=list)

    def add(self, severity: Severity, heading: str, details: Iterable[str]) -> None:
        if listed := list(dict.fromkeys(details)):
            self.findings.append(Finding(severity, heading, listed))


def run_examples(grammar: Grammar, load: Callable[[], Engine]) -> Report:
    """`load` is called only if the examples need it: rules without a lexicon are tested uncomposed."""
    return _Run(grammar, load).run()


def _rule(rule: RuleAutomaton) -> str:
    return f'rule "{rule.name}" ({rule.position})'


def _wrong(wrongs: list[Wrong]) -> Iterable[str]:
    for pairs, source in wrongs:
        words = ["".join(pair.surface for pair in string) for string in (pairs, source.pairs)]
        yield f"{spell_pairs(pairs)}  (*{words[0]} for {words[1]}, {source.position})"


class _Run:
    def __init__(self, grammar: Grammar, load: Callable[[], Engine]) -> None:
        self._grammar = grammar
        self._load = load
        self._report = Report()
        self._pair_strings: list[PairString] = []
        self._forms: list[Example] = []
        self._comparisons: list[Path] = []
        self._suites: list[Path] = []
        for path in dict.fromkeys(grammar.examples):
            if path.suffix.lower() == ".pstr":
                self._pair_strings += read_pair_strings(path)
            elif path.suffix.lower() in kimmo_tests.SUFFIXES:
                self._comparisons.append(path)
            elif is_suite(path):
                self._suites.append(path)
            else:
                self._forms += read_examples(path)

    @cached_property
    def _morphology(self) -> Engine:
        return self._load()

    @cached_property
    def _parts(self) -> Parts:
        has_sources = self._grammar.lexicon or self._grammar.rules
        return prepare(self._grammar) if has_sources and not self._forms else self._morphology.parts()

    def run(self) -> Report:
        report = self._report
        if self._pair_strings and not self._grammar.rules:
            cause = "pair strings test two-level rules, and the grammar has none"
            raise TwolevelError(cause, Position(self._pair_strings[0].position.file))
        report.examples = len(self._pair_strings) + len(self._forms)
        for path in self._comparisons:
            outcomes = run_comparisons(path, self._parts)
            report.examples += len(outcomes)
            faults = (f"{outcome.position}: {outcome.form} {outcome.fault}" for outcome in outcomes if outcome.fault)
            report.add(Severity.FAILURE, "comparisons that fail", faults)
        if self._suites:
            self._check_suites()
        if not report.examples:
            raise TwolevelError("the grammar has no examples: name a file of them, or list `examples` in grammar.toml")
        if self._forms:
            self._check_forms()
        if self._grammar.rules and (self._pair_strings or (self._forms and not self._grammar.steps)):
            self._check_rules()
        return report

    def _check_suites(self) -> None:
        report, faults, unlisted = self._report, [], []
        for path in self._suites:
            if path.suffix.lower() == ".json":
                cases, others = read_expected(path)
                report.examples += len(cases)
                faults += [
                    f"{case.position}: {fault}" for case in cases if (fault := expected_fault(self._morphology, case))
                ]
                report.add(Severity.NOTE, "tests that are not run, as they need more than an analyser", others)
                continue
            rows = read_paradigms(path)
            listed = {(row.tags, word) for row in rows for word in row.right + row.wrong}
            for row in rows:
                report.examples += len(row.right + row.wrong)
                faults += [f"{row.position}: {fault}" for fault in paradigm_faults(self._morphology, row)]
                words = self._morphology.generate(row.tags) if row.generated and row.complete and row.right else []
                unlisted += [f"{row.position}: {row.tags}: {word}" for word in words if (row.tags, word) not in listed]
        report.add(Severity.FAILURE, "tests that fail", faults)
        report.add(Severity.WARNING, "forms that the grammar gives and the tests do not list", unlisted)

    def _check_forms(self) -> None:
        failed = failed_examples(self._morphology, self._forms)
        details = (f"{example.position}: {fault}{self._culprits(example)}" for example, fault in failed)
        self._report.add(Severity.FAILURE, "examples that fail", details)
        listed: dict[str, set[str]] = defaultdict(set)
        for example in self._forms:
            listed[example.tags].add(example.surface)
        unlisted = (
            f"{tags}: {word}"
            for tags, words in listed.items()
            if tags
            for word in self._morphology.generate(tags)
            if word not in words
        )
        self._report.add(Severity.NOTE, "forms that the grammar gives and the examples do not list", unlisted)

    def _culprits(self, example: Example) -> str:
        if not (example.right and self._grammar.rules) or self._grammar.steps:
            return ""
        rules = [_rule(self._parts.rules.automata[rule]) for rule in self._sole_refusers(example)]
        return f"; it is refused by {' or by '.join(rules)}" if rules else ""

    def _sole_refusers(self, example: Example) -> list[int]:
        """The rules without any one of which a refused form would be accepted."""
        paths = list(self._paths(example, may_break=True))
        return sorted({path.broken[0] for path in paths}) if all(path.broken for path in paths) else []

    @cached_property
    def _paths(self) -> ExamplePaths:
        return ExamplePaths(self._parts)

    def _check_rules(self) -> None:
        assert self._grammar.rules
        rules = self._parts.rules
        # Tag examples need not list every right form, so only those marked as wrong are known to be.
        examples = self._pair_strings or self._pair_strings_of_forms()
        results = check_rules(self._grammar.rules, rules, examples, complete=bool(self._pair_strings))
        if self._pair_strings:
            self._report_pair_strings(results)
        for example in self._forms:
            for rule in () if example.right else self._sole_refusers(example):
                results.rules[rule].needed = True
        self._report.rules = list(zip(rules.automata, results.rules, strict=True))
        idle = (_rule(rule) for rule, result in self._report.rules if not result.needed)
        self._report.add(Severity.WARNING, "rules without which no example fails", idle)

    def _pair_strings_of_forms(self) -> list[PairString]:
        right = (example for example in self._forms if example.right and example.tags)
        return [PairString(path.pairs, example.position) for example in right for path in self._paths(example, False)]

    def _report_pair_strings(self, results: Results) -> None:
        add = self._report.add
        rejected = (
            f"{spell_pairs(example.pairs)}  ({example.position}) is rejected by {'; '.join(objections)}"
            for example, objections in results.rejected
        )
        add(Severity.FAILURE, "examples that are rejected", rejected)
        for rule, result in zip(self._parts.rules.automata, results.rules, strict=True):
            add(Severity.FAILURE, f"negative examples that {_rule(rule)} accepts", _wrong(result.accepted))
        add(Severity.FAILURE, "wrong forms that the rules together allow", _wrong(results.allowed))
        add(Severity.WARNING, "forms allowed by a realization that no rule speaks of", _wrong(results.left_open))
