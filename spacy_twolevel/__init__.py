"""Two-level morphology for spaCy: lemmas from raw text, and a compiler for your own grammars."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from spacy_twolevel.errors import LimitError, TwolevelError, TwolevelWarning

__version__ = "0.1.0"
__all__ = [
    "Lemmatizer",
    "LimitError",
    "Morphology",
    "Reading",
    "TaggedWord",
    "Term",
    "TwolevelError",
    "TwolevelWarning",
    "load",
    "phrase_patterns",
    "register_extensions",
    "render",
]

# Here, since both spaCy's entry point and `Lemmatizer` need them, and neither may import the other.
_CONFIG_DEFAULTS: dict[str, Any] = {
    "grammar": None,
    "determinize": "auto",
    "size_budget": None,
    "lexicons": [],
    "guess": True,
    "disambiguate": True,
    "overwrite": False,
    "resolve": False,
    "compiler": None,
    "relax": "auto",
    "corrections": [],
}

if TYPE_CHECKING:
    from spacy_twolevel.lemmatizer.lemmatizer import Lemmatizer
    from spacy_twolevel.lemmatizer.terms import Term
    from spacy_twolevel.lemmatizer.words import TaggedWord
    from spacy_twolevel.morphology.morphology import Morphology
    from spacy_twolevel.pipeline.annotations import register_extensions
    from spacy_twolevel.pipeline.language import load
    from spacy_twolevel.pipeline.patterns import phrase_patterns
    from spacy_twolevel.pipeline.render import render
    from spacy_twolevel.runtime.reading import Reading
else:
    # spaCy imports this package for all of its users, so nothing is loaded before it is used.
    _HOMES = {
        "Lemmatizer": "lemmatizer.lemmatizer",
        "Morphology": "morphology.morphology",
        "Reading": "runtime.reading",
        "TaggedWord": "lemmatizer.words",
        "Term": "lemmatizer.terms",
        "phrase_patterns": "pipeline.patterns",
        "load": "pipeline.language",
        "register_extensions": "pipeline.annotations",
        "render": "pipeline.render",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, *(name for name in globals() if name.startswith("__"))]
