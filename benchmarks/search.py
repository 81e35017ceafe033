"""Search on a treebank's gold lemmas, beside the Snowball stemmer, simplemma and Voikko.

Each sentence is a document, indexed from its raw text. Each lemma of a noun, name, adjective or verb is a query, in
lower case and alone. A sentence is relevant if one of its words has that lemma; or, in the second table, has it as its
lemma or as a run of its lemma's parts, as the treebank cuts them.
"""

import argparse
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path

import libvoikko
import simplemma
import snowballstemmer

from spacy_twolevel import Lemmatizer

Terms = Callable[[str], Iterable[str]]

_WORD = re.compile(r"\w+(?:[-:']\w+)*")


def sentences(path: Path) -> Iterable[tuple[str, list[list[str]]]]:
    for block in path.read_text("utf-8").split("\n\n"):
        if text := re.search("^# text = (.*)", block, re.MULTILINE):
            yield text[1], [line.split("\t") for line in block.split("\n") if line.split("\t")[0].isdigit()]


def gold_terms(lemma: str, with_parts: bool) -> set[str]:
    parts = lemma.lower().split("#")
    spans = [(first, end) for first in range(len(parts)) for end in range(first + 1, len(parts) + 1)]
    return {"".join(parts[first:end]) for first, end in (spans if with_parts else [(0, len(parts))])}


def word_by_word(normalize: Terms) -> Terms:
    return lambda text: [term.lower() for word in _WORD.findall(text) for term in normalize(word)]


def systems(with_parts: bool) -> dict[str, tuple[Terms, Terms]]:
    """How each turns a document and a query into terms."""
    fi, voikko, stemmer = Lemmatizer.load("fi"), libvoikko.Voikko("fi"), snowballstemmer.stemmer("finnish")

    def voikko_terms(most: int, parts: bool) -> Terms:
        def terms(word: str) -> list[str]:
            analyses = voikko.analyze(word)[:most]
            bases = [re.findall(r"\(([^+)]+)\)", each.get("WORDBASES", "")) for each in analyses if parts]
            split = [base.replace("=", "") for found in bases if len(found) > 1 for base in found]
            return [each["BASEFORM"] for each in analyses] + split or [word]

        return word_by_word(terms)

    stems = word_by_word(lambda word: [stemmer.stemWord(word.lower())])
    lemmas = word_by_word(lambda word: [simplemma.lemmatize(word, lang="fi")])
    return {
        "spacy-twolevel": (
            lambda text: [term.term for term in fi.terms(text, parts=with_parts)],
            lambda text: [term for word in fi.query(text) for term in word],
        ),
        "Snowball": (stems, stems),
        "simplemma": (lemmas, lemmas),
        "Voikko, first reading": (voikko_terms(1, with_parts), voikko_terms(1, False)),
        "Voikko, all readings": (voikko_terms(100, with_parts), voikko_terms(100, False)),
    }


def compare(treebank: Path, with_parts: bool) -> None:
    texts, relevant, queries = [], defaultdict(set), set()
    for number, (text, words) in enumerate(sentences(treebank)):
        texts.append(text)
        for _, form, lemma, pos, *_ in words:
            for term in gold_terms(lemma, with_parts):
                relevant[term].add(number)
            # The treebank's mark hides a hyphen, so that the lemma of a word with one cannot be typed from it.
            if pos in ("NOUN", "PROPN", "ADJ", "VERB") and "-" not in form and lemma.replace("#", "").isalpha():
                queries |= gold_terms(lemma, False)
    print(f"\n{len(queries):,} queries, {len(texts):,} sentences, {'lemmas and parts' if with_parts else 'lemmas'}")
    print("| system | recall % | precision % | mean precision of a query % |\n|---|---|---|---|")
    for name, (of_document, of_query) in systems(with_parts).items():
        index = defaultdict(set)
        for number, text in enumerate(texts):
            for term in of_document(text):
                index[term].add(number)
        hits = {query: set().union(*(index[term] for term in of_query(query))) for query in queries}
        right = sum(len(hits[query] & relevant[query]) for query in queries)
        recall = 100 * right / sum(len(relevant[query]) for query in queries)
        precision = 100 * right / sum(map(len, hits.values()))
        each = [100 * len(found & relevant[query]) / len(found) for query, found in hits.items() if found]
        print(f"| {name} | {recall:.1f} | {precision:.1f} | {sum(each) / len(each):.1f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", type=Path, help="CoNLL-U, with # text comments and # between compounds' parts")
    treebank = parser.parse_args().treebank
    for with_parts in (False, True):
        compare(treebank, with_parts)


if __name__ == "__main__":
    main()
