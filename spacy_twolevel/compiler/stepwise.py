"""Compiles a grammar that has build steps: one machine that analyzes, and where it differs, one that generates."""

from array import array
from dataclasses import replace
from functools import cache, partial

from spacy_twolevel.automata.machine import OTHER, SURFACE, TAG, LabelTable, Machine
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.compiler.build import compile_grammar, full_lexicon
from spacy_twolevel.compiler.checks import check_grammar
from spacy_twolevel.compiler.compose import NO_RULES, compose
from spacy_twolevel.compiler.emptiness import explain_emptiness
from spacy_twolevel.compiler.flags import lift_flags, settle_flags
from spacy_twolevel.compiler.lexicon import compile_lexicon
from spacy_twolevel.compiler.rewriting import Rewriter
from spacy_twolevel.compiler.rules import compile_rules
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.steps import Relabel, Step, matcher
from spacy_twolevel.grammar.symbols import Pair
from spacy_twolevel.progress import report
from spacy_twolevel.runtime.compiled_grammar import CompiledGrammar, Parts
from spacy_twolevel.runtime.compiled_rules import CompiledRules


def compile_stepwise(grammar: Grammar) -> CompiledGrammar:
    rewriter = Rewriter(grammar.resolve)
    plain, for_generation = _before_steps(grammar)

    def run(machine: Machine, steps: list[Step]) -> Machine:
        for step in steps:
            report("Applying the build steps", grammar.steps.index(step), len(grammar.steps))
            machine = rewriter.apply(machine, step)
            if not any(machine.automaton.finals):
                raise TwolevelError("the grammar has no words left after this step", step.position)
        return machine

    analysis, generation = (
        [step for step in grammar.steps if step.only != other] for other in ("generation", "analysis")
    )
    shared = 0 if for_generation else next((at for at, step in enumerate(grammar.steps) if step.only), len(analysis))
    common = run(plain.machine, analysis[:shared])
    machine = _finished(run(common, analysis[shared:]))
    differs = for_generation or analysis != generation
    generator = _finished(run(for_generation or common, generation[shared:])) if differs else None
    guesser = plain.guesser and _finished(run(plain.guesser, analysis))
    parts = plain.parts and partial(_parts_after, plain.parts(), analysis, rewriter)
    return replace(
        plain, machine=machine, generator=generator, guesser=guesser, parts=parts and cache(parts), vocabulary=None
    )


def _parts_after(parts: Parts, steps: list[Step], rewriter: Rewriter) -> Parts:
    """What `why` and `trace` run on: they see the steps on the tags, and those that delete or rename on the surface."""
    lexicon, pairs = parts.lexicon, parts.rules.pairs
    for step in steps:
        if step.tape == TAG:
            lexicon = rewriter.apply(lexicon, step)
        elif isinstance(step, Relabel):
            for pattern, outcomes in step.outcomes.items():
                fits, new = matcher([pattern]), outcomes[0][0] if outcomes else None
                pairs = [
                    Pair(pair.deep, new) if new is not None and pair.deep and fits(pair.surface) else pair
                    for pair in pairs
                ]
    return Parts(_finished(lexicon), parts.rules._replace(pairs=pairs), parts.settings)


def _before_steps(grammar: Grammar) -> tuple[CompiledGrammar, Machine | None]:
    """Lexicon∘rules, and the same for generation if that has another lexicon. Flags are kept, for steps to see."""
    other = grammar.generation_lexicon and replace(grammar, lexicon=grammar.generation_lexicon)
    if not grammar.network and (grammar.compiler != "walk" or grammar.settings.guesser or not grammar.lexicon):
        compiled = compile_grammar(grammar)
        compiled.whole_machine()
        return compiled, compile_grammar(other).machine if other else None
    rules = compile_rules(grammar.rules, grammar.resolve) if grammar.rules else NO_RULES
    report("Compiling the lexicon", 2, 6)
    lexicon = _lexicon(grammar, rules)
    report("Composing", 3, 6)
    machine = compose(lexicon, rules)
    if not any(machine.automaton.finals):
        raise TwolevelError(f"the grammar has no words: {explain_emptiness(lexicon, rules)}")
    parts = None if grammar.network and not grammar.rules else Parts(lexicon, rules, grammar.settings)
    compiled = CompiledGrammar(machine, grammar.settings, chooser=grammar.chooser, parts=parts and (lambda: parts))
    return compiled, compose(_lexicon(other, None), rules) if other else None


def _lexicon(grammar: Grammar, checked_against: CompiledRules | None) -> Machine:
    if grammar.network:
        return lift_flags(grammar.network)
    lexicon = full_lexicon(grammar)
    assert lexicon
    if checked_against:
        check_grammar(lexicon, grammar.rules, checked_against, grammar.classes)
    return lift_flags(compile_lexicon(lexicon))


def _finished(machine: Machine) -> Machine:
    """Labels that no arc has any more are dropped: lookup would cut words by their symbols."""
    machine = settle_flags(machine._replace(automaton=minimize(machine.automaton)))
    used, table = set(machine.automaton.labels), LabelTable()
    has_other = any(OTHER in machine.labels[number][:3] for number in used)
    numbers = [
        table[label] if number in used or (has_other and len(label.on(SURFACE)) < 2) else 0
        for number, label in enumerate(machine.labels)
    ]
    labels = array("i", map(numbers.__getitem__, machine.automaton.labels))
    return Machine(machine.automaton._replace(labels=labels), list(table))
