"""Writes a built-in grammar's usage.tsv from wordfreq's list and from running text."""

import argparse
import textwrap
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from spacy_twolevel.atomic import write_text
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.morphology.generation.features import NUMBER, PLACE
from spacy_twolevel.morphology.generation.usage import Answers
from tools.usage.counts import Use, count_uses, list_counts, text_counts
from tools.usage.decisions import decide
from tools.usage.questions import local_cases, parallel_forms, plural_names

GRAMMARS = Path(__file__).parent.parent.parent / "grammars"
HEADER = """\
! Written by `python -m tools.usage`, from word counts: those of wordfreq by Robyn Speer, and those of the texts that
! docs/generation.md names. Under the licence CC BY-SA 4.0. A line has a question, its answer, and where that holds.
"""


def learn(engine: Engine, uses: dict[Use, float]) -> dict[str, Answers]:
    conventions = engine.generator.conventions
    answers = {question: decide(evidence) for question, evidence in parallel_forms(engine, uses).items()}
    places = local_cases(uses, conventions)
    names = [each for each in places if each.by_ending]
    answers[PLACE] = decide([each for each in places if not each.by_ending]) | decide(names, 3, by_last_part=False)
    # Generation lets the endings that the grammar lists decide, unless usage has an answer for the word itself.
    listed = tuple(word[1:] for words in conventions.places.words.values() for word in words if word[0] == "-")
    for each in names:
        if each.typical and each.word.lower().endswith(listed):
            answers[PLACE][f"^{each.word}"] = max(each.counts, key=each.counts.__getitem__)
    answers[NUMBER] = plural_names(uses, conventions)
    return answers


def lines(answers: dict[str, Answers]) -> Iterator[str]:
    for question in sorted(answers):
        contexts = defaultdict(list)
        for context, answer in sorted(answers[question].items()):
            contexts[answer].append(context or "*")
        for answer in sorted(contexts):
            for part in textwrap.wrap(" ".join(contexts[answer]), 100, break_long_words=False, break_on_hyphens=False):
                yield f"{question}\t{answer}\t{part}\n"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.usage", description=__doc__)
    parser.add_argument("language", help="fi or en")
    parser.add_argument("texts", nargs="*", type=Path, help="running text in UTF-8, which may be gzipped")
    parser.add_argument("--words", type=int, default=400_000, help="how many of wordfreq's forms to read")
    args = parser.parse_args()
    counts = list_counts(args.language, args.words)
    for word, count in text_counts(args.texts).items():
        counts[word] = counts.get(word, 0) + count
    engine = Engine.load(args.language)
    answers = learn(engine, count_uses(engine, counts))
    write_text(GRAMMARS / args.language / "generation" / "usage.tsv", HEADER + "".join(lines(answers)))
    print(f"{sum(map(len, answers.values())):,} answers from {len(counts):,} forms")


if __name__ == "__main__":
    main()
