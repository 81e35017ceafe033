"""Undo and redo, of the corpus and the word list together."""

from collections.abc import Callable

from spacy_twolevel.review.desk import Desk, View
from spacy_twolevel.review.history import Edit
from spacy_twolevel.review.lexicographer import Lexicographer


class Undoer:
    def __init__(self, desk: Desk, lexicographer: Lexicographer) -> None:
        self._desk, self._lexicographer = desk, lexicographer

    def undo(self) -> View:
        return self._step(self._desk.corpus.undo, [edit.inverse() for edit in self._desk.corpus.history.done[-1:]])

    def redo(self) -> View:
        return self._step(self._desk.corpus.redo, self._desk.corpus.history.undone[-1:])

    def _step(self, take: Callable[[], Edit], coming: list[Edit]) -> View:
        with self._lexicographer.changing(coming[0].word_list if coming else None):
            edit = take()
        self._desk.worklist.follow(edit.splices)
        view = self._desk.view(sentence=edit.splices[0].at, word=edit.word) if edit.splices else self._desk.view()
        return {**view, "changed": edit.changed, "title": edit.title}
