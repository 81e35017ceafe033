"""Which transducers run, and which of them are determinized."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from spacy_twolevel.automata.machine import DEEP, EMPTY, SURFACE, TAG, Label, Machine
from spacy_twolevel.automata.orient import Oriented, orient, relabel
from spacy_twolevel.automata.vector import COMPILED
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.settings import Settings

TRANSDUCERS = ("s2d", "d2t", "t2d", "d2s", "s2t")
REDUCED = ":reduced"
"""After a transducer's name, asks for the reverse-and-determinize reduction as well."""
DEFAULT_SIZE_BUDGET = 24

_TAPES = {"t": TAG, "d": DEEP, "s": SURFACE}
_TWO_STEPS = {"s2t": ("s2d", "d2t"), "t2s": ("t2d", "d2s")}


def tapes(name: str) -> tuple[int, int]:
    """The input and the output tape of a transducer."""
    return _TAPES[name[0]], _TAPES[name[-1]]


class Plan(NamedTuple):
    """The `determinize` and `size_budget` settings, checked."""

    determinized: frozenset[str]
    byte_budget: int
    reduced: frozenset[str] = frozenset()  # Pickles of the first release give only the fields above.

    @classmethod
    def parse(cls, determinize: Any = "auto", size_budget: Any = DEFAULT_SIZE_BUDGET) -> "Plan":
        if type(size_budget) not in (int, float) or not 0 <= size_budget <= 4000:
            raise TwolevelError(f"size_budget must be a number of megabytes from 0 to 4000, not {size_budget!r}")
        if determinize == "auto":
            # Whatever the budget, it is best spent on the combined transducer, likeliest words first.
            # Plain Python would take minutes over it.
            determinize = ["s2t"] if COMPILED else []
        is_list = isinstance(determinize, (Sequence, set, frozenset)) and not isinstance(determinize, str)
        known = [name + suffix for name in TRANSDUCERS for suffix in ("", REDUCED)]
        if not is_list or any(name not in known for name in determinize):
            choices = ", ".join(f'"{name}"' for name in TRANSDUCERS)
            raise TwolevelError(
                f'determinize must be "auto" or a list out of {choices}, not {determinize!r}; '
                f'a name may end in "{REDUCED}"'
            )
        names = frozenset(name.removesuffix(REDUCED) for name in determinize)
        reduced = frozenset(name for name in names if name + REDUCED in determinize)
        return cls(names, round(size_budget * 1_000_000), reduced)

    def steps(self, name: str) -> tuple[str, ...]:
        """Analysis and generation run combined, unless only their halves are determinized."""
        halves = _TWO_STEPS.get(name, ())
        return halves if name not in self.determinized and self.determinized.intersection(halves) else (name,)

    def budget(self, name: str) -> int:
        return self.byte_budget if name in self.determinized else 0


def build_transducer(
    machine: Machine, settings: Settings, name: str, byte_budget: int, reduced: bool = False
) -> Oriented:
    """One projection of the machine. Weights belong to the lexicon, so `s2d` and `d2s` have none."""
    marks = set(settings.compound_boundaries)

    def is_boundary(label: Label) -> bool:
        return bool(marks & {label.tag, label.deep}) and label.surface not in marks

    if "t" not in name:
        machine = relabel(machine, lambda label: label._replace(tag=EMPTY, weight=0), is_boundary)
    elif "s" not in name:
        machine = relabel(machine, lambda label: label._replace(surface=EMPTY), is_boundary)
    boundaries = [number for number, label in enumerate(machine.labels) if is_boundary(label)]
    return orient(machine, tapes(name)[0], byte_budget, boundaries, reduced)
