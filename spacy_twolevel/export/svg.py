"""Draws a small machine as SVG, with no need for Graphviz.

The states stand in a row. Arcs to the right run above it and arcs to the left below it, each on a track of its own.
"""

from collections import defaultdict
from collections.abc import Iterator
from html import escape

from spacy_twolevel.explain.columns import width
from spacy_twolevel.export.drawing import Drawing

_RADIUS, _LINE, _LETTER, _MARGIN = 18, 15, 8, 24
_HEAD = (
    '<defs><marker id="head" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="8" markerHeight="8" orient="auto">'
    '<path d="M0 0L10 5L0 10z"/></marker></defs>'
)
_HALO = 'stroke="white" stroke-width="3" paint-order="stroke"'
_ARROW = '<path d="{}" fill="none" stroke="black" marker-end="url(#head)"/>'


def svg_text(drawing: Drawing) -> str:
    widest = max((width(line) for lines in drawing.edges.values() for line in lines), default=0)
    spacing = widest * _LETTER + 4 * _RADIUS
    heights = _heights(drawing)
    shapes = [_ARROW.format(f"M{-2.5 * _RADIUS} 0H{-_RADIUS}")]
    for state, final in enumerate(drawing.finals):
        for radius in (_RADIUS, _RADIUS - 3)[: 1 + final]:
            shapes.append(f'<circle cx="{state * spacing}" r="{radius}" fill="white" stroke="black"/>')
        shapes += _text([str(state + 1)], state * spacing, _LINE // 3)
    for (start, end), lines in drawing.edges.items():
        shapes += _edge(start * spacing, end * spacing, heights[start, end], lines)
    reach = {ends: heights[ends] + _LINE * len(lines) for ends, lines in drawing.edges.items()}
    top = max([_RADIUS, *(extent for (start, end), extent in reach.items() if start <= end)]) + _MARGIN
    bottom = max([_RADIUS, *(extent for (start, end), extent in reach.items() if start > end)]) + _MARGIN
    row = spacing * max(len(drawing.finals) - 1, 0)
    full_width = max(row + spacing, _LETTER * max(map(width, drawing.caption))) + 2 * _MARGIN
    full_height = top + bottom + _LINE * len(drawing.caption) + _MARGIN
    shapes += _text(drawing.caption, row / 2, bottom + _LINE)
    corner = (row - full_width) / 2
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{full_width}" height="{full_height}" '
        f'viewBox="{corner} {-top} {full_width} {full_height}" font-family="monospace" font-size="13" '
        'text-anchor="middle" style="background: white">'
    )
    shapes.sort(key=lambda shape: shape.startswith("<text"))  # Labels cover the arcs that cross them.
    return "\n".join([opening, _HEAD, *shapes, "</svg>\n"])


def _heights(drawing: Drawing) -> dict[tuple[int, int], int]:
    """How far from the row each arc runs: clear of the shorter arcs, and their labels, that it passes."""
    taken: dict[tuple[bool, int], int] = defaultdict(lambda: _RADIUS)  # At states (even) and between them (odd).
    heights = {}
    for start, end in sorted(drawing.edges, key=lambda ends: abs(ends[0] - ends[1])):
        left, right = sorted((2 * start, 2 * end))
        places = [(start <= end, place) for place in range(left, right + 1)]
        # Neighbouring arcs meet at a state, but a loop's label is in the way of both.
        is_loop = start == end
        heights[start, end] = height = max(map(taken.__getitem__, places)) + _LINE + _LINE * is_loop
        for place in places if is_loop else places[1:-1]:
            taken[place] = height + _LINE * len(drawing.edges[start, end])
    return heights


def _edge(start: int, end: int, height: int, lines: list[str]) -> Iterator[str]:
    side = -1 if start <= end else 1
    lean = _RADIUS / 2 * (1 if start < end else -1)
    foot, level, bend = side * _RADIUS * 0.87, side * height, lean if start != end else 0
    leave, arrive = start + lean, end - lean
    if start == end:
        yield _ARROW.format(
            f"M{leave} {foot}C{leave - _RADIUS} {level * 1.2} {arrive + _RADIUS} {level * 1.2} {arrive} {foot}"
        )
    else:
        rise = f"M{leave} {foot}Q{leave + bend} {level} {leave + 3 * bend} {level}"
        yield _ARROW.format(f"{rise}H{arrive - 3 * bend}Q{arrive - bend} {level} {arrive} {foot}")
    yield from _text(lines, (start + end) / 2, level + _LINE if side > 0 else level - _LINE * len(lines) + _LINE - 5)


def _text(lines: list[str], x: float, y: float) -> Iterator[str]:
    for number, line in enumerate(lines):
        printable = "".join(letter if letter.isprintable() else "\ufffd" for letter in line)
        yield f'<text x="{x}" y="{y + number * _LINE}" {_HALO}>{escape(printable)}</text>'
