"""A word's paradigms, in the order of a grammar book and as tables."""

from collections.abc import Iterable
from html import escape

from spacy_twolevel.morphology.generation.conventions import TableConventions
from spacy_twolevel.runtime.categories import parse_features
from spacy_twolevel.runtime.reading import Reading

Row = tuple[Reading, list[str]]


class Paradigm(list[Row]):
    """A list of `(reading, forms)`, a cell each, that prints as tables, and shows as tables in a notebook."""

    def __init__(self, cells: Iterable[Row] = (), layout: TableConventions | None = None) -> None:
        self._layout = layout or TableConventions()
        cells = list(cells)
        words = list(dict.fromkeys((reading.lemma, reading.pos) for reading, _ in cells))
        if self._layout.order:
            cells.sort(key=lambda cell: (words.index((cell[0].lemma, cell[0].pos)), self._place(cell[0])))
        super().__init__(cells)

    def __str__(self) -> str:
        blocks = []
        for title, rows in self._tables():
            widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
            lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
            blocks.append("\n".join([title, *(f"  {line}" for line in lines if line)]))
        return "\n\n".join(blocks)

    def _repr_html_(self) -> str:
        def line(row: list[str], tag: str) -> str:
            cells = (f'<{tag} style="text-align: left">{escape(cell)}</{tag}>' for cell in row[1:])
            return f'<tr><th style="text-align: left">{escape(row[0])}</th>{"".join(cells)}</tr>'

        tables = [
            f'<table style="margin: 0"><caption style="caption-side: top; text-align: left">{escape(title)}</caption>'
            f"{line(rows[0], 'th') * any(rows[0])}{''.join(line(row, 'td') for row in rows[1:])}</table>"
            for title, rows in self._tables()
        ]
        return f'<div style="display: flex; flex-wrap: wrap; align-items: start; gap: 1.5em">{"".join(tables)}</div>'

    def _place(self, reading: Reading) -> list[int]:
        features = parse_features(reading.feats)
        return [
            values.index(value) if (value := features.get(name, "")) in values else len(values)
            for name, values in self._layout.order.items()
        ]

    def _tables(self) -> list[tuple[str, list[list[str]]]]:
        """Each with its title and its rows, the first of which has the headings of the columns."""
        across, down = self._layout.columns, self._layout.rows
        tables: dict[str, dict[str, dict[str, list[str]]]] = {}
        for reading, forms in self:
            features = parse_features(reading.feats)
            column = features.pop(across, "")
            labels = [(name, features.pop(name)) for name in down if name in features]
            row = " ".join(value if name == down[0] else f"{name}={value}" for name, value in labels)
            if not reading.feats:
                row = reading.tags.removeprefix(reading.lemma)
            title = " ".join(filter(None, [reading.lemma, reading.pos, "|".join(map("=".join, features.items()))]))
            cell = tables.setdefault(title, {}).setdefault(row, {}).setdefault(column, [])
            cell += [form for form in forms if form not in cell]
        return [(title, _grid(rows)) for title, rows in tables.items()]


def _grid(rows: dict[str, dict[str, list[str]]]) -> list[list[str]]:
    """Forms that belong to no column stand in the last one, as grammars put the comitative under the plural."""
    columns = list(dict.fromkeys(column for cells in rows.values() for column in cells if column)) or [""]
    grid = [["", *columns]]
    for label, cells in rows.items():
        forms = [cells.get(column, []) for column in columns]
        forms[-1] = list(dict.fromkeys(forms[-1] + cells.get("", [])))
        grid.append([label, *(", ".join(each) for each in forms)])
    return grid
