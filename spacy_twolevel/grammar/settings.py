"""What a grammar's config says about reading its results. Stored with the compiled grammar."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

UNIVERSAL_POS = (
    *("ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM"),
    *("PART", "PRON", "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X"),
)

ATTACHMENTS = ("tokenizer", "common_forms", "generation", "derivatives", "spelling")
"""The keys of a config whose files the compiled grammar carries as text, to be read when they are first needed."""


class TagRow(NamedTuple):
    """A reading that has all of `tags` gets `pos` and `features`. Later rows win."""

    tags: tuple[str, ...]
    pos: str
    features: tuple[str, ...]
    """`Case=Ine` sets a feature, `Case=` removes it, and `Clitic+=Han` adds one value of several."""
    endings: tuple[str, ...] = ()
    """If there are any, the lemma must also end in one of these. `^` marks the start of the lemma."""


@dataclass
class Settings:
    language: str = ""
    """The code of the spaCy language whose tokenizer suits the grammar."""
    morpheme_boundaries: list[str] = field(default_factory=lambda: ["+", "#", ">", "{>}"])
    """Deep symbols at which a word is cut into morphs."""
    compound_boundaries: list[str] = field(default_factory=lambda: ["#"])
    """Tag symbols between the parts of a compound. The lemma keeps earlier parts as the word spells them."""
    derivations: list[str] = field(default_factory=list)
    """Tag symbols that start a new lemma: the word as spelled so far, then the letters that follow in the tag form."""
    joiners: list[str] = field(default_factory=list)
    """Tag symbols that join a clitic to its host. Lemma, part of speech and features are the host's."""
    conversions: list[str] = field(default_factory=list)
    """Tags of derivations that keep the lemma. Where a part of speech follows one, the tags before it do not count."""
    phrase_length: int = 0
    """The most tokens in a row that are tried as one entry, where one of them is unknown by itself."""
    beam: float | None = None
    """Readings heavier than a word's lightest by more than this are left out of its cohort."""
    tag_map: list[TagRow] = field(default_factory=list)
    paradigm_omits: list[str] = field(default_factory=list)
    """Tags whose forms a printed paradigm leaves out."""
    lower_case: dict[str, str] = field(default_factory=dict)
    """Capitals whose small letter is not Unicode's default one."""
    case_tags: dict[str, str] = field(default_factory=dict)
    """Tags whose readings hold only for a word as written (`exact`), in upper case (`upper`) or with a `capital`."""
    refused: list[str] = field(default_factory=list)
    """Spellings that are not tried again in another case."""
    guesser: dict[str, Any] = field(default_factory=dict)
    attachments: dict[str, dict[str, str]] = field(default_factory=dict)
    """For each of `ATTACHMENTS` that the config has, the text of each file by its name."""
