"""How well a grammar and its chooser do on labelled words, and what they get wrong."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from spacy_twolevel.errors import LimitError
from spacy_twolevel.lemmatizer.words import TaggedWord
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.runtime.categories import parse_features
from spacy_twolevel.runtime.reading import Reading
from spacy_twolevel.tagger.chooser.evidence import NO_EVIDENCE, Evidence, exact_lemma, loose_lemma, same_lemma

FIGURES = {
    "lemma": "lemma",
    "lemma_exact": "lemma, case and hyphens included",
    "upos": "UPOS",
    "feats": "features",
    "lemma_confident": "lemma, on the 80 % most confident tokens",
    "lemma_in_cohort": "gold lemma in the cohort",
    "reading_in_cohort": "gold lemma, UPOS and features in one reading",
    "known": "alphabetic tokens known without the guesser",
    "readings": "mean readings per token",
    "inflected": "gold form given by inflect",
}

_CONFIDENT_SHARE = 0.8
_LEXICAL_FEATURES = ("Derivation", "Style", "Typo", "Abbr", "Foreign")  # No ending of the word shows them.
_INFLECTING = ("NOUN", "ADJ", "VERB")


class Mistake(NamedTuple):
    word: str
    gold: str
    found: str


class Evaluation:
    def __init__(self, morphology: Engine | None) -> None:
        """Without a morphology, generation is not tried."""
        self.morphology, self.words = morphology, 0
        self.mistakes: dict[str, Counter[Mistake]] = defaultdict(Counter)
        self._sums: Counter[str] = Counter()
        self._counts: Counter[str] = Counter()
        self._confidences: list[tuple[float, bool]] = []
        self._forms: dict[Evidence, list[str]] = {}

    def add(self, word: str, gold: Evidence, token: TaggedWord | None) -> None:
        """`token` is the one that starts where the word does, if the tokenizer made one."""
        self.words += 1
        found, readings = (Evidence(token.lemma, token.pos, token.feats), token.cohort) if token else (NO_EVIDENCE, [])
        self._count("readings", len(readings))
        known = any(not reading.guessed for reading in readings)
        if word.isalpha():
            self._count("known", known)
        kind = self._score_choice(gold, found, token.confidence if token else 0.0)
        fault = self._score_cohort(gold, readings) if all(gold) else ""
        if kind:
            cause = "tokenizer" if not token or token.text != word else fault or "wrong choice"
            mistake = Mistake(word, " ".join(gold), " ".join(found))
            self.mistakes[f"{kind}: {cause}{'' if known else ', unknown word'}"][mistake] += 1
        if gold.pos in _INFLECTING and all(gold) and any(not r.guessed and same_lemma(r, gold) for r in readings):
            self._score_inflection(word, gold, readings)

    def figures(self) -> Iterator[tuple[str, float]]:
        """Percentages, but for `readings`. Those that the labels give no ground for are left out."""
        ranked = sorted(self._confidences, key=lambda pair: -pair[0])
        confident = [right for _, right in ranked[: round(_CONFIDENT_SHARE * len(ranked))]]
        self._sums["lemma_confident"], self._counts["lemma_confident"] = sum(confident), len(confident)
        for name in FIGURES:
            if self._counts[name]:
                yield name, round((1 if name == "readings" else 100) * self._sums[name] / self._counts[name], 2)

    def _count(self, name: str, value: int) -> bool:
        self._sums[name] += value
        self._counts[name] += 1
        return bool(value)

    def _score_choice(self, gold: Evidence, found: Evidence, sureness: float) -> str:
        """Gives the gravest kind of error."""
        kinds = []
        if gold.lemma:
            right = self._count("lemma", loose_lemma(found.lemma) == loose_lemma(gold.lemma))
            self._count("lemma_exact", exact_lemma(found.lemma) == exact_lemma(gold.lemma))
            self._confidences.append((sureness, right))
            kinds += ["lemma"] * (not right)
        if gold.pos and not self._count("upos", found.pos == gold.pos):
            kinds.append(f"UPOS {gold.pos} as {found.pos or 'none'}")
        differing = parse_features(gold.feats).items() ^ parse_features(found.feats).items()
        if gold.feats and not self._count("feats", not differing):
            kinds.append(" and ".join(sorted({name for name, _ in differing})))
        return kinds[0] if kinds else ""

    def _score_cohort(self, gold: Evidence, readings: list[Reading]) -> str:
        """Gives what the cohort lacks."""
        readings = [reading for reading in readings if same_lemma(reading, gold)]
        self._count("lemma_in_cohort", bool(readings))
        readings = [reading for reading in readings if reading.pos == gold.pos]
        self._count("reading_in_cohort", any(_inflection(r.feats) == _inflection(gold.feats) for r in readings))
        return (
            "" if any(parse_features(r.feats) == parse_features(gold.feats) for r in readings) else "not in the cohort"
        )

    def _score_inflection(self, word: str, gold: Evidence, readings: list[Reading]) -> None:
        if not self.morphology:
            return
        # The lemma as we spell it: a treebank's compound mark may hide a hyphen.
        gold = gold._replace(lemma=next(r.lemma for r in readings if not r.guessed and same_lemma(r, gold)))
        if gold not in self._forms:
            try:
                self._forms[gold] = self.morphology.inflect(gold.lemma, gold.pos, _inflection(gold.feats))
            except LimitError:
                self._forms[gold] = []
        if not self._count("inflected", word.lower() in map(str.lower, self._forms[gold])):
            self.mistakes["inflect"][Mistake(word, " ".join(gold), " ".join(self._forms[gold]) or "nothing")] += 1


def _inflection(feats: str) -> dict[str, str]:
    return {name: value for name, value in parse_features(feats).items() if name not in _LEXICAL_FEATURES}
