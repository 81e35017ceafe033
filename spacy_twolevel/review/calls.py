"""The calls that the page can make."""

import inspect
from pathlib import Path
from typing import Any

from spacy_twolevel.grammar.settings import UNIVERSAL_POS
from spacy_twolevel.review.adviser import Adviser
from spacy_twolevel.review.corpus_file import CorpusFile
from spacy_twolevel.review.decisions import Decider
from spacy_twolevel.review.desk import Desk
from spacy_twolevel.review.editor import Editor
from spacy_twolevel.review.lexicographer import Lexicographer
from spacy_twolevel.review.playground import describe_word
from spacy_twolevel.review.search import Concordance
from spacy_twolevel.review.server import Call, OutdatedError
from spacy_twolevel.review.undoing import Undoer
from spacy_twolevel.review.user_words import Loader, UserWords


def page_calls(
    corpus: CorpusFile | None,
    load: Loader,
    grammar: str,
    word_list: Path | None,
    doubtful_below: float,
    validate: bool = True,
) -> dict[str, Call]:
    adviser = Adviser(load(word_list if word_list and word_list.exists() else None))

    def about() -> dict[str, Any]:
        file = corpus.path.name if corpus else ""
        return {"file": file, "grammar": grammar, "word_list": word_list and word_list.name, "pos": UNIVERSAL_POS}

    def word(word: str) -> dict[str, Any]:
        return describe_word(word, adviser.pipeline.morphology)

    calls: dict[str, Call] = {"about": about, "word": word}
    if not corpus or not word_list:
        return calls
    desk = Desk(corpus, adviser, doubtful_below)
    editor, concordance = Editor(desk, validate), Concordance(desk)
    decider, lexicographer = Decider(editor, validate), Lexicographer(editor, UserWords(word_list, load))
    undoer = Undoer(desk, lexicographer)
    reading: dict[str, Call] = {
        "view": desk.view,
        "go-to": desk.go_to,
        "features": lambda: {"features": desk.tagset.features},
        "search": concordance.search,
        "variation": concordance.variation,
        "forms": lexicographer.forms,
        "saved-words": lexicographer.saved_words,
        "prepare-words": lexicographer.prepare,
    }
    acting: dict[str, Call] = {
        "skip": desk.skip,
        "reorder": desk.reorder,
        "retrain": desk.retrain,
        "decide": decider.decide,
        "like-cases": decider.like_cases,
        "decide-alike": decider.decide_alike,
        "split-word": editor.split_word,
        "merge-words": editor.merge_words,
        "group-words": editor.group_words,
        "split-sentence": editor.split_sentence,
        "join-sentences": editor.join_sentences,
        "save-word": lexicographer.save,
        "remove-word": lexicographer.remove,
        "undo": undoer.undo,
        "redo": undoer.redo,
    }
    return calls | reading | {name: _if_current(call, corpus) for name, call in acting.items()}


def _if_current(call: Call, corpus: CorpusFile) -> Call:
    """Gives the call one more argument: the revision that the caller last saw. Any other is refused."""

    def checked(revision: str = "", **arguments: Any) -> Any:
        if revision and revision != corpus.revision:
            raise OutdatedError("Nothing was changed: this tab was out of date, and now shows the file as it is.")
        return call(**arguments)

    signature = inspect.signature(call)
    added = inspect.Parameter("revision", inspect.Parameter.KEYWORD_ONLY, default="", annotation=str)
    vars(checked)["__signature__"] = signature.replace(parameters=[*signature.parameters.values(), added])
    return checked
