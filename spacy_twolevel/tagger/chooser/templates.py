"""A table of features (see `features`) as the integers that the kernel reads."""

import zlib
from collections.abc import Iterable
from typing import Any

SLOTS = (
    *("pos", "feats"),
    # Of the word: itself in lower case, its ends, its kinds of character, and its cohort's parts of speech.
    *("form", "end2", "end3", "shape", "length", "choices", "known"),
    # Of the reading. `closed` is the lemma of a function word; `plain` says that the word is its own lemma.
    *("lemma", "closed", "lemma_end1", "lemma_end2", "lemma_end4", "plain"),
    *("source", "spelling", "parts", "weight", "gap", "rank"),
)
FUNCTION_WORDS = ("ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "PUNCT", "SCONJ")
BUILT_IN_PLACES = ("self", "last")

_MOST_ITEMS, _MOST_MARKS, _MOST_AGREEING = 200, 30, 8


def hash_text(text: str) -> int:
    return zlib.crc32(text.encode(errors="surrogatepass")) >> 2


class Templates:
    """Template `n` hashes `salts[n]` with the slots `slots[starts[n]:starts[n + 1]]`. Each use has a range of them."""

    def __init__(self, table: dict[str, Any]) -> None:
        if any(len(part) > _MOST_ITEMS for part in table.values() if not isinstance(part, float)):
            raise ValueError("too many features")
        self.weight_scale = float(table["weight_scale"])
        if not 0 <= self.weight_scale <= 100:
            raise ValueError("the scale of weights is out of range")
        self.slot_numbers = {name: number for number, name in enumerate(SLOTS)}
        self.starts, self.slots, self.salts = [0], list[int](), list[int]()
        self._add_rows(table)
        self._add_context(table)

    def _add_rows(self, table: dict[str, Any]) -> None:
        pairs = [template.split("|") for template in table["pairs"]]
        if any(name in SLOTS[2:] and name != "closed" for pair in pairs for side in pair for name in side.split()):
            raise ValueError("a pair can only look at categories and function words")
        self.own = self._add(("own", template) for template in table["own"])
        self.trust = self._add(("trust", template) for template in table["trust"])
        self.traits = self._add(("trait", template) for template in table["traits"] + table["word_traits"])
        self.general_traits = len(table["traits"])
        self.left = self._add((f"left of {right} {agreeing}", left) for left, right, agreeing in pairs)
        self.right = self._add((f"right of {left} {agreeing}", right) for left, right, agreeing in pairs)
        agreeing = list(dict.fromkeys(name for _, _, names in pairs for name in names.split()))
        if len(agreeing) > _MOST_AGREEING:
            raise ValueError("too many features agree")
        self.agreeing = list(map(self._slot, agreeing))
        # Two bits for each slot: it is the same in both readings, or it differs.
        self.agreement_masks = [
            sum(3 << 2 * agreeing.index(name) for name in set(names.split())) for _, _, names in pairs
        ]

    def _add_context(self, table: dict[str, Any]) -> None:
        if len(table["marks"]) > _MOST_MARKS:
            raise ValueError("too many marks")
        bits = {name: 1 << number for number, name in enumerate(table["marks"])} | {"": 0}
        self.marks = [(bits[name], frozenset(item.split())) for name, items in table["marks"].items() for item in items]
        places = list(BUILT_IN_PLACES)
        self.places: list[int] = []  # For each: direction, wanted mark, stopping mark, origin.
        for name, (direction, wanted, stopping, origin) in table["places"].items():
            self.places += [1 if direction > 0 else -1, bits[wanted], bits[stopping], places.index(origin)]
            places.append(name)
        texts = sorted(table["cues"], key=lambda cue: "self:" not in cue)
        self.own_cues = sum("self:" in cue for cue in texts)
        cues = [[term.split(":") for term in cue.split("+")] for cue in texts]
        views = list(dict.fromkeys(slots.strip() for cue in cues for _, slots in cue))
        self.views = self._add(("view", view) for view in views)
        self.cue_salts = list(map(hash_text, texts))
        self.cue_starts, self.cue_terms = [0], list[int]()  # Each term is a place and a view.
        for cue in cues:
            for place, slots in cue:
                self.cue_terms += [places.index(place.strip()), views.index(slots.strip())]
            self.cue_starts += [len(self.cue_terms)]

    def _add(self, templates: Iterable[tuple[str, str]]) -> range:
        first = len(self.salts)
        for use, template in templates:
            self.slots += map(self._slot, template.split())
            self.starts += [len(self.slots)]
            self.salts += [hash_text(f"{use}: {template}")]
        return range(first, len(self.salts))

    def _slot(self, name: str) -> int:
        if name not in SLOTS and not name[0].isupper():
            raise ValueError(f"there is no slot {name!r}")
        return self.slot_numbers.setdefault(name, len(self.slot_numbers))
