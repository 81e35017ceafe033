"""What the shape of a Finnish lemma says of its class, which a few rare forms often leave open."""

import re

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
        (r"[ei]l[uy]$", 3, 3, "2"),
        (r"t[oö]n$", 3, 9, "34 5"),
        (r"nen$", 2, 9, "38"),
        (r"i[oö]$", 2, 9, "3"),
    ]
]


def reconsidered(proposal: Proposal) -> Proposal:
    """The proposal with its rivals ranked again."""
    options = [(proposal.lemma, proposal.kind, proposal.score), *proposal.rivals]
    scored = [(lemma, kind, score - _UNLIKELY * _is_odd(lemma.lower(), kind)) for lemma, kind, score in options]
    (lemma, kind, score), *rivals = sorted(scored, key=lambda option: -option[2])
    return proposal._replace(lemma=lemma, kind=kind, score=score, rivals=tuple(rivals))


def _is_odd(lemma: str, kind: Kind) -> bool:
    if kind.pos not in ("NOUN", "ADJ", "PROPN"):
        return False
    if kind.inflection.endswith("pl"):
        return True
    syllables, number = len(_NUCLEUS.findall(lemma)), re.split("[* ]", kind.inflection)[0]
    return any(
        least <= syllables <= most and number not in classes and pattern.search(lemma)
        for pattern, least, most, classes in _EXPECTED
    )
