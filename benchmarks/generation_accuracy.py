"""How often generation gives a treebank's own words and noun phrases, and the forms of words that the grammar lacks."""

import argparse
import random
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel import Morphology
from spacy_twolevel.grammar.readers.sources import locate
from spacy_twolevel.grammar.readers.word_list import read_words
from spacy_twolevel.morphology.engine import Engine

FINNISH = Path(__file__).parent.parent / "grammars" / "fi"
CASES = ["Nom", "Gen", "Par", "Ess", "Tra", "Ine", "Ela", "Ill", "Ade", "Abl", "All", "Abe"]
NOT_STANDARD = re.compile("Style=|Typo=|Foreign=|Abbr=")
BEFORE_HEAD = {"amod", "det", "nummod", "nmod:poss", "nmod:gobj", "nmod:gsubj", "compound:nn", "acl"}


class Token(NamedTuple):
    number: int
    form: str
    lemma: str
    pos: str
    feats: str
    head: int
    relation: str
    space: str


class Trial(NamedTuple):
    asked: str
    right: str
    given: list[str]


def sentences(path: Path) -> Iterator[list[Token]]:
    for block in path.read_text(encoding="utf-8").strip().split("\n\n"):
        rows = [line.split("\t") for line in block.split("\n") if re.match(r"\d+\t", line)]
        yield [
            Token(
                int(r[0]),
                r[1],
                r[2],
                r[3],
                r[5],
                int(r[6].replace("_", "0")),
                r[7],
                " " * ("SpaceAfter=No" not in r[9]),
            )
            for r in rows
        ]


def is_standard(token: Token) -> bool:
    """A piece of a compound, such as `talous-`, is not a word that any features could ask for."""
    return not NOT_STANDARD.search(token.feats) and token.form == token.form.strip("-–")


def whole_lemma(token: Token) -> str:
    """The treebank lemmatizes each part of a compound (lapsi#klinikka), and we keep all but the last as written."""
    if "#" not in token.lemma:
        return token.lemma
    last, form = token.lemma.rpartition("#")[2], token.form.lower()
    for length in range(len(last), 1, -1):
        if (cut := form.rfind(last[:length].lower(), 2)) > 0 and cut >= len(token.lemma) - len(last) - 5:
            return (token.form if token.lemma[0].isupper() else form)[:cut] + last
    return token.lemma.replace("#", "")


def word_trials(morphology: Morphology, path: Path) -> Iterator[Trial]:
    """Every standard noun, adjective and verb, known or not, from the treebank's lemma and features, in lower case."""
    for token in (token for sentence in sentences(path) for token in sentence):
        if token.pos in ("NOUN", "ADJ", "VERB") and token.lemma != "_" and is_standard(token):
            lemma = whole_lemma(token)
            forms = morphology.inflect(lemma, token.pos, token.feats, guess=True)
            yield Trial(f"{lemma} {token.pos} {token.feats}", token.form.lower(), [form.lower() for form in forms])


def noun_phrases(sentence: list[Token]) -> Iterator[tuple[str, str]]:
    """Each noun or name with the modifiers before it and the rest of its name, and the phrase's features."""

    def below(token: Token) -> list[Token]:
        return [token, *(each for child in sentence if child.head == token.number for each in below(child))]

    for head in sentence:
        if head.pos in ("NOUN", "PROPN") and head.relation not in ("flat:name", "flat", "compound:nn"):
            children = [token for token in sentence if token.head == head.number]
            name = [token for token in children if token.relation in ("flat:name", "flat")]
            before = [token for token in children if token.number < head.number and token.relation in BEFORE_HEAD]
            tokens = sorted([head, *name, *(each for token in before for each in below(token))])
            last = tokens[-1]
            contiguous = last.number - tokens[0].number == len(tokens) - 1
            if (
                contiguous
                and "Case=" in last.feats
                and last.form[-1] != "-"
                and not any(re.search("Style=|Typo=", t.feats) for t in tokens)
            ):
                features = dict(pair.split("=") for pair in last.feats.split("|"))
                numerals = [token for token in before if token.relation == "nummod"]
                if features["Case"] == "Par" and numerals and "Case=Par" not in numerals[-1].feats:
                    features["Case"] = "Nom"  # kolme porsasta is a nominative.
                feats = "|".join(
                    f"{name}={features[name]}" for name in ("Case", "Number", "Clitic") if name in features
                )
                yield "".join(token.form + token.space for token in tokens).strip(), feats


