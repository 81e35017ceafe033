"""Checks names against running text, where capitals show what wordfreq's lower case hides."""

import gzip
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path

from spacy_twolevel import Morphology
from spacy_twolevel.atomic import write_text
from tools.vocabulary.output import Row, weight_of
from tools.vocabulary.sources import CORRECTIONS

_TOKEN = re.compile(r"[^\W\d_]+(?:[-:'’][^\W\d_]+)*|[.!?:\"”»–-]")
_TEXT_COMMENT = "# text = "
_RIVALS = 3.0
"""A form is evidence for its lightest reading only if any other lemma's is this much heavier."""
_PRIOR_USES = 10
"""The shares that the words had count as so many uses."""
_LEAST_USES = 5
_LEAST_SHARE = 0.03


def check_capitals(paths: list[Path], rows: list[Row], morphology: Morphology) -> list[str]:
    """Share each name's frequency with the noun that is spelled like it. Gives the names that hide an unlisted word."""
    weights = {row.word[:2]: row.word.weight for row in rows}
    capitalised, small = _uses(Counter(word for path in paths for word in _inside_sentences(path)), morphology)
    lines, hiding = [], []
    for name in sorted(lemma for lemma, pos in weights if pos == "PROPN"):
        noun = name.lower()
        if (noun, "NOUN") not in weights:
            hiding += [name] * (small[noun] > max(1, capitalised[noun]) and (noun, "ADJ") not in weights)
        elif (uses := capitalised[noun] + small[noun]) >= _LEAST_USES:
            as_name, as_noun = math.exp(-weights[name, "PROPN"]), math.exp(-weights[noun, "NOUN"])
            total = as_name + as_noun
            share = (capitalised[noun] + _PRIOR_USES * as_name / total) / (uses + _PRIOR_USES)
            lines.append(f"weigh\t{name}\tPROPN\t{weight_of(total * max(share, _LEAST_SHARE)):g}\n")
            lines.append(f"weigh\t{noun}\tNOUN\t{weight_of(total * max(1 - share, _LEAST_SHARE)):g}\n")
    notice = "# Written by `python -m tools.vocabulary capitals`.\n"
    write_text(CORRECTIONS / "weights-by-capitals.tsv", notice + "action\tlemma\tpos\tweight\n" + "".join(lines))
    return hiding


def _inside_sentences(path: Path) -> Iterator[str]:
    opener = gzip.open if path.suffix == ".gz" else open
    with opener(path, "rt", encoding="utf-8") as lines:
        for line in filter(None, map(_sentence_text, lines)) if path.suffix == ".conllu" else lines:
            yield from (word for before, word in pairwise(_TOKEN.findall(line)) if before[0].isalpha())


def _sentence_text(line: str) -> str:
    return line.removeprefix(_TEXT_COMMENT) if line.startswith(_TEXT_COMMENT) else ""


def _uses(counts: Counter[str], morphology: Morphology) -> Iterable[Counter[str]]:
    """How often each lemma, in lower case, is written with a capital, and how often without."""
    uses: dict[bool, Counter[str]] = defaultdict(Counter)
    for word, count in counts.items():
        readings = morphology.analyze(word.capitalize()) if word.isalpha() and word[1:].islower() else []
        lemmas = {reading.lemma.lower() for reading in readings if reading.weight < readings[0].weight + _RIVALS}
        if len(lemmas) == 1:
            uses[word[0].isupper()][lemmas.pop()] += count
    return uses[True], uses[False]
