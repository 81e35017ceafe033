"""The features that a reading may have, and how the corpus writes a reading down."""

import tomllib
from collections import Counter, defaultdict
from collections.abc import Mapping
from difflib import get_close_matches
from importlib.resources import files

from spacy_twolevel.corpus import misc
from spacy_twolevel.corpus.conllu import EMPTY, Row
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.review.choices import Decision, WordLabel
from spacy_twolevel.runtime.categories import feature_names, parse_features
from spacy_twolevel.runtime.reading import Reading

_COMPOUND_MARK = "#"


class Tagset:
    """Learned from the grammar, and from the corpus as it was opened."""

    def __init__(self, settings: Settings, labels: Mapping[WordLabel, int]) -> None:
        self._own = {
            feature
            for row in settings.tag_map
            for name, text in zip(feature_names(row), row.features, strict=True)
            for feature in _single(f"{name}={text.partition('=')[2]}")
        }
        self._own.update(feature for feats in {label.feats for label in labels} for feature in _single(feats))
        listed = tomllib.loads(files(__package__).joinpath("features.toml").read_text(encoding="utf-8"))
        self._universal = {f"{name}={value}" for name, values in listed.items() for value in values.split()}
        self._marks_compounds = any(
            _COMPOUND_MARK in label.lemma and _COMPOUND_MARK not in label.form for label in labels
        )
        self._xpos: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
        for label, count in labels.items():
            if label.xpos != EMPTY:
                for key in _xpos_keys(label.upos, label.feats, label.lemma):
                    self._xpos[key][label.xpos] += count

    @property
    def features(self) -> list[str]:
        """The grammar's and the corpus's come first."""
        return sorted(self._own) + sorted(self._universal - self._own)

    def check(self, feats: str) -> None:
        for feature in _single(feats):
            name, _, value = feature.partition("=")
            if feature not in self._own and f"{name.partition('[')[0]}={value}" not in self._universal:
                advice = "".join(f"; did you mean {near}?" for near in get_close_matches(feature, self.features, 1))
                raise TwolevelError(f"neither the grammar, the corpus nor UD has the feature {feature}{advice}")

    def choice(self, reading: Reading) -> Decision:
        lemma = reading.marked_lemma if self._marks_compounds else reading.lemma
        return Decision(lemma, reading.pos or "X", reading.feats, reading.deep)

    def annotate(self, row: Row, choice: Decision) -> None:
        feats = choice.feats or EMPTY
        if (row.upos, row.feats) != (choice.pos, feats):
            row.xpos = self._fitting_xpos(row, choice.pos, feats, choice.lemma)
        row.lemma, row.upos, row.feats = choice.lemma, choice.pos, feats
        if row.get(misc.DEEP) is not None:
            row.set(misc.DEEP, misc.escape(choice.deep) or None)

    def _fitting_xpos(self, row: Row, pos: str, feats: str, lemma: str) -> str:
        """The one that the corpus gives to such words. It is better left empty than wrong."""
        *specific, general = (self._xpos.get(key, Counter()) for key in _xpos_keys(pos, feats, lemma))
        for seen in filter(None, specific):
            return row.xpos if row.xpos in seen and row.upos == pos else seen.most_common(1)[0][0]
        # A tag that most words of a part of speech have says nothing of their features.
        return next((xpos for xpos, count in general.most_common(1) if 2 * count > general.total()), EMPTY)


def _xpos_keys(pos: str, feats: str, lemma: str) -> list[tuple[str, ...]]:
    return [(pos, feats, lemma), (pos, feats), (pos,)]


def _single(feats: str) -> list[str]:
    """`Clitic=Han,Ko` is two."""
    return [f"{name}={value}" for name, values in parse_features(feats).items() for value in values.split(",") if value]
