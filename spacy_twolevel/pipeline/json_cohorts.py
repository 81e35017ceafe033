"""A Doc's cohorts as JSON. `Doc.to_json` calls the getters of a Doc's extensions, but not those of its tokens'."""

from array import array
from dataclasses import fields
from typing import Any

from spacy.tokens import Doc, Token

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.pipeline.stored_cohorts import ORTH_MASK, DocCohorts, find, store
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.tagger.decoder import Cohorts, RecordDecoder

FORMAT_VERSION = 1

_FIELDS = [field.name for field in fields(Reading)]


def cohorts_as_json(doc: Doc) -> dict[str, Any]:
    """A list of readings for each token, the likeliest first."""
    return {"version": FORMAT_VERSION, "cohorts": list(map(_cohort_as_json, doc))}


def _cohort_as_json(token: Token) -> list[dict[str, Any]]:
    if not (found := find(token)):
        return []
    cohorts, number = found
    return [
        {name: _listed(getattr(reading, name)) for name in _FIELDS} | {"probability": probability}
        for reading, probability in zip(cohorts.cohort(number), sorted(cohorts.shares(number))[::-1], strict=True)
    ]


def _listed(value: Any) -> Any:
    return list(value) if isinstance(value, tuple) else value


def cohorts_from_json(doc: Doc, stored: Any) -> None:
    records, firsts, probabilities = [], array("i", [0]), array("f")
    try:
        if stored["version"] != FORMAT_VERSION:
            raise TwolevelError(f"the cohorts have format version {stored['version']}; upgrade spacy-twolevel")
        if len(stored["cohorts"]) != len(doc):
            raise TwolevelError(f"there are {len(stored['cohorts'])} cohorts for {len(doc)} tokens")
        for cohort in stored["cohorts"]:
            records.append("".join(map(_record, cohort)))
            probabilities.extend(reading["probability"] for reading in cohort)
            firsts.append(len(probabilities))
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise TwolevelError(f"these are not cohorts as doc._.twolevel_cohorts gives them: {error!r}") from None
    offsets, orths = [token.idx for token in doc], [token.orth & ORTH_MASK for token in doc]
    store(doc, DocCohorts(Cohorts(RecordDecoder, records, firsts, probabilities), offsets, orths))


def _record(reading: dict[str, Any]) -> str:
    """What `parse_record` makes this reading of."""
    is_compound = reading["marked_lemma"] != reading["lemma"] or reading["parts"] != [reading["lemma"]]
    values = [
        reading["lemma"],
        reading["marked_lemma"] if is_compound else "",
        "\1".join(reading["parts"]) if is_compound else "",
        reading["tags"],
        "\1".join(reading["deep_morphs"]),
        "\1".join(reading["morphs"]),
        str(round(reading["weight"] * 1e6)),
        "\1".join(filter(None, [str(int(reading["guessed"])), reading.get("standard")])),
        reading["pos"],
        reading["feats"],
    ]
    if any("\0" in value for value in values):
        raise ValueError("a reading has U+0000 in it")
    return "".join(value + "\0" for value in values)
