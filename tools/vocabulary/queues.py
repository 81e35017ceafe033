"""What the last build left for review."""

from collections import defaultdict

from spacy_twolevel.text.tables import read_table
from tools.vocabulary.output import EVIDENCE, UNEXPLAINED
from tools.vocabulary.sources import OUTPUT

QUEUES = ("NOUN", "ADJ", "VERB", "ADV", "PROPN", "unknown", "excess")

_DOUBTFUL = 0.6


def queue(name: str, start: int, end: int) -> str:
    """Part of a queue, commonest first. Entries are grouped by class, and doubtful ones show two of their forms."""
    if name in ("unknown", "excess"):
        rows = [row.cells for row in read_table(UNEXPLAINED, ["form"]).rows]
        forms = [row["form"] for row in rows if (row["excess"] == "inf") == (name == "unknown")]
        return f"{len(forms)} in all\n" + " ".join(forms[start:end])
    evidence = {row.cells["lemma"]: row.cells["forms"].split() for row in read_table(EVIDENCE, ["forms"]).rows}
    rows = [row.cells for row in read_table(OUTPUT, ["lemma"]).rows]
    rows = [row for row in rows if row["pos"] == name and row["source"] in ("induced", "suffix")]
    groups = defaultdict(list)
    for row in sorted(rows, key=lambda row: float(row["weight"]))[start:end]:
        lemma = row["lemma"]
        others = [form for form in evidence.get(lemma, []) if form != lemma.lower()][:2]
        doubtful = others and float(row["confidence"] or 1) < _DOUBTFUL and name != "PROPN"
        groups[row["class"]].append(f"{lemma}({','.join(others)})" if doubtful else lemma)
    lines = (f"{inflection}: {' '.join(found)}" for inflection, found in sorted(groups.items()))
    return "\n".join([f"{len(rows)} in all", *lines])
