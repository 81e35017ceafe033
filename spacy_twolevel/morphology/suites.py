"""Runs the tests of GiellaLT and Apertium."""

import re
from collections.abc import Iterator

from spacy_twolevel.grammar.readers.suites import Expected, ExpectedForms
from spacy_twolevel.morphology.engine import Engine

_UNIT = re.compile(r"\\.|\^((?:\\.|[^$\\])*)\$")
_READING = re.compile(r"(?:\\.|[^/\\])+")
_VARIANT = re.compile(r"\+v\d+(?=\+|$)")


def paradigm_faults(morphology: Engine, row: ExpectedForms) -> Iterator[str]:
    """One for each word that fails. Other readings of a word are no fault."""
    words = morphology.generate(row.tags)
    for word in row.right + row.wrong:
        # A checkout's analyser shows no variant tags, and a test may have them.
        analyzed = row.analyzed and not {row.tags, _VARIANT.sub("", row.tags)}.isdisjoint(_readings(morphology, word))
        generated = word in words
        if word in row.wrong:
            if row.generated and generated:
                yield f"{row.tags} gives *{word}"
            elif analyzed and not row.generated:
                yield f"*{word} is accepted as {row.tags}"
        elif row.generated and not generated:
            yield f"{row.tags} gives {', '.join(words) or 'nothing'}, not {word}"
        elif row.analyzed and not analyzed:
            yield f"{word} is not analyzed as {row.tags}"


def expected_fault(morphology: Engine, case: Expected) -> str:
    """The order of readings and their case do not count: Apertium's tools set both in their own ways."""
    fault = _generation_fault if case.generates else _analysis_fault
    faults = [fault(morphology, case.text, output) for output in case.outputs]
    return faults[0] if all(faults) else ""


def _analysis_fault(morphology: Engine, _text: str, output: str) -> str:
    """The words are those that the expected output has cut the text into."""
    units = [list(map(_unescaped, _READING.findall(unit))) for unit in _UNIT.findall(output) if unit]
    for word, *listed in units:
        expected = {tags.lower() for tags in listed if not tags.startswith("*") or "<" in tags}
        found = {tags.lower() for tags in _readings(morphology, word)}
        if expected - found:
            return f"{word} is not analyzed as {min(expected - found)}"
        if found - expected:
            return f"{word} is also analyzed as {min(found - expected)}"
    return "" if units else f"the expected output `{output}` has no ^word/reading$"


def _generation_fault(morphology: Engine, text: str, output: str) -> str:
    def forms(unit: re.Match[str]) -> str:
        tags = _unescaped(unit[1] or "")
        words = morphology.generate(tags) or morphology.generate(tags.lower()) or [f"#{tags.partition('<')[0]}"]
        return "/".join(words) if tags else unit[0]

    given = _UNIT.sub(forms, text)
    found, expected = (
        sorted(re.split(r"[/\s]", _unescaped(each).lower().replace("~", ""))) for each in (given, output)
    )
    return "" if set(found) == set(expected) else f"{text} gives {given}, not {output}"


def _readings(morphology: Engine, word: str) -> list[str]:
    """Both projects' tools also look a capitalised word up in lower case."""
    spellings = dict.fromkeys(
        [word, word[:1].lower() + word[1:], word.lower(), word.capitalize() if word.isupper() else word]
    )
    return [tags for readings in morphology.apply_all("s2t", spellings) for tags in readings]


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text)
