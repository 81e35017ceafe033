"""What a grammar's `generation` files say about writing its language. A grammar that has none gets the defaults."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any, get_args, get_origin

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.settings import Settings

Features = dict[str, str]
"""Where features are changed, an empty value removes one."""


@dataclass
class RequestRewrite:
    """Changes a request that has the features of `when`, for one of the parts of speech in `pos` or for any."""

    when: Features = field(default_factory=dict)
    then: Features = field(default_factory=dict)
    pos: list[str] = field(default_factory=list)
    lemma: Features = field(default_factory=dict)
    """Features that the dictionary form must have."""


@dataclass
class WordConventions:
    base: Features = field(default_factory=dict)
    """What makes a noun or an adjective a dictionary form."""
    incidental: list[str] = field(default_factory=list)
    """Features that tell of one word and not of its place in the sentence, which another word need not have."""
    preferred: list[RequestRewrite] = field(default_factory=list)
    """Requests whose forms come before those of the request itself."""
    fallbacks: list[RequestRewrite] = field(default_factory=list)
    """Applied one after another, for as long as a request has no form."""
    alike: list[str] = field(default_factory=list)
    """Parts of speech that inflect in the same way."""
    like: dict[str, str] = field(default_factory=dict)
    """For a regular expression that finds the end of a new word, the listed word whose endings it takes.

    Signs before that word go before each ending."""
    abbreviation: str = ""
    """A regular expression for new words that are read letter by letter."""


@dataclass
class PlaceConventions:
    series: dict[str, dict[str, Features]] = field(default_factory=dict)
    """For each series of local cases, the features that each value of `Place` stands for. The first is the default."""
    words: dict[str, list[str]] = field(default_factory=dict)
    """For each series, words that take it whatever the counts say. `-joki` is any word that ends so."""
    plural: list[str] = field(default_factory=list)
    """Names that are plural in all but their dictionary form. `-nen` lets usage tell, of names that end so."""


@dataclass
class PhraseConventions:
    agreement: list[str] = field(default_factory=list)
    """The features in which modifiers follow their head."""
    modifiers: list[Features] = field(default_factory=list)
    """The readings that agree. In these patterns `pos` is the part of speech, and `*` is any value."""
    attributes: Features = field(default_factory=dict)
    """What makes a noun an attribute of the next one."""
    given_names: list[str] = field(default_factory=list)
    """Those that would be taken for adjectives."""
    conjunctions: list[str] = field(default_factory=list)
    after_head: list[Features] = field(default_factory=list)
    """The readings that open what follows the head and stays as it is."""
    counted: Features = field(default_factory=dict)
    """What the words after a numeral get, where the numeral is in its dictionary form."""
    singular: list[str] = field(default_factory=list)
    """Numerals that are no more than one, and so behave as adjectives."""
    round: list[str] = field(default_factory=list)
    """Numerals that are themselves counted, like nouns, by a numeral before them."""
    plural: list[str] = field(default_factory=list)
    """Lemmas that keep a phrase in the plural."""
    singular_only: list[str] = field(default_factory=list)
    """Words that are left out before a plural."""
    kept: list[str] = field(default_factory=list)
    """Features that a word keeps in its base form."""


@dataclass
class NumberConventions:
    rules: dict[str, dict[str, str]] = field(default_factory=dict)
    """Named sets of templates, each by the least number that it spells."""
    pos: dict[str, str] = field(default_factory=dict)
    """The part of speech of each set's words."""
    minus: str = ""
    fillers: list[str] = field(default_factory=list)
    """Words that may stand inside a numeral and add nothing."""
    ending_mark: str = ""
    """What stands between a figure and its ending."""


@dataclass
class TableConventions:
    order: dict[str, list[str]] = field(default_factory=dict)
    """The features to sort cells by, with their values in order. An empty value places the cells that have none."""
    columns: str = "Number"
    rows: list[str] = field(default_factory=lambda: ["Case", "Person"])
    """The other features head the tables."""


@dataclass
class GenerationSettings:
    words: WordConventions = field(default_factory=WordConventions)
    places: PlaceConventions = field(default_factory=PlaceConventions)
    phrases: PhraseConventions = field(default_factory=PhraseConventions)
    numbers: NumberConventions = field(default_factory=NumberConventions)
    tables: TableConventions = field(default_factory=TableConventions)


def attached_files(settings: Settings, suffix: str) -> Iterator[tuple[str, str]]:
    files = settings.attachments.get("generation", {})
    return ((name, text) for name, text in files.items() if name.lower().endswith(suffix))


def read_conventions(settings: Settings) -> GenerationSettings:
    """Each TOML file gives whole sections."""
    sections: dict[str, Any] = {}
    for name, text in attached_files(settings, ".toml"):
        try:
            values = tomllib.loads(text)
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            cause, _, place = str(error).partition(" (at ")
            raise TwolevelError(cause, Position(name, *map(int, re.findall(r"\d+", place)))) from None
        read = _checked(values, GenerationSettings, "", name, text)
        sections |= {section: getattr(read, section) for section in values}
        for pattern in [*read.words.like, read.words.abbreviation]:
            try:
                re.compile(pattern)
            except re.error as error:
                raise TwolevelError(f"{pattern!r} is no regular expression: {error}", Position(name)) from None
    return GenerationSettings(**sections)


def _checked(value: Any, kind: Any, key: str, file: str, text: str) -> Any:
    def refusal(cause: str, key: str) -> TwolevelError:
        found = re.search(rf"^[ \t\[]*([\w.]+\.)?{re.escape(key)}\b", text, re.MULTILINE)
        return TwolevelError(cause, Position(file, text.count("\n", 0, found.start()) + 1 if found else 0))

    container = dict if is_dataclass(kind) else get_origin(kind) or kind
    if not isinstance(value, container):
        wanted = {dict: "a table", list: "a list", str: "a string"}[container]
        raise refusal(f"{key} has {value!r} where it must have {wanted}", key)
    if is_dataclass(kind):
        kinds = {each.name: each.type for each in fields(kind)}
        for name in value.keys() - kinds.keys():
            raise refusal(f"unknown key {name!r}; the keys are {', '.join(kinds)}", name)
        return kind(**{name: _checked(item, kinds[name], name, file, text) for name, item in value.items()})  # type: ignore[operator]
    if container is dict:
        return {name: _checked(item, get_args(kind)[1], key, file, text) for name, item in value.items()}
    return [_checked(item, get_args(kind)[0], key, file, text) for item in value] if container is list else value
