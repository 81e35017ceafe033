"""Rules taken apart into what each arrow asks, with the contexts as one language."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from spacy_twolevel import limits
from spacy_twolevel.compiler.calculus import concatenate, one_of, single_labels, subtract, union
from spacy_twolevel.compiler.evaluator import PairEvaluator
from spacy_twolevel.compiler.language import Labels, Language, TooManyStates, members
from spacy_twolevel.grammar.expressions import PairSet, parts_of
from spacy_twolevel.grammar.rules import Arrow, Context, Rule


@dataclass
class Clause:
    """One arrow of a rule: `=>`, `<=` or `/<=`."""

    rule: Rule
    arrow: Arrow
    centre: Language
    places: Language
    """Every string, with one hole in it, whose hole stands in one of the rule's contexts."""
    diacritics: Labels
    """The diacritics that the contexts or the centre name. The clause sees no others."""

    @property
    def pairs(self) -> Labels:
        """The centre's pairs, if the clause can be in conflict with others."""
        return 0 if self.rule.standalone else single_labels(self.centre) or 0


@contextmanager
def blaming(rule: Rule) -> Iterator[None]:
    try:
        yield
    except TooManyStates:
        raise limits.RULE_STATES.exceeded(f'the automaton of rule "{rule.name}"', rule.position) from None


def clauses_of(cases: list[Rule], evaluator: PairEvaluator) -> list[Clause]:
    """The clauses of all the cases of one written rule."""
    diacritics = _named_diacritics(cases, evaluator)
    return [clause for rule in cases for clause in _case_clauses(rule, diacritics, evaluator)]


def _case_clauses(rule: Rule, diacritics: Labels, evaluator: PairEvaluator) -> list[Clause]:
    """A `<=` gives one clause for each deep symbol of its centre, since it is on those that rules conflict."""
    centre = evaluator.language(rule.centre)
    if not rule.standalone and (labels := single_labels(centre)):
        centre = one_of(labels & evaluator.feasible)
    places = subtract(_places(rule.contexts, evaluator), _places(rule.exceptions, evaluator))
    arrows = [Arrow.RESTRICT, Arrow.COERCE] if rule.arrow is Arrow.BOTH else [rule.arrow]
    clauses = [Clause(rule, arrow, centre, places, diacritics) for arrow in arrows]
    if arrows[-1] is Arrow.COERCE and (pairs := clauses[-1].pairs):
        groups = dict.fromkeys(evaluator.rivals(1 << label) & pairs for label in members(pairs))
        clauses[-1:] = [Clause(rule, Arrow.COERCE, one_of(group), places, diacritics) for group in groups]
    return clauses


def _places(contexts: tuple[Context, ...], evaluator: PairEvaluator) -> Language:
    """The union of Σ* L ⋄ R Σ*."""
    anything, hole = evaluator.anything, one_of(evaluator.hole)
    return union(
        *(
            concatenate(
                concatenate(anything, evaluator.language(left)),
                concatenate(hole, concatenate(evaluator.language(right), anything)),
            )
            for left, right in contexts
        )
    )


def _named_diacritics(cases: list[Rule], evaluator: PairEvaluator) -> Labels:
    if not evaluator.diacritics:
        return 0
    parts = parts_of(*(expression for rule in cases for expression in rule.expressions))
    sets = (part.deep for part in parts if isinstance(part, PairSet) and part.deep)
    return evaluator.with_deep(symbol for symbols in sets for symbol in symbols) & evaluator.diacritics
