"""The choices that decide what an annotation run writes."""

from dataclasses import dataclass
from pathlib import Path

from spacy_twolevel.corpus.compression import split_suffix

INPUT_FORMATS = ("text", "jsonl", "conllu", "spacy")
OUTPUT_FORMATS = ("conllu", "spacy", "jsonl", "cg3")
TABLE_FORMATS = ("csv", "tsv", "xlsx", "parquet")
TEXT_FIELD = "text"
TOKENIZERS = ("spacy", "twolevel")
DETAILS = ("cohort", "deep", "confidence")
DOUBTFUL_BELOW = 0.9

_SUFFIXES = {
    ".txt": "text",
    ".text": "text",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".conllu": "conllu",
    ".conll": "conllu",
    ".spacy": "spacy",
    ".cg3": "cg3",
}


@dataclass(frozen=True)
class RunSettings:
    format: str = "conllu"
    compression: str = ""
    """The suffix that names it."""
    text_field: str = TEXT_FIELD
    tokenizer: str = TOKENIZERS[0]
    lines: bool = False
    """Whether a line break always ends a sentence."""
    overwrite: bool = False
    details: tuple[str, ...] = ()
    mark_compounds: bool = False
    placeholder_tree: bool = True
    min_confidence: float = 0.0
    doubtful_below: float = DOUBTFUL_BELOW
    blank_doubtful: bool = False

    @property
    def needs_readings(self) -> bool:
        return "cohort" in self.details or "deep" in self.details


def format_of(path: str | Path) -> str | None:
    """The format that a file's extension names, compressed or not. Tables are told by `table_format_of`."""
    return _SUFFIXES.get(_extension(path))


def table_format_of(path: str | Path) -> str | None:
    format = _extension(path).removeprefix(".")
    return format if format in TABLE_FORMATS else None


def _extension(path: str | Path) -> str:
    return Path(split_suffix(Path(path).name)[0]).suffix
