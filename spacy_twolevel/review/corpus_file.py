"""The CoNLL-U file under review. It is written whole at every decision, so it is always the corrected corpus."""

import os
from pathlib import Path

from spacy_twolevel.atomic import atomic_writer
from spacy_twolevel.corpus.conllu import Row, read_conllu
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.review.history import Change, History

Place = tuple[int, int]
"""The index of a sentence, and of a word in it."""


class CorpusFile:
    def __init__(self, source: Path, target: Path) -> None:
        """Decisions go to `target`. If it exists, the review goes on from there."""
        self.path = target
        self._stamp = self._read_stamp()
        self.sentences = list(read_conllu(target if target.exists() else source))
        if not self.sentences:
            raise TwolevelError("has no sentences", Position(str(target if target.exists() else source)))
        self.words = [sentence.words for sentence in self.sentences]
        if target.exists() and target != source:
            self._check_made_of(source)
        self._encoded = [str(sentence).encode() for sentence in self.sentences]
        self._history = History(target.with_name(f".{target.name}.undo"))
        self._drop_stale_history()

    def _check_made_of(self, source: Path) -> None:
        forms = [[word.form for word in sentence.words] for sentence in read_conllu(source)]
        if forms != [[word.form for word in words] for words in self.words]:
            raise TwolevelError(
                f"exists, with other words than {source}; name another output", Position(str(self.path))
            )

    def row(self, place: Place) -> Row:
        sentence, word = place
        if not (0 <= sentence < len(self.words) and 0 <= word < len(self.words[sentence])):
            raise TwolevelError(f"the corpus has no word {word + 1} in sentence {sentence + 1}; reload the page")
        return self.words[sentence][word]

    @property
    def can_undo(self) -> bool:
        return bool(self._history.decisions)

    def change(self, rows: dict[Place, Row]) -> None:
        """Replace some rows, as one decision."""
        changes = [Change(*place, str(self.row(place)), str(row)) for place, row in rows.items()]
        self._history.push(changes)
        try:
            self._write(changes)
        except TwolevelError:
            self._history.pop()
            raise

    def undo(self) -> list[Place]:
        if not self.can_undo:
            raise TwolevelError("there is nothing to undo")
        changes = self._history.decisions[-1]
        self._write([change._replace(before=change.after, after=change.before) for change in changes])
        self._history.pop()
        self._drop_stale_history()
        return [(change.sentence, change.word) for change in changes]

    def _drop_stale_history(self) -> None:
        """A decision whose rows are not in the file was cut short by a crash, or edited over since."""
        while self.can_undo and not all(map(self._holds, self._history.decisions[-1])):
            self._history.pop()

    def _holds(self, change: Change) -> bool:
        try:
            row = self.row((change.sentence, change.word))
        except TwolevelError:
            return False
        return str(row) == change.after and change.before.count("\t") == change.after.count("\t")

    def _write(self, changes: list[Change]) -> None:
        if self._read_stamp() != self._stamp:
            cause = "another program has changed this file; start twolevel review again"
            raise TwolevelError(cause, Position(str(self.path)))
        self._set({(change.sentence, change.word): change.after for change in changes})
        try:
            with atomic_writer(self.path) as stream:
                stream.writelines(self._encoded)
        except TwolevelError:
            self._set({(change.sentence, change.word): change.before for change in changes})
            raise
        self._stamp = self._read_stamp()

    def _set(self, lines: dict[Place, str]) -> None:
        for place, line in lines.items():
            row, new = self.row(place), Row(*line.split("\t"))
            row.lemma, row.upos, row.feats, row.misc = new.lemma, new.upos, new.feats, new.misc
        for sentence in {sentence for sentence, _ in lines}:
            self._encoded[sentence] = str(self.sentences[sentence]).encode()

    def _read_stamp(self) -> tuple[int, int] | None:
        try:
            status = os.stat(self.path)
        except OSError:
            return None
        return status.st_size, status.st_mtime_ns
