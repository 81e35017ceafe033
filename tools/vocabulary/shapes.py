"""What the shape of a Finnish lemma says of its class, which a few rare forms often leave open."""

import re
from collections import defaultdict

from spacy_twolevel.grammar.words import Word
from spacy_twolevel.learning.induction.models import Kind
from spacy_twolevel.learning.induction.proposals import Proposal

_NUCLEUS = re.compile(r"(?<![aeiouyäö])(?:ie|uo|yö)|aa|ee|ii|oo|uu|yy|ää|öö|[aeouyäö]i|[aeio]u|[eiäö]y|[aeiouyäöéå]")
_UNLIKELY = 7.0

# A lemma that matches, and has this many syllables at least and at most, is unlikely to have any class but these.
_EXPECTED = [
    (re.compile(pattern), least, most, set(classes.split()))
    for pattern, least, most, classes in [
        (r"[^aeiouyäö][oöuy]$", 2, 2, "1"),
        (r"[^aeiouyäö]i$", 2, 2, "5 7"),
        (r"^[^aeiouyäö]*[aei][aeiouy]?[^aeiouyäö]+a$", 2, 2, "9"),
        (r"^[^aeiouyäö]*[ouy][aeiouy]?[^aeiouyäö]+a$|[^aeiouyäö]ä$", 2, 2, "10"),
        (r"[^aeiouyäö]ij[aä]$", 3, 9, "12"),
        (r"[aeouyäö]j[aä]$|[aeiouyäö]m[aä]$", 3, 9, "10"),
        (r"(uu|yy)s$", 2, 9, "40"),
        (r"[^aeiouyäö][uy]s$", 2, 9, "39"),
        (r"[ei]l[uy]$", 3, 9, "2"),
        (r"[aeiouyäö](st[oö]|[mlnr][oö]|is[uy])$", 3, 3, "2"),
        (r"[^aeiouyäö][aeouäöy][lr]i$", 3, 9, "6"),
        (r"(aa|oo|ee|uu)[lnr]i$", 3, 3, "6"),
        (r"[^aeiouyäö][aeiouyäö]kk[aä]$", 3, 3, "14"),
        (r"[^aeiouyäö][aeiouyäö]kk[oö]$", 3, 3, "4"),
        (r"iikka$", 3, 9, "9"),
        (r"t[oö]n$", 3, 9, "34 5"),
        (r"nen$", 2, 9, "38"),
        (r"i[oö]$", 2, 9, "3"),
    ]
]
_ALTERNATING_VERB = re.compile(r"[aeiouyäöhlnr]t[uy][aä]$|[aeiouyäöhlnr]t(aa|ää)$|tt(ua|yä|aa|ää)$")
_CLOSED = {7, 11, 16, 20, *range(23, 32), 35, 36, 37, 42, 43, 44, 45, 46, 63, 64, 65, 69, 70, 71, 76}
"""No new word joins these classes, except as a compound."""
_SUFFIX_POS = [
    (re.compile(r"[aeiouyäö]minen$|[a-zäö]{5}(uus|yys)$"), "NOUN"),
    (re.compile(r"([^aeiouyäö]m[aä]inen|(ist|iiv|aal|aar|aatt|eett|iitt|olog|raf|iel)inen|hk[oö])$"), "ADJ"),
]
_ADJECTIVE = re.compile(r"(nen|t[oö]n|k[aä]s|[aeiouyäö]v[aä]|is[aä]|e[aä]|hk[oö]|[uy]t|t[uy]|ias)$")
_ODD_ADJECTIVE = 30
_WIDER = {("1", ""): "2", ("1", "A"): "4*A", ("5", ""): "6", ("9", "A"): "14*A"}
_TELLING_PLURALS = {
    "9": (1, "oja ojen", "oita oiden", "13"),
    "12": (1, "oita öitä oiden öiden", "oja öjä ojen öjen", "13"),
    "9*A": (2, "koja kojen", "oita oiden", "14*A"),
}
"""For a class: the letters to cut off a lemma, its own plural endings, and those that only a wider class has."""
_SHORTEST_HEAD = 4
_SURE_SCORE = 25
_COMMON_WEIGHT = 12


