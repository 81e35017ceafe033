"""The steps from a grammar to its machines."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.machine import SILENT, Machine
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.compiler.checks import check_grammar
from spacy_twolevel.compiler.compose import NO_RULES, any_word, compose
from spacy_twolevel.compiler.conflict_reports import holding_conflicts
from spacy_twolevel.compiler.emptiness import explain_emptiness
from spacy_twolevel.compiler.entries import compile_entries, link_entries, revise_entries
from spacy_twolevel.compiler.flags import eliminate_flags, settle_flags
from spacy_twolevel.compiler.guesser import guesser_lexicon
from spacy_twolevel.compiler.implied_classes import with_classes
from spacy_twolevel.compiler.lexicon import compile_lexicon
from spacy_twolevel.compiler.regex_entries import expand_expressions
from spacy_twolevel.compiler.rules import compile_rules
from spacy_twolevel.compiler.rules_alone import whole_intersection
from spacy_twolevel.compiler.vocabulary import merge_words, with_entries, with_words, word_entries
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.classes import ClassTable
from spacy_twolevel.grammar.lexicon import Entry, Lexicon
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.words import Word
from spacy_twolevel.progress import report
from spacy_twolevel.runtime.compiled_grammar import NO_CLASS_TABLE, CompiledGrammar, Parts, Vocabulary
from spacy_twolevel.runtime.compiled_rules import CompiledRules

_NO_WORDS = Machine(Automaton.from_states([(False, [])]), [SILENT])


class _Prepared(NamedTuple):
    parts: Parts
    vocabulary: Vocabulary | None
    combine: Callable[[], Machine | None]
    """Gives lexicon∘rules by the grammar's compiler, or None for rules alone whose intersection is too large."""


def compile_grammar(grammar: Grammar) -> CompiledGrammar:
    if grammar.partition:
        from spacy_twolevel.compiler.partition.machine import compile_partition

        return CompiledGrammar(compile_partition(grammar.partition), grammar.settings, chooser=grammar.chooser)
    grammar = with_classes(grammar)
    words = _words(grammar)
    parts, vocabulary, combine = _prepared(grammar, words)
    report("Composing", 3, 6)
    machine = combine()
    if machine is None:
        return CompiledGrammar(_NO_WORDS, grammar.settings, parts=lambda: parts)
    if not any(machine.automaton.finals):
        raise TwolevelError(f"the grammar has no words: {explain_emptiness(parts.lexicon, parts.rules)}")
    report("Compiling the guesser", 4, 6)
    return CompiledGrammar(
        machine,
        grammar.settings,
        _guesser(grammar, words, parts.rules),
        grammar.chooser,
        parts=lambda: parts,
        vocabulary=vocabulary and (lambda: vocabulary),
    )


def prepare(grammar: Grammar, users: Sequence[Word] = ()) -> Parts:
    """Compile lexicon and rules, but do not compose them."""
    if grammar.partition:
        raise TwolevelError("this needs two-level rules, and the grammar has partition rules")
    if grammar.network and not grammar.rules:
        raise TwolevelError("this needs a lexicon and two-level rules, and the grammar is a compiled transducer")
    grammar = with_classes(grammar)
    with holding_conflicts() as parts:
        parts.append(_prepared(grammar, _words(grammar, users)).parts)
    return parts[0]


def full_lexicon(grammar: Grammar) -> Lexicon | None:
    """The lexicon with the word lists added and regular expressions spelled out as classes."""
    return _full_lexicon(grammar, _words(grammar))


def with_vocabulary(compiled: CompiledGrammar, present: Vocabulary, words: list[Word]) -> CompiledGrammar:
    """Compile only the words that differ, and link them in. The rules, the guesser and the other entries are reused."""
    assert compiled.parts
    report("Adding words", 2, 6)
    entries, root, classes, own = present
    old, new = set(own), set(words)
    removed = with_entries(Lexicon(), _entries_of([word for word in own if word not in new], classes))
    added = with_entries(Lexicon(), _entries_of([word for word in words if word not in old], classes))
    vocabulary = Vocabulary(revise_entries(entries, removed, added), root, classes, words)
    parts = compiled.parts()._replace(lexicon=settle_flags(link_entries(vocabulary.entries, root)))
    report("Composing", 3, 6)
    return CompiledGrammar(
        compose(parts.lexicon, parts.rules),
        compiled.settings,
        compiled.guesser,
        compiled.chooser,
        {key: ready for key, ready in compiled.ready.items() if key == "guesser"},
        parts=lambda: parts,
        vocabulary=lambda: vocabulary,
    )


