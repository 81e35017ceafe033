"""From a reading's tags to its universal part of speech and features."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from spacy_twolevel.grammar.settings import Settings, TagRow


class Category(NamedTuple):
    pos: str
    feats: str


class TagMap:
    def __init__(self, settings: Settings) -> None:
        self.rows = settings.tag_map
        self.named = {tag for row in self.rows for tag in row.tags}.union(settings.case_tags, settings.derivations)
        self.endings = sorted({ending for row in self.rows for ending in row.endings})
        self._by_first_tag = defaultdict(list)
        for number, row in enumerate(self.rows):
            self._by_first_tag[row.tags[0] if row.tags else ""].append(number)

    def is_tag(self, symbol: str) -> bool:
        """Whether a symbol of the tag tape is a tag, and not a letter of the lemma."""
        return symbol in self.named or (len(symbol) > 1 and (symbol[0] in "+<[@" or symbol[-1] == "+"))

    def rows_for(self, tags: Iterable[str]) -> list[TagRow]:
        """The rows that these tags call for, whatever the lemma."""
        present = set(filter(None, tags))
        numbers = sorted(number for tag in (*present, "") for number in self._by_first_tag.get(tag, ()))
        return [self.rows[number] for number in numbers if present.issuperset(self.rows[number].tags)]


def category_of(rows: Iterable[TagRow], lemma_end: str = "") -> Category:
    """Apply rows in order. `lemma_end` is the end of `^` and the lemma, as far back as any row looks."""
    pos = ""
    features: dict[str, str] = {}
    for row in rows:
        if row.endings and not lemma_end.endswith(row.endings):
            continue
        pos = row.pos or pos
        for feature in row.features:
            name, _, value = feature.partition("=")
            if name.endswith("+"):
                name = name[:-1]
                value = ",".join(sorted({*features.get(name, "").split(","), *value.split(",")} - {""}))
            features[name] = value
    # Sorted as Universal Dependencies sorts them.
    return Category(
        pos, "|".join([f"{name}={features[name]}" for name in sorted(features, key=str.lower) if features[name]])
    )


def parse_features(feats: str) -> dict[str, str]:
    pairs = (feature.partition("=") for feature in feats.split("|"))
    return {name.strip(): value.strip() for name, _, value in pairs if name.strip() not in ("", "_")}
