"""A whole spaCy pipeline for a grammar."""

from os import PathLike, fspath
from typing import Any

import spacy
from spacy.language import Language

from spacy_twolevel.pipeline import saved_lists
from spacy_twolevel.pipeline.factory import TOKENIZER
from spacy_twolevel.tagger.options import Options


def load(grammar: Any = "fi", **config: Any) -> Language:
    """A pipeline with the grammar's tokenizer, sentence boundaries and the component. The keywords are its config.

    >>> [token.lemma_ for token in load("fi")("Ladoin halot pinoon.")]
    ['latoa', 'halko', 'pino', '.']
    """
    options = Options.parse({"grammar": grammar, **config})
    included, engine = saved_lists.digests(options.lexicons), options.load_engine()
    settings = {key: _as_json(value) for key, value in {"grammar": grammar, **config}.items()}
    pipeline = {"tokenizer": {"@tokenizers": TOKENIZER}, "pipeline": ["twolevel"]}
    components = {"twolevel": {"factory": "twolevel", **settings}}
    nlp = spacy.blank(spacy_language(engine.settings.language), config={"nlp": pipeline, "components": components})
    component: Any = nlp.get_pipe("twolevel")
    component._adopt(engine, included)
    component.predict([])  # So that a fault in the grammar shows now.
    return nlp


def spacy_language(code: str) -> str:
    """The code itself, or that of spaCy's multi-language class where spaCy has none for it."""
    try:
        return spacy.util.get_lang_class(code or "xx").lang or "xx"
    except ImportError:
        return "xx"


def _as_json(value: Any) -> Any:
    if isinstance(value, (list, tuple, set, frozenset)):
        return list(map(_as_json, value))
    return fspath(value) if isinstance(value, PathLike) else value
