"""What a picture of a rule or a small machine shows, and that picture in Graphviz's language."""

from collections import defaultdict
from typing import NamedTuple

from spacy_twolevel import limits
from spacy_twolevel.automata.machine import WEIGHT_UNIT
from spacy_twolevel.export.projection import Arc, Projection, label_classes
from spacy_twolevel.grammar.symbols import Pair

_OTHER = "other"
_LEAST_OTHERS = 4
_LINE_LENGTH = 20


class Drawing(NamedTuple):
    caption: list[str]
    finals: list[bool]
    edges: dict[tuple[int, int], list[str]]
    """The lines of the label between two states."""


def draw(transducer: Projection, title: str, is_rule: bool = False) -> Drawing:
    """A rule treats most pairs alike, and those are drawn as one."""
    automaton = transducer.automaton
    limits.DRAWN_STATES.check(automaton.state_count, f"a picture of {title}")
    names, caption = list(map(_name, transducer.labels)), [title]
    classes = label_classes(transducer) if is_rule else []
    if classes and len(classes[-1]) >= _LEAST_OTHERS:
        named = [names[label] for labels in classes[:-1] for label in labels]
        caption += _lines([f"{_OTHER}: any feasible pair", *["but"] * bool(named), *named], 3 * _LINE_LENGTH)
        for label in classes[-1]:
            names[label] = _OTHER
    edges: dict[tuple[int, int], dict[str, None]] = defaultdict(dict)
    for state in range(automaton.state_count):
        for label, target in automaton.arcs(state):
            edges[state, target][names[label]] = None
    labels = {ends: _lines(sorted(found, key=_OTHER.__eq__), _LINE_LENGTH) for ends, found in edges.items()}
    return Drawing(caption, list(map(bool, automaton.finals)), labels)


def dot_text(drawing: Drawing) -> str:
    """States count from 1, as in a trace. The bold one starts."""
    lines = ["rankdir=LR", f"label={_quoted(drawing.caption)}"]
    for state, final in enumerate(drawing.finals):
        lines.append(f"{state + 1} [shape={'doublecircle' if final else 'circle'}{'' if state else ', style=bold'}]")
    lines += [f"{start + 1} -> {end + 1} [label={_quoted(label)}]" for (start, end), label in drawing.edges.items()]
    return "digraph {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def _name(arc: Arc) -> str:
    name = str(Pair(arc.input, arc.output)).replace(" ", "␣")
    return f"{name}/{arc.weight / WEIGHT_UNIT:g}" if arc.weight else name


def _lines(names: list[str], length: int) -> list[str]:
    lines: list[str] = []
    for name in names:
        if lines and len(lines[-1]) + len(name) < length:
            lines[-1] += f" {name}"
        else:
            lines.append(name)
    return lines


def _quoted(lines: list[str]) -> str:
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    return '"' + "\\n".join(line.translate(escapes) for line in lines) + '"'
