"""The lightest paths of a small machine, label by label."""

from spacy_twolevel.automata.lookup import Lookup
from spacy_twolevel.automata.machine import EMPTY, SILENT, SURFACE, TAG, Label, Machine
from spacy_twolevel.automata.orient import orient


def lightest_paths(machine: Machine) -> list[tuple[Label, ...]]:
    """As many as a lookup gives: it is one, of the empty word, on arcs that write their label's number."""
    numbered = [Label(f"{number} ", EMPTY, EMPTY, label.weight) for number, label in enumerate(machine.labels)]
    writer = machine._replace(labels=[SILENT, *numbered[1:]])
    (paths,) = Lookup(writer, SURFACE, [orient(writer, SURFACE).transducer]).apply([EMPTY], TAG)
    return [tuple(machine.labels[int(number)] for number in path.split()) for path in paths]