class Shapes:
    def __init__(self, listed: list[Word], proposals: list[Proposal], frequencies: dict[str, float]) -> None:
        self._frequencies = frequencies
        self._classes: dict[str, set[str]] = defaultdict(set)
        for word in listed:
            if word.pos in ("NOUN", "ADJ", "VERB"):
                self._classes[word.lemma].add(word.inflection)
        for proposal in proposals:
            if proposal.score > _SURE_SCORE and len(proposal.lemma) > _SHORTEST_HEAD and proposal.lemma.islower():
                self._classes.setdefault(proposal.lemma, {proposal.kind.inflection})

    def reconsidered(self, proposal: Proposal) -> Proposal:
        """The proposal with its rivals ranked again."""
        options = [(proposal.lemma, proposal.kind, proposal.score), *proposal.rivals]
        scored = [(lemma, kind, score - self._oddness(lemma.lower(), kind)) for lemma, kind, score in options]
        (lemma, kind, score), *rivals = sorted(scored, key=lambda option: -option[2])
        return proposal._replace(lemma=lemma, kind=kind, score=score, rivals=tuple(rivals))

    def head(self, lemma: str) -> str:
        """The longest known word that a lemma ends in."""
        heads = (lemma[cut:] for cut in range(3, len(lemma) - _SHORTEST_HEAD + 1))
        return next((head for head in heads if head in self._classes), "")

    def widened(self, word: Word) -> Word:
        """The word in a class that has all the forms of its own and more, if its shape or its forms call for one."""
        number, _, grade = word.inflection.partition("*")
        if word.pos == "VERB":
            is_74 = number == "75" and word.weight > _COMMON_WEIGHT and word.lemma[-3] != "i"
            return word._replace(inflection=word.inflection.replace("75", "74")) if is_74 else word
        if word.inflection in _TELLING_PLURALS and word.lemma.islower() and _syllable_count(word.lemma) > 2:
            cut, own, others, attested = _TELLING_PLURALS[word.inflection]
            usual, telling = (
                sum(self._frequencies.get(word.lemma[:-cut] + end, 0) for end in ends.split()) for ends in (own, others)
            )
            if telling > usual / 10 and not word.head:
                return word._replace(inflection=attested)
        wider = _WIDER.get((number, grade))
        if not wider or not word.lemma.islower() or word.head or self.head(word.lemma):
            return word
        fits = _is_unexpected(word.lemma, number) and not _is_unexpected(word.lemma, wider.partition("*")[0])
        return word._replace(inflection=wider) if fits else word

    def _oddness(self, lemma: str, kind: Kind) -> float:
        number = re.split("[* ]", kind.inflection)[0]
        if number in ("5", "6") and self._frequencies.get(lemma + "i", 0) > self._frequencies.get(lemma, 0):
            return 2 * _UNLIKELY  # The English word of a Finnish loan: union, unioni.
        if head := self.head(lemma):
            if kind.inflection in self._classes[head]:
                return 0
            if len(lemma) - len(head) > _SHORTEST_HEAD:
                return _UNLIKELY
        if number.isdecimal() and int(number) in _CLOSED:
            return 2 * _UNLIKELY
        if kind.pos == "VERB" and number == "68":
            return _UNLIKELY * (_syllable_count(lemma) > 4 or not re.search("[klnr][oö]id[aä]$", lemma))
        if kind.pos == "VERB":
            return 2 * _UNLIKELY * (number == kind.inflection and bool(_ALTERNATING_VERB.search(lemma)))
        if kind.inflection.endswith("pl") or (kind.pos == "NOUN" and number in ("5", "6") and lemma[-1] != "i"):
            return _UNLIKELY
        return _UNLIKELY * (kind.pos != "ADV" and _is_unexpected(lemma, number))


def _is_unexpected(lemma: str, number: str) -> bool:
    syllables = _syllable_count(lemma)
    return any(
        least <= syllables <= most and number not in classes and pattern.search(lemma)
        for pattern, least, most, classes in _EXPECTED
    )


def _syllable_count(lemma: str) -> int:
    return len(_NUCLEUS.findall(lemma))


def likeliest_pos(lemma: str, odds: dict[str, float]) -> str:
    """The classifier's choice, unless the suffix of a long word leaves no doubt."""
    if not _ADJECTIVE.search(lemma):
        odds = {**odds, "ADJ": odds["ADJ"] / _ODD_ADJECTIVE}
    sure = (pos for pattern, pos in _SUFFIX_POS if pattern.search(lemma) and len(lemma) > 8)
    return next(sure, max(odds, key=odds.__getitem__))
