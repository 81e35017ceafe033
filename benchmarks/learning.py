"""How well a grammar learned from a paradigm table fits the table, and how it fills cells that were held out.

Usage: python benchmarks/learning.py [SHARED_FOLDER] [--table FILE] [--folds N] [--seed N] [--whole]
"""

import argparse
import csv
import random
import tempfile
import time
import warnings
from collections import Counter, defaultdict
from pathlib import Path

from spacy_twolevel.grammar.readers.paradigms import TableForm, read_paradigms
from spacy_twolevel.grammar.readers.sources import read_grammar
from spacy_twolevel.learning.method import LearningOptions, learn
from spacy_twolevel.morphology.engine import Engine

Cells = dict[str, list[TableForm]]


def learned_from(cells: Cells, cut: str) -> Engine:
    """Writes the cells as a table, and runs the method on it as the command does."""
    rows: dict[str, dict[str, str]] = defaultdict(dict)
    for forms in cells.values():
        rows[forms[0].lexeme][".".join(forms[0].column)] = " ".join(cut.join(form.morphs) for form in forms)
    with tempfile.TemporaryDirectory() as scratch:
        table, folder = Path(scratch, "table.csv"), Path(scratch, "grammar")
        with table.open("w", encoding="utf-8", newline="") as stream:
            writer = csv.DictWriter(stream, ["ID", *dict.fromkeys(column for row in rows.values() for column in row)])
            writer.writeheader()
            writer.writerows({"ID": lexeme, **row} for lexeme, row in rows.items())
        learn(table, folder, LearningOptions())
        return Engine.from_grammar(read_grammar(folder), determinize=[])


def score(morphology: Engine, cells: Cells) -> Counter[str]:
    counts: Counter[str] = Counter()
    for tags, forms in cells.items():
        listed, generated = {"".join(form.morphs) for form in forms}, set(morphology.generate(tags))
        counts.update(
            cells=1,
            listed=len(listed),
            generated=len(generated),
            shared=len(listed & generated),
            analysed=sum(tags in morphology.apply("s2t", word) for word in listed),
            exact=int(listed == generated),
            only_right=int(bool(generated) and generated <= listed),
            some_right=int(bool(generated & listed)),
        )
    return counts


def show(label: str, part: int, whole: int) -> None:
    print(f"  {label:<46}{part:>6} of {whole:<6}{part / whole:7.1%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("shared", nargs="?", type=Path, default=Path("../shared"))
    parser.add_argument("--table", type=Path, help="default: data/twol/kskn-table.csv in the shared folder")
    parser.add_argument(
        "--folds", type=int, choices=range(1, 11), default=10, help="how many tenths to hold out in turn"
    )
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--whole", dest="cut", action="store_const", const="", default=".", help="hide the cuts")
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    cells: Cells = defaultdict(list)
    for form in read_paradigms(args.table or args.shared / "data/twol/kskn-table.csv"):
        cells[form.tags].append(form)

    start = time.process_time()
    morphology = learned_from(cells, args.cut)
    print(f"The whole table, learned and compiled in {time.process_time() - start:.1f} s of CPU")
    whole = score(morphology, cells)
    show("forms analysed", whole["analysed"], whole["listed"])
    show("forms generated", whole["shared"], whole["listed"])
    show("generated forms that the table has", whole["shared"], whole["generated"])

    order = random.Random(args.seed).sample(list(cells), len(cells))
    folds = []
    for fold in range(args.folds):
        held = {tags: cells[tags] for tags in order[fold::10]}
        folds.append(score(learned_from({tags: cells[tags] for tags in cells if tags not in held}, args.cut), held))
    total = sum(folds, Counter())
    print(f"Held-out cells, a tenth at a time, {args.folds} times")
    show("right: some forms, and no wrong one", total["only_right"], total["cells"])
    show("exactly the cell's forms, rare ones included", total["exact"], total["cells"])
    show("at least one right form", total["some_right"], total["cells"])
    shares = [fold["only_right"] / fold["cells"] for fold in folds]
    print(f"  right in a single tenth: {min(shares):.1%} to {max(shares):.1%}")


if __name__ == "__main__":
    main()
