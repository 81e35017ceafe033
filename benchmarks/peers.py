"""Accuracy and speed from raw text, for this project and its peers, in one run. The scorer is UD's own."""

import argparse
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from spacy_twolevel.corpus.conllu import read_conllu, sort_features

SENTENCES_IN_A_PARAGRAPH = 20
METRICS = ("Words", "Sentences", "Lemmas", "UPOS", "UFeats")
WARM_UP = ["Tämä lause lataa kaiken tarvittavan."]

Sentence = list[tuple[str, str, str, str]]
"""The form, lemma, part of speech and features of each word."""


def twolevel(texts: list[str]) -> tuple[float, str]:
    from spacy_twolevel import Lemmatizer

    lemmatizer = Lemmatizer.load("fi")
    seconds, _ = timed(lambda texts: list(lemmatizer.pipe(texts)), texts)
    command = [sys.executable, "-m", "spacy_twolevel", "annotate", "-q", "--tokenizer", "twolevel", "--mark-compounds"]
    return seconds, subprocess.check_output(command, input="\n\n".join(texts), text=True)


def spacy_model(name: str) -> Callable[[list[str]], tuple[float, str]]:
    def run(texts: list[str]) -> tuple[float, str]:
        import spacy

        nlp = spacy.load(name, exclude=["ner"])
        seconds, docs = timed(lambda texts: list(nlp.pipe(texts)), texts)
        return seconds, as_conllu(
            [(t.text, t.lemma_, t.pos_, sort_features(str(t.morph))) for t in sentence if not t.is_space]
            for doc in docs
            for sentence in doc.sents
        )

    return run


def simplemma(texts: list[str]) -> tuple[float, str]:
    import simplemma

    seconds, _ = timed(lambda texts: [simplemma.text_lemmatizer(text, "fi") for text in texts], texts)
    found = (
        zip(simplemma.simple_tokenizer(text), simplemma.text_lemmatizer(text, "fi"), strict=True) for text in texts
    )
    return seconds, as_conllu(map(with_dropped_characters, texts, found))


def voikko(texts: list[str]) -> tuple[float, str]:
    from libvoikko import Voikko

    analyzer = Voikko("fi")

    def lemmatize(text: str) -> Sentence:
        words = [token.tokenText for token in analyzer.tokens(text) if token.tokenText.strip()]
        return [(word, next((r.get("BASEFORM", word) for r in analyzer.analyze(word)), word), "", "") for word in words]

    seconds, sentences = timed(lambda texts: list(map(lemmatize, texts)), texts)
    return seconds, as_conllu(sentences)


def with_dropped_characters(text: str, words: Iterable[tuple[str, str]]) -> Sentence:
    """The scorer needs all of the text, so what a tokenizer drops is put back as its own lemma."""
    sentence, done = [], 0
    for form, lemma in [*words, ("", "")]:
        start = text.index(form, done) if form else len(text)
        sentence += [(piece, piece, "", "") for piece in text[done:start].split()] + [(form, lemma, "", "")] * bool(
            form
        )
        done = start + len(form)
    return sentence


def timed(run: Callable[[list[str]], Any], texts: list[str]) -> tuple[float, Any]:
    run(WARM_UP)
    start = time.process_time()
    result = run(texts)
    return time.process_time() - start, result


def as_conllu(sentences: Iterable[Sentence]) -> str:
    return "".join(
        "".join(
            f"{number}\t{form}\t{lemma or '_'}\t{pos or '_'}\t_\t{feats or '_'}\t{min(number - 1, 1)}\tdep\t_\t_\n"
            for number, (form, lemma, pos, feats) in enumerate(sentence, 1)
        )
        + "\n"
        for sentence in sentences
        if sentence
    )


def without_compound_marks(conllu: str) -> str:
    rows = (line.split("\t") for line in conllu.split("\n"))
    return "\n".join(
        "\t".join([*row[:2], *(cell.replace("#", "") or cell for cell in row[2:3]), *row[3:]]) for row in rows
    )


def udeval(gold: str, found: str, scratch: Path) -> dict[str, str]:
    for name, content in [("gold", gold), ("found", found)]:
        (scratch / name).write_text(content, encoding="utf-8")
    table = subprocess.check_output(["udeval", "-v", scratch / "gold", scratch / "found"], text=True)
    return {cells[0].strip(): cells[3].strip() for line in table.splitlines() if len(cells := line.split("|")) > 3}


def main() -> None:
    tools = {
        "twolevel": twolevel,
        "spacy-fi": spacy_model("spacy_fi_experimental_web_md"),
        "fi_core_news_lg": spacy_model("fi_core_news_lg"),
        "simplemma": simplemma,
        "Voikko": voikko,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", nargs="?", type=Path, default=Path("../shared/data/ud/fi_pud-ud-test.conllu"))
    parser.add_argument("--tools", nargs="+", choices=tools, default=list(tools))
    args = parser.parse_args()
    sentences, gold = list(read_conllu(args.treebank)), args.treebank.read_text(encoding="utf-8")
    cuts = pairwise([*range(0, len(sentences), SENTENCES_IN_A_PARAGRAPH), len(sentences)])
    texts = [" ".join(sentence.comment("text") or "" for sentence in sentences[start:end]) for start, end in cuts]
    count = sum(len(sentence.words) for sentence in sentences)
    print("tool", *METRICS, "Lemmas without #", "words/s", sep="\t")
    with TemporaryDirectory() as folder:
        for name in args.tools:
            try:
                seconds, found = tools[name](texts)
            except (ImportError, OSError) as error:
                print(f"{name}\tnot installed: {str(error).splitlines()[0]}")
                continue
            strict = udeval(gold, found, Path(folder))
            unmarked = udeval(without_compound_marks(gold), without_compound_marks(found), Path(folder))["Lemmas"]
            print(name, *map(strict.get, METRICS), unmarked, f"{count / seconds:,.0f}", sep="\t", flush=True)


if __name__ == "__main__":
    main()
