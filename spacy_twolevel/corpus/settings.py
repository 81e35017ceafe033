"""The choices that decide what an annotation run writes."""

from dataclasses import dataclass
from pathlib import Path

INPUT_FORMATS = ("text", "jsonl", "conllu", "spacy")
OUTPUT_FORMATS = ("conllu", "spacy", "jsonl", "cg3")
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
    compress: bool = False
    text_field: str = "text"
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
    """The format that a file's extension names, gzipped or not."""
    return _SUFFIXES.get(Path(Path(path).name.lower().removesuffix(".gz")).suffix)
