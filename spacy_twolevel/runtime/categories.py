# cython: boundscheck=False
"""From a reading's tags to its universal part of speech and features."""

from collections.abc import Iterable
from typing import NamedTuple

from spacy_twolevel.grammar.settings import Settings, TagRow


class Category(NamedTuple):
    pos: str
    feats: str


class TagMap:
    """Maps tags to categories. A row's `Case-=Abe` withholds that value from analyses, but not from generation."""

    def __init__(self, settings: Settings, withholds: bool = False) -> None:
        rows = self.rows = settings.tag_map
        self._withholds, self._withheld = withholds, dict[str, set[str]]()
        self.named = {tag for row in rows for tag in row.tags}.union(settings.case_tags, settings.derivations)
        self.endings = sorted({ending for row in rows for ending in row.endings})
        self._names = sorted({name for row in rows for name in feature_names(row)}, key=str.lower)  # As UD sorts them.
        self._headings = [f"{name}=" for name in self._names]
        self._parsed = [(row.endings, row.pos, self._parse(row)) for row in rows]
        self._conversions = frozenset(settings.conversions)
        self._pos_tags = {row.tags[0] for row in rows if row.pos and row.tags}
        self._by_first_tag: dict[str, list[tuple[int, tuple[str, ...]]]] = {}
        for number, row in enumerate(rows):
            self._by_first_tag.setdefault(row.tags[0] if row.tags else "", []).append((number, row.tags[1:]))

    def is_tag(self, symbol: str) -> bool:
        """Whether a symbol of the tag tape is a tag, and not a letter of the lemma."""
        return symbol in self.named or (len(symbol) > 1 and (symbol[0] in "+<[@" or symbol[-1] == "+"))

    def rows_for(self, tags: Iterable[str]) -> list[int]:
        """The numbers of the rows that these tags call for, whatever the lemma."""
        if self._conversions:
            tags = list(tags)
            last_pos = max([at for at, tag in enumerate(tags) if tag in self._pos_tags], default=0)
            tags = tags[max([at for at in range(last_pos) if tags[at] in self._conversions], default=0) :]
        present: set = {*tags, ""}
        by_first_tag: dict = self._by_first_tag
        numbers = []
        others: tuple
        for tag in present:
            for number, others in by_first_tag.get(tag, ()):
                for other in others:
                    if other not in present:
                        break
                else:
                    numbers.append(number)
        numbers.sort()
        return numbers

    def category(self, rows: list[int], lemma_end: str) -> Category:
        """Apply rows in order. `lemma_end` is the end of `^` and the lemma, as far back as any row looks."""
        parsed: list = self._parsed
        pos = ""
        values: dict = {}
        features: list
        sign: str
        value: str
        for number in rows:
            endings, row_pos, features = parsed[number]
            if endings and not (lemma_end and lemma_end.endswith(endings)):
                continue
            pos = row_pos or pos
            for name, sign, value in features:
                if sign == "-":
                    if name not in values:
                        continue
                    value = ",".join([kept for kept in values[name].split(",") if kept not in value.split(",")])
                elif sign and values.get(name):
                    value = ",".join(sorted({*values[name].split(","), *value.split(",")} - {""}))
                values[name] = value
        names: list = self._headings
        feats = "|".join([names[name] + values[name] for name in sorted(values) if values[name]])
        return tuple.__new__(Category, (pos, feats))  # Its own constructor is interpreted.

    def withheld(self, pos: str) -> set[str]:
        """The features, as `Name=Value`, that are withheld from a whole part of speech."""
        if pos not in self._withheld:
            self._withheld[pos] = self._find_withheld(pos)
        return self._withheld[pos]

    def _find_withheld(self, pos: str) -> set[str]:
        tags = {row.tags for row in self.rows if row.pos == pos and not row.endings}
        return {
            f"{name}={value}"
            for row in self.rows
            if row.tags in tags and not row.endings
            for name, _, values in (feature.partition("-=") for feature in row.features)
            for value in filter(None, values.split(","))
        }

    def _parse(self, row: TagRow) -> list[tuple[int, str, str]]:
        """For each feature: the number of its name, the sign after the name, and its value."""
        pairs = zip(feature_names(row), [feature.partition("=") for feature in row.features], strict=True)
        parsed = [(self._names.index(name), signed[len(name) :][:1], value) for name, (signed, _, value) in pairs]
        return [feature for feature in parsed if self._withholds or feature[1] != "-"]


def feature_names(row: TagRow) -> list[str]:
    return [feature.partition("=")[0].rstrip("+-") for feature in row.features]


def parse_features(feats: str) -> dict[str, str]:
    pairs = [feature.partition("=") for feature in feats.split("|")]
    return {name.strip(): value.strip() for name, _, value in pairs if name.strip() not in ("", "_")}
