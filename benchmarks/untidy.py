"""Accuracy and speed on a treebank that is spelled as people type, with and without `relax`; `suggest` against Voikko.

usage: python -m benchmarks.untidy GOLD.conllu [--real MORE.conllu ...] [--text FILE]
"""

import argparse
import random
import re
from collections.abc import Callable
from pathlib import Path

from benchmarks.measure import seconds
from spacy_twolevel import Lemmatizer, Morphology
from spacy_twolevel.corpus.conllu import Sentence, read_conllu
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.tagger.chooser.evidence import exact_lemma, loose_lemma
from spacy_twolevel.tagger.options import Options
from spacy_twolevel.tagger.tagger import Tagger
from spacy_twolevel.text.sentences import ANY_LINES

Spoiler = Callable[[str], str]
MEASURES = {"lemma": (0, loose_lemma), "exact lemma": (0, exact_lemma), "UPOS": (1, str)}
KEYBOARD = ["qwertyuiopå", "asdfghjklöä", "zxcvbnm"]


def slip(word: str, chance: random.Random, kinds: int) -> str:
    """An inner letter is dropped, doubled or swapped; with five kinds, also replaced or joined by a key beside it."""
    at = chance.randrange(1, len(word) - 1)
    row = next((row for row in KEYBOARD if word[at] in row), word[at] * 2)
    beside = row[abs(row.index(word[at]) - 1)]
    middles = [word[at + 1], word[at] + word[at : at + 2], word[at + 1] + word[at]]
    middles += [beside + word[at + 1], beside + word[at : at + 2]]
    return word[:at] + chance.choice(middles[:kinds]) + word[at + 2 :]


def spoilers() -> dict[str, tuple[Spoiler, str]]:
    """Each kind of spoiling, with the measure that it hurts most."""
    chance = random.Random(1)

    def typos(word: str) -> str:
        return slip(word, chance, 3) if len(word) > 4 and word.isalpha() and chance.random() <= 0.1 else word

    return {
        "tidy": (str, "lemma"),
        "no-dots": (lambda word: word.translate(str.maketrans("äöÄÖ", "aoAO")), "lemma"),
        "old-w": (lambda word: word.translate(str.maketrans("vV", "wW")), "lemma"),
        "typos": (typos, "lemma"),
        "lower": (str.lower, "exact lemma"),
        "title": (lambda word: word[:1].upper() + word[1:], "UPOS"),
        "upper": (str.upper, "UPOS"),
    }


def accuracies(engine: Engine, sentences: list[Sentence], spoil: Spoiler, measure: str, feature: str = "") -> str:
    """Without and with `relax`, on the treebank's own tokens. Each sentence is a text."""
    column, key = MEASURES[measure]
    texts = [[spoil(word.form) for word in sentence.words] for sentence in sentences]
    cells = []
    for relax in (False, True):
        with Tagger(engine.transducers, Options.parse({"relax": relax})).turn() as workspace:
            batch = workspace.new_batch()
            for words, sentence in zip(texts, sentences, strict=True):
                workspace.tokenizer.take(words, sentence.spaces, batch.tokens, ANY_LINES)
            workspace.chooser.choose(batch)
        right = [
            key((gold.lemma, gold.upos)[column]) == key((lemma, category.pos)[column])
            for number, sentence in enumerate(sentences)
            for gold, lemma, category in zip(
                sentence.words, batch.lemmas(number), batch.categories(number), strict=True
            )
            if feature in gold.feats
        ]
        cells.append(f"{100 * sum(right) / len(right):.2f}" if right else "none")
    return " | ".join([f"{len(right):,}", *cells])


def speeds(engine: Engine, lines: list[str]) -> None:
    """From raw text, each time with an empty cache."""
    jobs = {"strict": (lines, False)}
    for kind, (spoil, _) in spoilers().items():
        jobs[kind] = [re.sub(r"\S+", lambda word, spoil=spoil: spoil(word[0]), line) for line in lines], True
    best = dict.fromkeys(jobs, float("inf"))
    for _ in range(5):
        for kind, (texts, relax) in jobs.items():
            lemmatizer = Lemmatizer(engine, Options.parse({"relax": relax}))
            best[kind] = min(best[kind], seconds(lambda pipe=lemmatizer.pipe, texts=texts: list(pipe(texts))))
    print(f"\ntidy text runs at {best.pop('strict') / best['tidy']:.2f} of its speed with relax=false")
    print("share of that speed:", ", ".join(f"{kind} {best['tidy'] / time:.2f}" for kind, time in best.items()))


def suggestions(sentences: list[Sentence]) -> None:
    """Only misspellings that both refuse, of words that both accept."""
    from libvoikko import Voikko

    voikko, ours, chance = Voikko("fi"), Morphology.load("fi"), random.Random(1)
    words = [word.form for sentence in sentences for word in sentence.words]
    long_words = [word for word in words if len(word) > 4 and word.isalpha()]
    made = [(slip(word, chance, 5), word) for word in chance.sample(long_words, min(len(long_words), 600))]
    lines = Path(__file__).with_name("misspellings.tsv").read_text(encoding="utf-8").splitlines()
    real = [tuple(line.split("\t")) for line in lines if not line.startswith("#")]
    print("\n| slips | count | ours first, % | Voikko's first, % | ours is faster by |\n|---|---|---|---|---|")
    for name, pairs in {"made": made, "real": real}.items():
        pairs = [
            (wrong, right)
            for wrong, right in pairs
            if voikko.spell(right) and ours.analyze(right) and not voikko.spell(wrong) and not ours.analyze(wrong)
        ]
        shares, times = [], []
        for suggest in (ours.suggest, voikko.suggest):
            suggest("alustuss")
            hits: list[bool] = []
            tries = (suggest(wrong)[:1] == [right] for wrong, right in pairs)
            times.append(seconds(lambda hits=hits, tries=tries: hits.extend(tries)))
            shares.append(100 * sum(hits) / len(hits))
        print(f"| {name} | {len(pairs)} | {shares[0]:.1f} | {shares[1]:.1f} | {times[1] / times[0]:.1f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("gold", type=Path)
    parser.add_argument("--real", type=Path, nargs="*", default=[], help="treebanks that mark Typo and Style")
    parser.add_argument("--text", type=Path, help="tidy text to time, a text on each line (default: the treebank's)")
    args = parser.parse_args()
    engine, sentences = Engine.load("fi"), list(read_conllu(args.gold))
    print("| kind | words | relax=false | default |\n|---|---|---|---|")
    for kind, (spoil, measure) in spoilers().items():
        print(f"| {kind}, {measure} | {accuracies(engine, sentences, spoil, measure)} |")
    for path in args.real:
        for feature in ("Typo=Yes", "Style=Coll"):
            marked = [each for each in read_conllu(path) if any(feature in word.feats for word in each.words)]
            if marked:
                print(f"| {feature} in {path.name}, lemma | {accuracies(engine, marked, str, 'lemma', feature)} |")
    lines = [" ".join(word.form for word in sentence.words) for sentence in sentences]
    speeds(engine, args.text.read_text(encoding="utf-8").splitlines() if args.text else lines)
    suggestions(sentences)


if __name__ == "__main__":
    main()