def phrase_trials(morphology: Morphology, path: Path) -> Iterator[Trial]:
    for phrase, feats in (found for sentence in sentences(path) for found in noun_phrases(sentence)):
        base = morphology.base_form(phrase)
        yield Trial(f"{base} {feats}", phrase, morphology.inflect_phrase(base, feats))


def new_word_trials(morphology: Morphology, path: Path, count: int, seed: int) -> Iterator[Trial]:
    """Kotus's nouns and adjectives that our lists lack. The right form is the first that Kotus's class makes."""
    grammar, chance = locate([FINNISH]).read(), random.Random(seed)
    listed = {word.lemma for word in grammar.words}
    words = [w for w in read_words(path) if w.pos in ("NOUN", "ADJ") and w.lemma not in listed]
    words = [word for word in words if word.inflection[:1].isdecimal() and not word.inflection.startswith("99")]
    lemmas = chance.sample(sorted({(word.lemma, word.pos) for word in words}), count)
    chosen = set(lemmas)
    settings = replace(grammar.settings, guesser={"readings": 0}, attachments={})
    rows = [word for word in words if (word.lemma, word.pos) in chosen]
    kotus = Engine.from_grammar(replace(grammar, words=rows, settings=settings), determinize=[])
    for lemma, pos in lemmas:
        feats = f"Case={chance.choice(CASES)}|Number={chance.choice(['Sing', 'Plur'])}"
        if right := kotus.inflect(lemma, pos, feats):
            yield Trial(f"{lemma} {pos} {feats}", right[0], morphology.inflect(lemma, pos, feats, guess=True))


def usage_trials(morphology: Morphology, path: Path) -> tuple[list[Trial], list[Trial]]:
    """A text's nouns, adjectives and verbs that have parallel forms: as usage ranks them, and as weights alone do."""
    by_usage, by_weight = [], []
    for word, count in Counter(re.findall(r"\b[a-zåäö]+\b", path.read_text(encoding="utf-8"))).items():
        for reading in morphology.analyze(word)[:1]:
            standard = reading.pos in ("NOUN", "ADJ", "VERB") and not NOT_STANDARD.search(reading.feats)
            if standard and len(forms := morphology.generate(reading.tags)) > 1:
                by_weight += [Trial(reading.tags, word, forms)] * count
                by_usage += [
                    Trial(reading.tags, word, morphology.inflect(reading.lemma, reading.pos, reading.feats))
                ] * count
    return by_usage, by_weight


def report(name: str, trials: list[Trial], show: bool) -> None:
    shares = [100 * sum(trial.right in trial.given[:most] for trial in trials) / len(trials) for most in (1, 2, None)]
    print(name, f"{len(trials):,}", *(f"{share:.2f}" for share in shares), sep="\t")
    wrong = Counter((t.right, t.asked, ", ".join(t.given[:3])) for t in trials if t.given[:1] != [t.right])
    for mistake, count in wrong.most_common() if show else []:
        print("", count, *mistake, sep="\t")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", nargs="*", type=Path, help="CoNLL-U files with dependencies")
    parser.add_argument("--kotus", type=Path, help="Nykysuomen sanalista, for the words that the grammar lacks")
    parser.add_argument("--text", type=Path, help="running text, for the order of parallel forms")
    parser.add_argument("--lemmas", type=int, default=3_000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--list", action="store_true", help="print the trials whose first form is wrong")
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    fi = Morphology.load("fi")
    print("test\ttrials\tfirst %\tfirst two %\tany %")
    for path in args.treebanks:
        report(f"{path.stem}: words", list(word_trials(fi, path)), args.list)
        phrases = list(phrase_trials(fi, path))
        report(f"{path.stem}: noun phrases", phrases, args.list)
        report(f"{path.stem}: those of several words", [trial for trial in phrases if " " in trial.right], False)
    if args.text:
        by_usage, by_weight = usage_trials(fi, args.text)
        report("parallel forms", by_usage, args.list)
        report("parallel forms, by weight alone", by_weight, False)
    if args.kotus:
        report("unlisted words", list(new_word_trials(fi, args.kotus, args.lemmas, args.seed)), args.list)


if __name__ == "__main__":
    main()
