"""Says why a word is refused."""

import math
from collections.abc import Sequence
from dataclasses import replace

from spacy_twolevel.automata.machine import DEEP, TAG, Label
from spacy_twolevel.explain.explanation import Cause, Explanation, Gap, Infeasible, Refusal
from spacy_twolevel.explain.nearest import nearest_path
from spacy_twolevel.explain.parser import Event, Parse, Parser
from spacy_twolevel.explain.regular_endings import regularized
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.grammar.symbols import Pair
from spacy_twolevel.runtime.categories import TagMap
from spacy_twolevel.runtime.compiled_grammar import Parts
from spacy_twolevel.runtime.spellings import possible_spellings

_MOST_RIGHT_FORMS = 8
_MOST_MEANT = 3


def why(word: str, parts: Parts) -> Explanation:
    """The explanation is plain data, and prints as a short report."""
    parser = Parser(parts.lexicon, parts.rules)
    tried = possible_spellings(word, parts.settings)
    for spelling in tried:
        if parses := parser.parse(spelling):
            return Explanation(spelling, Cause.NONE, parses=tuple(parses))
    explanations = [_explain_refusal(parser, spelling, parts.settings) for spelling in tried]
    is_tag = TagMap(parts.settings).is_tag
    tags = {label.tag for label in parts.lexicon.labels if len(label.tag) > 1 and is_tag(label.tag)}
    nearest = min(explanations, key=_distance)
    return replace(_as_meant(parser, nearest, parts.settings), has_tags=any(tag in word for tag in tags))


def _as_meant(parser: Parser, explanation: Explanation, settings: Settings) -> Explanation:
    """A whole lemma with a real ending says more of what was meant than a likeness to some other word does."""
    word, nearest = explanation.word, explanation.nearest
    only_misspelled = explanation.cause is Cause.RULE and any(
        len(form) == len(word) for form in explanation.right_forms
    )
    readings = [] if only_misspelled or parser.rules_alone else regularized(parser, word, settings)
    if not readings or (nearest and any(reading.tags == nearest.tags for reading in readings)):
        return explanation
    return Explanation(
        word, Cause.CONTINUATION, right_forms=readings[0].right_forms, meant=tuple(readings[:_MOST_MEANT])
    )


def _distance(explanation: Explanation) -> tuple[int, float]:
    """A capital is rarely the fault, so the spelling that the grammar comes closest to is explained."""
    return list(Cause).index(explanation.cause), explanation.nearest.weight if explanation.nearest else math.inf


def _explain_refusal(parser: Parser, word: str, settings: Settings) -> Explanation:
    path = nearest_path(parser, word)
    if path is None:
        gap = _gap(parser, word, settings)
        return Explanation(word, gap.cause, gap=gap)
    nearest, pairs = Parse.of(path), _pairs(path)
    infeasible = tuple(
        Infeasible(place, tuple(parser.rules.realizations(pair.deep)))
        for place, pair in enumerate(pairs)
        if pair not in parser.rules.realizations(pair.deep)
    )
    # The rules may leave a deep form with no word at all, where another deep form has the same tags.
    right = parser.paths(nearest.deep, DEEP)
    alternatives = right or parser.paths(nearest.tags, TAG)
    right_forms = tuple(dict.fromkeys(Parse.of(labels).surface for labels in alternatives))[:_MOST_RIGHT_FORMS]
    right_pairs = tuple(_pairs(right[0])) if right else ()
    if not infeasible:
        refusals = tuple(Refusal(rule.name, rule.position, place) for rule, place in parser.rules.refusals(pairs))
        return Explanation(word, Cause.RULE, (), nearest, tuple(pairs), refusals, (), right_forms, right_pairs)
    if parser.rules_alone:
        return Explanation(word, Cause.PAIR, (), nearest, tuple(pairs), (), infeasible, right_forms, right_pairs)
    gap = _gap(parser, word, settings)
    # In a large lexicon most unknown words are one plain letter away from a known one.
    plain_letters = all(_is_plain(pairs[place].deep, feasible) for place, feasible in infeasible)
    signs = any(not pair.surface.isalnum() for _, feasible in infeasible for pair in feasible[:1])
    # It is no help that a word would be a hashtag with another first character, or C++ with other letters.
    if (plain_letters and signs) or (len(infeasible) > 1 and 2 * len(infeasible) > len(pairs)):
        return Explanation(word, gap.cause, gap=gap)
    cause = gap.cause if plain_letters else Cause.PAIR
    return Explanation(word, cause, (), nearest, tuple(pairs), (), infeasible, right_forms, right_pairs, gap)


def _is_plain(deep: str, feasible: Sequence[Pair]) -> bool:
    """Whether a symbol is a letter, and not a morphophoneme or a mark."""
    if Pair(deep, deep) in feasible:
        return deep.isalnum()
    return not deep or (len(feasible) == 1 and bool(feasible[0].surface))


def _pairs(path: Sequence[Label]) -> list[Pair]:
    return [Pair(label.deep, label.surface) for label in path if label.deep or label.surface]


def _gap(parser: Parser, word: str, settings: Settings) -> Gap:
    """How far the parser reads, and the longest beginning of the word that it knows to hold a whole stem."""
    is_tag = TagMap(settings).is_tag

    def follows_stem(label: Label) -> bool:
        return not label.surface and (label.deep in settings.morpheme_boundaries if label.deep else is_tag(label.tag))

    read, stem = 0, None
    for step in parser.steps(word):
        offset = step.after.offset
        if step.event is Event.ADVANCE:
            read = max(read, offset)
        is_word = step.event in (Event.LEFTOVER, Event.UNFINISHED)
        if offset and (is_word or (step.event is Event.ADVANCE and follows_stem(step.path[-1]))):
            found = Parse.of(step.path)
            if stem is None or (len(found.surface), is_word, -found.weight) > stem[0]:
                stem = (len(found.surface), is_word, -found.weight), found
    # A short stem at the start of a long word is more likely chance than the stem that was meant.
    return Gap(word[:read], word[read:], stem[1] if stem and 2 * len(stem[1].surface) >= len(word) else None)
