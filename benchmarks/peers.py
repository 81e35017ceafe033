"""Accuracy on UD Finnish-PUD and speed on all the shared treebanks, for this project and its peers, in one run."""

import argparse
import gc
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import spacy
from spacy.language import Language
from spacy.tokens import Doc
from spacy_twolevel.corpus.read.gold import words_doc

from benchmarks.measure import seconds
from spacy_twolevel.corpus.conllu import Sentence, read_conllu, sort_features
from spacy_twolevel.tagger.chooser.evidence import loose_lemma

TEST_SET = "fi_pud-ud-test.conllu"
WARM_UP = "Tämä lause lataa kaiken tarvittavan ."


class Job(NamedTuple):
    """`run` is timed. `results` then gives each word's lemma, and its UPOS and features if the tool has them."""

    run: Callable[[], object]
    results: Callable[[], list[tuple[str, ...]]]


def pipeline_job(nlp: Language, sentences: list[Sentence]) -> Job:
    nlp(WARM_UP)
    docs = [words_doc(sentence, nlp.vocab) for sentence in sentences]
    return Job(
        lambda: list(nlp.pipe(docs)),
        lambda: [(token.lemma_, token.pos_, sort_features(str(token.morph)) or "_") for doc in docs for token in doc],
    )


def word_job(lemmatize: Callable[[str], str], sentences: list[Sentence]) -> Job:
    list(map(lemmatize, WARM_UP.split()))
    words, lemmas = [word.form for sentence in sentences for word in sentence.words], list[str]()
    return Job(lambda: lemmas.extend(map(lemmatize, words)), lambda: [(lemma,) for lemma in lemmas])


def our_pipeline(grammar: str) -> Language:
    nlp = spacy.blank("fi")
    nlp.add_pipe("twolevel", config={"grammar": grammar})
    return nlp


def spacy_fi(sentences: list[Sentence]) -> Job:
    return pipeline_job(spacy.load("spacy_fi_experimental_web_md", exclude=["ner"]), sentences)


def simplemma(sentences: list[Sentence]) -> Job:
    from simplemma import Lemmatizer

    lemmatizer = Lemmatizer()
    return word_job(lambda word: lemmatizer.lemmatize(word, "fi"), sentences)


def voikko(sentences: list[Sentence]) -> Job:
    from libvoikko import Voikko

    analyze = Voikko("fi").analyze
    return word_job(lambda word: next((reading.get("BASEFORM", word) for reading in analyze(word)), word), sentences)


def timed(run: Callable[[], object]) -> float:
    gc.collect()
    return seconds(run)


def accuracies(sentences: list[Sentence], results: list[tuple[str, ...]]) -> Iterator[float]:
    """The sentences are the first of those that gave the results."""
    golds = [(word.lemma, word.upos, word.feats) for sentence in sentences for word in sentence.words]
    for column, key in enumerate([loose_lemma, str, str][: len(results[0])]):
        yield (
            100
            * sum(key(gold[column]) == key(found[column]) for gold, found in zip(golds, results, strict=False))
            / len(golds)
        )


def compare_warm(nlp: Language, sentences: list[Sentence], repeats: int) -> None:
    texts = [sentence.comment("text") or "" for sentence in sentences]
    component = nlp.get_pipe("twolevel")
    for name, size in [("a sentence a Doc", 1), ("ten sentences a Doc", 10)]:
        joined = [" ".join(texts[start : start + size]) for start in range(0, len(texts), size)]
        tokenizing, annotating = [], []
        for _ in range(repeats + 1):
            docs: list[Doc] = []
            tokenizing.append(timed(lambda: docs.extend(nlp.tokenizer.pipe(joined))))  # noqa: B023
            annotating.append(timed(lambda: list(component.pipe(docs))))  # noqa: B023
        count, ours, theirs = sum(map(len, docs)), min(annotating[1:]), min(tokenizing[1:])
        print(
            f"warm, {name}: {count / ours:,.0f} tokens/s, {theirs / ours:.2f} × the tokenizer's {count / theirs:,.0f}"
        )


def main() -> None:
    peers = {"spacy-fi": spacy_fi, "simplemma": simplemma, "Voikko": voikko}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", nargs="?", type=Path, default=Path("../shared"))
    parser.add_argument("-g", "--grammar", default="fi")
    parser.add_argument("--peers", nargs="*", choices=peers, default=list(peers))
    parser.add_argument(
        "--repeats", type=int, default=5, help="the fastest counts; a tool that takes seconds runs once"
    )
    parser.add_argument("--test-only", action="store_true", help="time the test set alone")
    args = parser.parse_args()
    treebanks = args.shared / "data/ud"
    test = list(read_conllu(treebanks / TEST_SET))
    others = [path for path in sorted(treebanks.glob("*.conllu")) if path.name != TEST_SET and not args.test_only]
    sentences = test + [sentence for path in others for sentence in read_conllu(path)]
    count = sum(len(sentence.words) for sentence in sentences)
    tools = {"twolevel": lambda sentences: pipeline_job(our_pipeline(args.grammar), sentences)}
    print(f"{count:,} tokens; each run starts with empty caches\n")
    print("| tool | lemma | UPOS | features | tokens/s | our speed is |\n|---|---|---|---|---|---|")
    times: dict[str, float] = {}
    for name, make_job in (tools | {name: peers[name] for name in args.peers}).items():
        runs: list[float] = []
        try:
            while len(runs) < args.repeats and sum(runs) < 3:
                job = make_job(sentences)
                runs.append(timed(job.run))
        except (ImportError, OSError) as error:
            print(f"| {name} | not installed: {str(error).splitlines()[0]} |")
            continue
        times[name] = min(runs)
        cells = [*(f"{value:.2f}" for value in accuracies(test, job.results())), "", ""][:3]
        print(
            f"| {name} | {' | '.join(cells)} | {count / times[name]:,.0f} | {times[name] / times['twolevel']:.1f}× |",
            flush=True,
        )
    print()
    compare_warm(our_pipeline(args.grammar), sentences, args.repeats)


if __name__ == "__main__":
    main()
