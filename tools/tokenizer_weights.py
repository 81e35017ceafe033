"""Learns, from treebanks' text, when to overturn the tokenizer's rules on full stops and sentence starts."""

import argparse
import random
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from spacy_twolevel.atomic import write_text
from spacy_twolevel.cli.options import add_grammar_options, load_morphology
from spacy_twolevel.corpus.conllu import Sentence, read_conllu
from spacy_twolevel.corpus.read.inputs import open_input
from spacy_twolevel.runtime.prebuilding import tagging_analyzer
from spacy_twolevel.tagger.options import Options
from spacy_twolevel.tagger.word_cache import WordCache
from spacy_twolevel.text.decoding import read_lines
from spacy_twolevel.text.judge import RULE_WEIGHT, WEIGHT_COUNT, WEIGHT_UNIT
from spacy_twolevel.text.sentences import ANY_LINES, OPENS_SENTENCE
from spacy_twolevel.text.token_rules import WEIGHTS_HEADING, TokenRules
from spacy_twolevel.text.tokenizer import Tokenizer
from spacy_twolevel.text.tokens import Tokens

_PARAGRAPH = 20
_SMALL_STARTS, _LOST_STOPS = 0.25, 0.04
_STEPS, _RATE, _PULL_TO_ZERO, _SMALLEST = 300, 0.4, 2.0, 4

_STOPPED = re.compile(r"[^\W\d_]{4}\. $")

_Written = list[tuple[str, bool]]
"""A sentence's tokens, each with whether a space follows it."""


class _Teacher:
    """Answers the tokenizer's questions as the treebank does, and keeps them."""

    def __init__(self) -> None:
        self.examples: dict[int, list[tuple[Sequence[int], bool, bool]]] = {}
        self.prose = ""
        """A paragraph of edited text with no labels, in which no sentence ends without a closing mark."""

    def text_of(self, sentences: list[_Written]) -> str:
        text, self.token_starts, self.sentence_starts = "", set(), set()
        for sentence in sentences:
            self.sentence_starts.add(len(text))
            for form, space in sentence:
                self.token_starts.add(len(text))
                text += form + " " * space
        return text

    def __call__(self, question: int, offset: int, by_rule: bool, keys: Sequence[int]) -> bool:
        if self.prose:
            is_plain_stop = _STOPPED.search(self.prose, max(offset - 6, 0), offset)
            if question == OPENS_SENTENCE and not by_rule and not is_plain_stop:
                self.examples[question].append((keys, False, False))
            return by_rule
        answer = offset in self.sentence_starts if question == OPENS_SENTENCE else offset not in self.token_starts
        self.examples.setdefault(question, []).append((keys, by_rule, answer))
        return answer


def _as_written(sentence: Sentence) -> _Written:
    tokens, done = [], 0
    for row in sentence.rows:
        first, _, last = row.id.partition("-")
        if first.isdecimal() and int(first) > done:
            done = int(last or first)
            tokens.append((row.form, row.get("SpaceAfter") != "No"))
    return [*tokens[:-1], (tokens[-1][0], True)]


def _carelessly(sentence: _Written, chance: random.Random) -> _Written:
    """As people write on the web, which treebanks show too seldom."""
    (first, space), *rest = sentence
    if rest and rest[-1][0] == "." and len(rest) > 1 and chance.random() < _LOST_STOPS:
        return [(first, space), *rest[:-2], (rest[-2][0], True)]
    return [(first.lower(), space), *rest] if first.istitle() and chance.random() < _SMALL_STARTS else sentence


def _paragraphs(sentences: list[_Written]) -> Iterator[list[_Written]]:
    chance = random.Random(0)
    careless = [_carelessly(sentence, chance) for sentence in chance.sample(sentences, len(sentences))]
    for version in (sentences, careless):
        yield from (version[start : start + _PARAGRAPH] for start in range(0, len(version), _PARAGRAPH))


def _fit(examples: list[tuple[Sequence[int], bool, bool]]) -> np.ndarray:
    """Logistic regression, by AdaGrad on all the examples at once."""
    keys, by_rule, answers = map(np.array, zip(*examples, strict=True))
    start = np.where(by_rule, RULE_WEIGHT, -RULE_WEIGHT) / WEIGHT_UNIT
    weights, squares = np.zeros(WEIGHT_COUNT), np.ones(WEIGHT_COUNT)
    for _ in range(_STEPS):
        errors = answers - 1 / (1 + np.exp(-np.clip(start + weights[keys].sum(axis=1), -30, 30)))
        gradient = np.bincount(keys.ravel(), errors.repeat(keys.shape[1]), WEIGHT_COUNT) - _PULL_TO_ZERO * weights
        squares += gradient**2
        weights += _RATE * gradient / np.sqrt(squares)
    return weights


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="CoNLL-U, with SpaceAfter=No")
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FILE", help="its name ends in .weights")
    parser.add_argument(
        "--prose", type=Path, action="append", default=[], metavar="FILE", help="edited text, a paragraph a line"
    )
    parser.add_argument("--paragraphs", type=int, default=4000, metavar="N", help="how many to use of each file")
    add_grammar_options(parser)
    args = parser.parse_args()
    engine, teacher = load_morphology(args), _Teacher()
    tokenizer = Tokenizer(TokenRules(engine.settings.attachments.get("tokenizer", {})), teacher)
    tokenizer.consult(WordCache(tagging_analyzer(engine.transducers), Options.parse({})))
    for paragraph in _paragraphs([_as_written(sentence) for path in args.files for sentence in read_conllu(path)]):
        tokenizer.cut([teacher.text_of(paragraph)], Tokens(), ANY_LINES)
    for path in args.prose:
        with open_input(path) as opened:
            lines = [line for line in read_lines(opened.stream, opened.name) if line.rstrip().endswith(".")]
        for teacher.prose in random.Random(0).sample(lines, min(args.paragraphs, len(lines))):
            tokenizer.cut([teacher.prose], Tokens(), ANY_LINES)
    weights = np.rint(sum(map(_fit, teacher.examples.values())) * WEIGHT_UNIT)
    rows = [f"{key} {weight:.0f}\n" for key, weight in enumerate(weights) if abs(weight) >= _SMALLEST]
    write_text(args.output, "".join([f"{WEIGHTS_HEADING}\n", *rows]))


if __name__ == "__main__":
    main()