def lexicon_machine(lexicon: Lexicon) -> Machine:
    return settle_flags(compile_lexicon(lexicon))


def _entries_of(words: list[Word], classes: ClassTable) -> list[tuple[str, Entry]]:
    """Rows that cannot be used have been reported before."""
    return [entry for _, entries in word_entries(words, classes, []) for entry in entries]


def _words(grammar: Grammar, users: Sequence[Word] = ()) -> list[Word]:
    if users and not grammar.classes:
        raise TwolevelError(NO_CLASS_TABLE)
    return merge_words(grammar.words, list(users), grammar.classes) if grammar.classes else []


def _listed_lexicon(grammar: Grammar, words: list[Word]) -> Lexicon | None:
    if grammar.lexicon and grammar.classes:
        return with_words(grammar.lexicon, grammar.classes, words)
    return grammar.lexicon


def _full_lexicon(grammar: Grammar, words: list[Word]) -> Lexicon | None:
    lexicon = _listed_lexicon(grammar, words)
    return lexicon and expand_expressions(lexicon)


def _prepared(grammar: Grammar, words: list[Word]) -> _Prepared:
    report("Compiling the rules", 1, 6)
    if grammar.compiler == "pyfoma":
        return _prepared_in_pyfoma(grammar, words)
    rules = compile_rules(grammar.rules, grammar.resolve) if grammar.rules else None
    report("Compiling the lexicon", 2, 6)
    lexicon = _full_lexicon(grammar, words)
    check_grammar(lexicon, grammar.rules, rules, grammar.classes)
    rules = rules or NO_RULES
    if not lexicon:
        return _Prepared(
            Parts(any_word(rules.pairs), rules, grammar.settings), None, partial(whole_intersection, rules)
        )
    vocabulary = _vocabulary(lexicon, grammar, words)
    if grammar.compiler == "superpose":
        from spacy_twolevel.compiler.superpose.lexicon import superpose_lexicon

        machine = superpose_lexicon(lexicon)
    else:
        machine = link_entries(vocabulary.entries, lexicon.root) if vocabulary else compile_lexicon(lexicon)
    settled = _without_flags(machine) if grammar.compiler == "superpose" else settle_flags(machine)
    parts = Parts(settled, rules, grammar.settings)
    if grammar.compiler == "superpose" and grammar.rules:
        from spacy_twolevel.compiler.superpose.grammar import compile_by_superposition

        combine = partial(compile_by_superposition, parts.lexicon, grammar.rules, grammar.resolve)
        return _Prepared(parts, vocabulary, combine)
    return _Prepared(parts, vocabulary, partial(compose, parts.lexicon, rules))


def _prepared_in_pyfoma(grammar: Grammar, words: list[Word]) -> _Prepared:
    from spacy_twolevel.compiler.textbook.grammar import TextbookGrammar

    listed = _listed_lexicon(grammar, words)
    textbook = TextbookGrammar(listed, grammar.rules, grammar.resolve)
    parts = Parts(textbook.compiled_lexicon(), textbook.compiled_rules(), grammar.settings)
    lexicon = listed and expand_expressions(listed)
    check_grammar(lexicon, grammar.rules, parts.rules, grammar.classes)
    return _Prepared(parts, _vocabulary(lexicon, grammar, words), textbook.composed)


def _vocabulary(lexicon: Lexicon | None, grammar: Grammar, words: list[Word]) -> Vocabulary | None:
    if lexicon and grammar.classes:
        return Vocabulary(compile_entries(lexicon), lexicon.root, grammar.classes, words)
    return None


def _without_flags(flagged: Machine) -> Machine:
    machine = eliminate_flags(flagged)
    return machine if machine is flagged else machine._replace(automaton=minimize(machine.automaton))


def _guesser(grammar: Grammar, words: list[Word], rules: CompiledRules) -> Machine | None:
    if not grammar.lexicon or grammar.settings.guesser.get("readings") == 0:
        return None
    lexicon = guesser_lexicon(grammar.lexicon, grammar.classes, words, grammar.settings, rules.pairs)
    return compose(lexicon_machine(expand_expressions(lexicon)), rules) if lexicon else None
