"""Two-level morphology for spaCy."""

from importlib import import_module
from typing import TYPE_CHECKING

from spacy_twolevel.errors import LimitError, TwolevelError, TwolevelWarning

__version__ = "0.1.0"
__all__ = ["LimitError", "Morphology", "Reading", "TwolevelError", "TwolevelWarning", "render"]

if TYPE_CHECKING:
    from spacy_twolevel.morphology.morphology import Morphology
    from spacy_twolevel.pipeline.render import render
    from spacy_twolevel.runtime.reading import Reading
else:
    # spaCy imports this package for all of its users, so nothing is loaded before it is used.
    _HOMES = {"Morphology": "morphology.morphology", "Reading": "runtime.reading", "render": "pipeline.render"}

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, *(name for name in globals() if name.startswith("__"))]
