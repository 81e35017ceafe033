"""The calls that the page can make."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.grammar.settings import UNIVERSAL_POS
from spacy_twolevel.review.corpus_file import CorpusFile
from spacy_twolevel.review.desk import Desk
from spacy_twolevel.review.playground import describe_word
from spacy_twolevel.review.server import Call
from spacy_twolevel.review.user_words import save_word


def page_calls(
    corpus: CorpusFile | None,
    load: Callable[[Path | None], Pipeline],
    grammar: str,
    word_list: Path | None,
    doubtful_below: float,
) -> dict[str, Call]:
    """`load` makes the pipeline, with one more word list if it is given one."""
    pipeline = load(word_list if word_list and word_list.exists() else None)

    def about() -> dict[str, Any]:
        file = corpus.path.name if corpus else ""
        return {"file": file, "grammar": grammar, "word_list": word_list and word_list.name, "pos": UNIVERSAL_POS}

    def word(word: str) -> dict[str, Any]:
        return describe_word(word, pipeline.morphology)

    calls: dict[str, Call] = {"about": about, "word": word}
    if not corpus or not word_list:
        return calls
    desk = Desk(corpus, pipeline, doubtful_below)

    def save(lemma: str, pos: str, inflection: str, like: str) -> dict[str, Any]:
        nonlocal pipeline
        cells = {"lemma": lemma, "pos": pos, "class": inflection, "like": like}
        pipeline = desk.pipeline = save_word(word_list, cells, load)
        return {}

    decisions: dict[str, Call] = {"decide": desk.decide, "decide-alike": desk.decide_alike, "undo": desk.undo}
    return {**calls, **decisions, "view": desk.view, "save-word": save}
