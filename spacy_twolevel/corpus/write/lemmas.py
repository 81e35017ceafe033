"""A line of lemmas for each passage, to go into a cell of a table."""

from collections.abc import Iterator

from spacy_twolevel.corpus.annotation import Annotated
from spacy_twolevel.corpus.conllu import EMPTY
from spacy_twolevel.corpus.settings import RunSettings
from spacy_twolevel.corpus.write.lines import one_line


def write(annotated: Annotated, settings: RunSettings) -> Iterator[str]:
    kept = [annotated.lemmas[token] or EMPTY for sentence in annotated.kept for token in annotated.sentences[sentence]]
    yield one_line(" ".join(kept)) + "\n"
