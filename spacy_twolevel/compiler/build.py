"""The steps from a grammar to its machines."""

from dataclasses import replace

from spacy_twolevel.automata.machine import Machine
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.compiler.checks import check_grammar
from spacy_twolevel.compiler.compiled_grammar import CompiledGrammar, Parts, Vocabulary
from spacy_twolevel.compiler.compiled_rules import CompiledRules
from spacy_twolevel.compiler.compose import NO_RULES, any_word, compose
from spacy_twolevel.compiler.emptiness import explain_emptiness
from spacy_twolevel.compiler.flags import eliminate_flags
from spacy_twolevel.compiler.guesser import guesser_lexicon
from spacy_twolevel.compiler.lexicon import compile_lexicon
from spacy_twolevel.compiler.regex_entries import expand_expressions
from spacy_twolevel.compiler.rules import compile_rules
from spacy_twolevel.compiler.vocabulary import merge_words, with_words
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.words import Word
from spacy_twolevel.progress import report


def compile_grammar(grammar: Grammar) -> CompiledGrammar:
    if grammar.partition:
        from spacy_twolevel.compiler.partition.machine import compile_partition

        return CompiledGrammar(compile_partition(grammar.partition), grammar.settings, chooser=grammar.chooser)
    vocabulary = _vocabulary(grammar)
    parts = _parts(grammar, vocabulary)
    report("Composing", 3, 6)
    if grammar.compiler == "superpose" and grammar.rules:
        from spacy_twolevel.compiler.superpose.grammar import compile_by_superposition

        machine = compile_by_superposition(parts.lexicon, grammar.rules, grammar.resolve)
    else:
        machine = compose(parts.lexicon, parts.rules)
    if not any(machine.automaton.finals):
        raise TwolevelError(f"the grammar has no words: {explain_emptiness(parts.lexicon, parts.rules)}")
    report("Compiling the guesser", 4, 6)
    return CompiledGrammar(
        machine,
        grammar.settings,
        _guesser(grammar, vocabulary, parts.rules),
        grammar.chooser,
        parts=lambda: parts,
        vocabulary=vocabulary and (lambda: vocabulary),
    )


def prepare(grammar: Grammar, users: list[Word] | None = None) -> Parts:
    """Compile lexicon and rules, but do not compose them."""
    if grammar.partition:
        raise TwolevelError("this needs two-level rules, and the grammar has partition rules")
    vocabulary = _vocabulary(grammar)
    return _parts(grammar, _extended(vocabulary, users) if users else vocabulary)


def full_lexicon(grammar: Grammar) -> Lexicon | None:
    """The lexicon with the word lists added and regular expressions spelled out as classes."""
    return _full_lexicon(grammar, _vocabulary(grammar))


def add_words(compiled: CompiledGrammar, users: list[Word]) -> CompiledGrammar:
    """Link the user's words in. The compiled rules and the guesser are used as they are."""
    report("Adding words", 2, 6)
    vocabulary = _extended(compiled.vocabulary and compiled.vocabulary(), users)
    assert compiled.parts
    parts = compiled.parts()._replace(lexicon=lexicon_machine(with_words(*vocabulary)))
    report("Composing", 3, 6)
    machine = compose(parts.lexicon, parts.rules)
    return replace(
        compiled, machine=machine, ready={}, parts=lambda: parts, vocabulary=lambda: vocabulary, digest="", stored=None
    )


def _vocabulary(grammar: Grammar) -> Vocabulary | None:
    if not (grammar.lexicon and grammar.classes):
        return None
    # A regular expression's "any symbol" has to cover the letters of the words that are still to come.
    letters = sorted({letter for word in grammar.words for letter in word.lemma})
    classes = {**grammar.lexicon.classes, END: [Entry((letter,), (letter,), END) for letter in letters]}
    affixes = expand_expressions(replace(grammar.lexicon, classes=classes))
    affixes.classes.pop(END)
    return Vocabulary(affixes, grammar.classes, merge_words(grammar.words, [], grammar.classes))


def _extended(vocabulary: Vocabulary | None, users: list[Word]) -> Vocabulary:
    if not vocabulary:
        raise TwolevelError("lexicons cannot be added to this grammar: it has no class table (classes in grammar.toml)")
    return vocabulary._replace(words=merge_words(vocabulary.words, users, vocabulary.classes))


def _full_lexicon(grammar: Grammar, vocabulary: Vocabulary | None) -> Lexicon | None:
    return with_words(*vocabulary) if vocabulary else grammar.lexicon and expand_expressions(grammar.lexicon)


def _parts(grammar: Grammar, vocabulary: Vocabulary | None) -> Parts:
    report("Compiling the rules", 1, 6)
    rules = compile_rules(grammar.rules, grammar.resolve) if grammar.rules else None
    report("Compiling the lexicon", 2, 6)
    lexicon = _full_lexicon(grammar, vocabulary)
    check_grammar(lexicon, grammar.rules, rules, grammar.classes)
    rules = rules or NO_RULES
    return Parts(
        lexicon_machine(lexicon, grammar.compiler) if lexicon else any_word(rules.pairs), rules, grammar.settings
    )


def lexicon_machine(lexicon: Lexicon, compiler: str = "walk") -> Machine:
    if compiler == "superpose":
        from spacy_twolevel.compiler.superpose.lexicon import superpose_lexicon

        flagged = superpose_lexicon(lexicon)
    else:
        flagged = compile_lexicon(lexicon)
    machine = eliminate_flags(flagged)
    return machine if machine is flagged else machine._replace(automaton=minimize(machine.automaton))


def _guesser(grammar: Grammar, vocabulary: Vocabulary | None, rules: CompiledRules) -> Machine | None:
    if not grammar.lexicon or grammar.settings.guesser.get("readings") == 0:
        return None
    words = vocabulary.words if vocabulary else []
    lexicon = guesser_lexicon(grammar.lexicon, grammar.classes, words, grammar.settings)
    return compose(lexicon_machine(expand_expressions(lexicon)), rules) if lexicon else None
