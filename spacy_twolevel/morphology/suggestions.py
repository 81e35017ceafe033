"""The words that a misspelled one may stand for."""

import math
from typing import TYPE_CHECKING

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.runtime.manners import ALONE, DOUBTED, FAR
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.runtime.records import parse_record
from spacy_twolevel.runtime.spellings import cased_like

if TYPE_CHECKING:
    from spacy_twolevel.morphology.engine import Engine

_NEAR_ENOUGH = 30  # If one slip explains a word at this weight, two are not tried.
_MISSING_SPACE = 7
_NONSTANDARD = 5
_LONGEST_CUT = 40


def suggest(engine: "Engine", word: str, limit: int) -> list[str]:
    """The likeliest first. A word that is right as it is comes before all others."""
    if not isinstance(limit, int) or limit < 0:
        raise TwolevelError(f"limit must be a number of suggestions, not {limit!r}")
    readings = parse_record(engine.records([word], False, ALONE | DOUBTED)[0])
    if min((reading.weight for reading in readings), default=math.inf) > _NEAR_ENOUGH:
        readings += parse_record(engine.records([word], False, ALONE | DOUBTED | FAR)[0])
    weights: dict[str, float] = {}
    as_typed = [reading for reading in readings if not reading.guessed]
    for reading in readings:
        spelling, weight = reading.standard or word, reading.weight
        if standard := _in_standard_style(engine, reading):
            spelling = cased_like(standard, word)
            weight += _NONSTANDARD if reading.guessed else 0
        if not reading.guessed:
            weight = -math.inf if spelling == word else weight - _NEAR_ENOUGH
        weights[spelling] = min(weight, weights.get(spelling, weight))
    if not as_typed:
        weights |= _in_two(engine, word)
    return sorted(weights, key=lambda spelling: (weights[spelling], spelling))[:limit]


def _in_standard_style(engine: "Engine", reading: Reading) -> str:
    """A spoken or archaic form that the grammar lists is generated again without the tag that says so."""
    if "Style=" not in reading.feats:
        return ""
    styles = [
        row.tags[0]
        for row in engine.settings.tag_map
        if len(row.tags) == 1 and row.tags[0] in reading.tags and any(name[:6] == "Style=" for name in row.features)
    ]
    tags = reading.tags
    for style in styles:
        tags = tags.replace(style, "")
    return next(iter(engine.generate(tags)), "") if styles else ""


def _in_two(engine: "Engine", word: str) -> dict[str, float]:
    """The word as two, with the space between them left out."""
    cuts = range(2, len(word) - 1 if len(word) <= _LONGEST_CUT else 0)
    firsts = dict(zip(cuts, engine.records([word[:cut] for cut in cuts]), strict=True))
    cuts_after_words = [cut for cut in cuts if firsts[cut]]
    seconds = engine.records([word[cut:] for cut in cuts_after_words])
    return {
        f"{word[:cut]} {word[cut:]}": _MISSING_SPACE
        + sum(parse_record(each)[0].weight for each in (firsts[cut], second))
        for cut, second in zip(cuts_after_words, seconds, strict=True)
        if second
    }
