"""The config of the component and of `Lemmatizer`, checked."""

from collections.abc import Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, NamedTuple

from spacy_twolevel import _CONFIG_DEFAULTS
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.runtime.plan import DEFAULT_SIZE_BUDGET, Plan

if TYPE_CHECKING:
    from spacy_twolevel.morphology.engine import Engine

ATTRIBUTES = ("lemma", "pos", "morph")


class Options(NamedTuple):
    grammar: Any
    plan: Plan
    lexicons: list[str]
    guess: bool
    disambiguate: bool
    overwrite: frozenset[str]
    resolve: bool
    compiler: str | None
    # Pickles of the first release end here, so later fields have defaults.
    relax: bool = True
    corrections: Sequence[str] = ()

    @classmethod
    def parse(cls, given: dict[str, Any]) -> "Options":
        """Keys that are left out take their defaults."""
        if unknown := sorted(given.keys() - _CONFIG_DEFAULTS.keys()):
            raise TwolevelError(f"there is no setting {unknown[0]!r}; the settings are {', '.join(_CONFIG_DEFAULTS)}")
        config = _CONFIG_DEFAULTS | given
        for key in ("guess", "disambiguate", "resolve"):
            if not isinstance(config[key], bool):
                raise TwolevelError(f"{key} must be true or false, not {config[key]!r}")
        overwrite, budget = config["overwrite"], config["size_budget"]
        if isinstance(overwrite, bool):
            overwrite = ATTRIBUTES if overwrite else ()
        if not isinstance(overwrite, (list, tuple)) or any(name not in ATTRIBUTES for name in overwrite):
            choices = ", ".join(f'"{name}"' for name in ATTRIBUTES)
            raise TwolevelError(f"overwrite must be true, false or a list out of {choices}, not {overwrite!r}")
        if config["relax"] not in ("auto", True, False):
            raise TwolevelError(f'relax must be "auto" or false, not {config["relax"]!r}')
        plan = Plan.parse(config["determinize"], DEFAULT_SIZE_BUDGET if budget is None else budget)
        checked = config | {key: _paths(key, config[key]) for key in ("lexicons", "corrections")}
        checked |= {"plan": plan, "overwrite": frozenset(overwrite), "relax": bool(config["relax"])}
        return cls._make(checked[name] for name in cls._fields)

    def load_engine(self) -> "Engine":
        """The grammar with its word lists and corrections. From then on it holds their content, and needs no file."""
        from spacy_twolevel.morphology.engine import Engine
        from spacy_twolevel.morphology.loading import load_compiled

        engine = Engine(load_compiled(self.grammar, self.lexicons, self.resolve, self.compiler), self.plan)
        return engine.with_corrections(self.corrections)


def _paths(key: str, value: Any) -> list[str]:
    paths = [value] if isinstance(value, (str, PathLike)) else value
    if not isinstance(paths, (list, tuple)) or not all(isinstance(path, (str, PathLike)) for path in paths):
        raise TwolevelError(f"{key} must be a list of paths, not {value!r}")
    return list(map(str, paths))
