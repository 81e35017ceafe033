"""From wordfreq's forms, the listed words and the corrections to the weighted word list."""

from spacy_twolevel.compiler.rules import compile_rules
from spacy_twolevel.compiler.vocabulary import merge_words
from spacy_twolevel.grammar.readers.sources import locate
from spacy_twolevel.grammar.words import Word
from spacy_twolevel.learning.induction.models import OpenGrammar
from spacy_twolevel.learning.induction.proposals import propose
from tools.vocabulary.corpus import finnish_frequencies
from tools.vocabulary.output import write_evidence, write_vocabulary
from tools.vocabulary.revision import revised
from tools.vocabulary.sifting import needs_no_word
from tools.vocabulary.sources import GRAMMAR, Sources, closed_words, read_sources
from tools.vocabulary.trial import Trial
from tools.vocabulary.usage import START_WEIGHT


def build() -> None:
    frequencies, sources = finnish_frequencies(), read_sources()
    grammar, listed = open_grammar(sources)
    proposals = propose(frequencies, grammar, grammar.machine(), least_forms=2, caseless=True, is_known=needs_no_word)
    trial = Trial(grammar, listed, proposals, sources, frequencies)
    rows = revised(trial.rows(), sources, closed_words())
    write_vocabulary(rows)
    write_evidence(rows, trial.surprises(), frequencies)


def open_grammar(sources: Sources) -> tuple[OpenGrammar, list[Word]]:
    """The Finnish grammar with the listed words in place of the vocabulary that was last built, and those words."""
    grammar = locate([GRAMMAR]).read()
    assert grammar.lexicon and grammar.rules and grammar.classes
    closed = closed_words()
    taken = {(word.lemma, word.pos) for word in closed if word.inflection != "prefix"}
    unweighed = [word._replace(weight=START_WEIGHT) for word in sources.words if (word.lemma, word.pos) not in taken]
    listed = merge_words(unweighed, [], grammar.classes)
    rules = compile_rules(grammar.rules, grammar.resolve)
    return OpenGrammar(grammar.lexicon, grammar.classes, closed + listed, rules, grammar.settings), listed
