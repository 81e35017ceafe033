"""The component's config, checked."""

from typing import Any, NamedTuple

from spacy_twolevel.compiler.plan import DEFAULT_SIZE_BUDGET, Plan
from spacy_twolevel.errors import TwolevelError

ATTRIBUTES = ("lemma", "pos", "morph")


class Options(NamedTuple):
    grammar: Any
    plan: Plan
    lexicons: Any
    guess: bool
    disambiguate: bool
    overwrite: frozenset[str]
    resolve: bool
    compiler: str | None

    @classmethod
    def parse(
        cls,
        grammar: Any,
        determinize: Any,
        size_budget: Any,
        lexicons: Any,
        guess: Any,
        disambiguate: Any,
        overwrite: Any,
        resolve: Any,
        compiler: Any,
    ) -> "Options":
        for key, value in {"guess": guess, "disambiguate": disambiguate, "resolve": resolve}.items():
            if not isinstance(value, bool):
                raise TwolevelError(f"{key} must be true or false, not {value!r}")
        if isinstance(overwrite, bool):
            overwrite = ATTRIBUTES if overwrite else ()
        if not isinstance(overwrite, (list, tuple)) or any(name not in ATTRIBUTES for name in overwrite):
            choices = ", ".join(f'"{name}"' for name in ATTRIBUTES)
            raise TwolevelError(f"overwrite must be true, false or a list out of {choices}, not {overwrite!r}")
        plan = Plan.parse(determinize, DEFAULT_SIZE_BUDGET if size_budget is None else size_budget)
        return cls(grammar, plan, lexicons, guess, disambiguate, frozenset(overwrite), resolve, compiler)
