"""What we add to the MISC column of CoNLL-U, and how it is escaped."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from urllib.parse import quote, unquote

from spacy_twolevel.corpus.conllu import EMPTY
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.runtime.reading import Reading

COHORT, DEEP, CONFIDENCE, REVIEWED = ATTRIBUTES = ("Cohort", "Deep", "Confidence", "Reviewed")
NO_SPACE = "SpaceAfter=No"

_VERSIONS = ("v1", "v2")  # In the second, a reading may end with its standard spelling.
_SPECIAL = re.compile(r"[%|=;,/&\s\x00-\x1f]")
_SPACES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n"}


def escape(text: str) -> str:
    """Write as in a URL whatever would end a column, an attribute or a part of a cohort."""
    return _SPECIAL.sub(lambda match: quote(match[0], safe=""), text)


def spacing(before: str, after: str, last: bool) -> str:
    """What white space is around a word, in UD's own attributes and escapes."""
    attributes = [f"SpacesBefore={_escape_spaces(before)}"] if before else []
    # UD does not allow SpaceAfter=No at the end of a document.
    if not after and not last:
        attributes.append(NO_SPACE)
    elif after != " ":
        attributes.append(f"SpacesAfter={_escape_spaces(after)}")
    return "|".join(attributes) or EMPTY


def _escape_spaces(spaces: str) -> str:
    return "".join(_SPACES.get(space) or f"\\u{ord(space):04X}" for space in spaces)


def encode_cohort(cohort: Iterable[Reading]) -> str:
    """In the earliest version that holds it."""
    readings = list(cohort)
    return ";".join([_VERSIONS[any(reading.standard for reading in readings)], *map(_encode_reading, readings)])


@lru_cache(maxsize=1 << 14)
def _encode_reading(reading: Reading) -> str:
    feats = "&".join(":".join(map(escape, feature.split("=", 1))) for feature in reading.feats.split("|"))
    texts = [reading.lemma, reading.marked_lemma, reading.pos, reading.deep, reading.tags]
    lists = [reading.parts, reading.morphs, reading.deep_morphs]
    ending = [f"{reading.weight:g}", "guessed" * reading.guessed, *[escape(reading.standard)] * reading.relaxed]
    return ",".join([*map(escape, texts), feats, *("/".join(map(escape, items)) for items in lists), *ending])


def decode_cohort(value: str) -> Sequence[Reading]:
    version, *readings = value.split(";")
    if version not in _VERSIONS:
        raise TwolevelError(f"{COHORT} has version {version[:20]!r}, and this release reads v1 and v2; upgrade it")
    return [_decode_reading(reading) for reading in readings]


def _decode_reading(text: str) -> Reading:
    try:
        lemma, marked, pos, deep, tags, feats, parts, morphs, deep_morphs, weight, guessed, *later = text.split(",")
        (standard,) = later or [""]
        return Reading(
            lemma=unquote(lemma),
            marked_lemma=unquote(marked),
            pos=unquote(pos),
            deep=unquote(deep),
            tags=unquote(tags),
            feats="|".join(unquote(feature.replace(":", "=", 1)) for feature in feats.split("&")),
            parts=_decode_list(parts),
            morphs=_decode_list(morphs),
            deep_morphs=_decode_list(deep_morphs),
            weight=float(weight),
            guessed=bool(guessed),
            standard=unquote(standard),
        )
    except ValueError:
        raise TwolevelError(f"{COHORT} has a damaged reading: {text[:60]!r}") from None


def _decode_list(text: str) -> tuple[str, ...]:
    return tuple(map(unquote, text.split("/"))) if text else ()
