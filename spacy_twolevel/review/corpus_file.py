"""The CoNLL-U file under review."""

import io
import secrets
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from spacy_twolevel.corpus.conllu import Sentence, parse_conllu, parse_sentence, read_conllu
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.review.editing.tree import surface_tokens
from spacy_twolevel.review.history import Edit, History, Splice
from spacy_twolevel.review.saving import Saver
from spacy_twolevel.text.decoding import read_bytes

LARGEST_SAVED_AT_ONCE = 8_000_000  # bytes


class CorpusFile:
    """Sentences that can be edited, undone and redone. Each step is in the journal before it is confirmed."""

    def __init__(self, source: Path, target: Path) -> None:
        """Edits go to `target`. If it exists, the review goes on from there."""
        self.path, start = target, target if target.exists() else source
        content = read_bytes(start)
        self.texts = list(map(str, parse_conllu(io.BytesIO(content), str(start))))
        """Each sentence's lines. Parsed, a large corpus would take ten times the memory."""
        if not self.texts:
            raise TwolevelError("has no sentences", Position(str(start)))
        if start != source and _letters(read_conllu(source)) != _letters(map(self.sentence, range(len(self.texts)))):
            raise TwolevelError(f"exists, with other words than {source}; name another output", Position(str(target)))
        self.history = History(target.with_name(f".{target.name}.undo"), self.texts)
        if self.history.saved and not target.exists():
            self.history.clear()
        self._large = len(content) > LARGEST_SAVED_AT_ONCE
        self._saver = Saver(target, self.history, content, self.texts)
        self._session = secrets.token_hex(8)
        self._recover()

    @property
    def revision(self) -> str:
        """Changes at each step, and is never the same in two runs."""
        return f"{self._session}.{len(self.history.steps)}"

    def sentence(self, index: int) -> Sentence:
        """A copy, which may be changed."""
        if not 0 <= index < len(self.texts):
            raise TwolevelError(f"the corpus has no sentence {index + 1}; reload the page")
        return parse_sentence(self.texts[index], Position(str(self.path)))

    def change(self, edit: Edit) -> Edit:
        return self._step(edit, {"edit": edit._asdict()}, {"undo": True})

    def undo(self) -> Edit:
        """Gives what was done to the corpus, which is the inverse of the last edit."""
        if not self.history.done:
            raise TwolevelError("there is nothing to undo")
        edit = self.history.done[-1].inverse()
        if not self._located(edit):
            self.history.record(forget=True)
            raise TwolevelError(f"{edit.title} cannot be undone, as another program has changed its sentence")
        return self._step(edit, {"undo": True}, {"redo": True})

    def redo(self) -> Edit:
        if not self.history.undone:
            raise TwolevelError("there is nothing to redo")
        return self._step(self.history.undone[-1], {"redo": True}, {"undo": True})

    def save(self) -> None:
        """Brings the file up to date, if it is not."""
        self._saver.save(self.texts)

    def _step(self, edit: Edit, event: dict[str, Any], retraction: dict[str, Any]) -> Edit:
        self._saver.check_untouched()
        if self._saver.failed:
            self.save()
        located = self._located(edit)
        if not located:
            raise TwolevelError(f"another program has changed the sentence of {edit.title}")
        self.history.record(**event)
        self._apply(located)
        if self._large:
            self._saver.save_later(self.texts)
            return located
        try:
            self.save()
        except TwolevelError:
            self._apply(located.inverse())
            self.history.record(**retraction)
            self.history.record(saved=len(self.history.steps))
            raise
        return located

    def _recover(self) -> None:
        """Does the steps that a killed server had confirmed, but not yet written to the corpus."""
        for step in self.history.steps[self.history.saved :]:
            if not (located := self._located(step)):
                cause = (
                    f"has {step.title}, which is not yet in {self.path.name}, and another program has changed that "
                    "sentence; put the sentence back, or delete this file to give up the unsaved edits"
                )
                raise TwolevelError(cause, Position(str(self.history.path)))
            self._apply(located)
        self.save()

    def _located(self, edit: Edit) -> Edit | None:
        splices: list[Splice] = list(filter(None, (splice.found_in(self.texts) for splice in edit.splices)))
        return edit._replace(splices=splices) if len(splices) == len(edit.splices) else None

    def _apply(self, edit: Edit) -> None:
        for splice in edit.splices:
            splice.apply(self.texts)


def _letters(sentences: Iterable[Sentence]) -> str:
    """What no edit changes."""
    forms = ("".join(token.form for token in surface_tokens(sentence)) for sentence in sentences)
    return "".join("".join(text.split()) for text in forms)
