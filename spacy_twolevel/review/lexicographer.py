"""Saves, mends and removes the reviewer's words, and brings the corpus up to date with them."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.limits import WORD_LENGTH
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.review.decisions import by_sentence
from spacy_twolevel.review.editing.mending import relabelling
from spacy_twolevel.review.editor import Editor
from spacy_twolevel.review.history import Edit, Splice
from spacy_twolevel.review.search import Concordance, Place, is_gold
from spacy_twolevel.review.user_words import UserWords

_LISTED = 200
_CHANGING_LETTERS = 4  # No more than these, at the end of a lemma, are expected to change as it inflects.


class Lexicographer:
    def __init__(self, editor: Editor, words: UserWords) -> None:
        self._editor, self._desk, self._words = editor, editor.desk, words
        self._concordance = Concordance(editor.desk)

    def saved_words(self) -> dict[str, Any]:
        """The latest first."""
        return {"words": [{**row.cells, "line": row.position.line} for row in self._words.rows()[: -_LISTED - 1 : -1]]}

    def prepare(self) -> dict[str, Any]:
        """For the page to call while the reviewer is still typing."""
        self._words.prepare()
        return {}

    def save(self, lemma: str, pos: str, inflection: str, like: str, replaces: int = 0) -> dict[str, Any]:
        splice = self._words.saving({"lemma": lemma, "pos": pos, "class": inflection, "like": like}, replaces)
        lemmas = [lemma.strip(), *([self._words.row_at(replaces).cells["lemma"]] if replaces else [])]
        self._change(f"the saving of {lemmas[0]}", splice, lemmas)
        return {}

    def remove(self, line: int) -> dict[str, Any]:
        lemma = self._words.row_at(line).cells["lemma"]
        self._change(f"the removal of {lemma}", self._words.removing(line), [lemma])
        return {}

    def forms(self, lemma: str, start: int = 0) -> dict[str, Any]:
        """The words of the corpus that the lexicon can read as this one."""
        return self._concordance.page(self._places(lemma.strip(), self._desk.adviser.pipeline.morphology), start)

    @contextmanager
    def changing(self, splice: Splice | None) -> Iterator[None]:
        """Changes the list and the grammar, and changes them back if the block fails."""
        if not splice:
            yield
            return
        adviser = self._desk.adviser
        former, pipeline = adviser.given, self._words.tried(splice)
        self._words.change(splice)
        adviser.use(pipeline)
        try:
            yield
        except TwolevelError:
            self._words.change(splice.inverse())
            adviser.use(former)
            raise

    def _change(self, title: str, splice: Splice, lemmas: list[str]) -> None:
        """Guesses give way to the new reading. What people have annotated is at most made doubtful."""
        corpus, adviser = self._desk.corpus, self._desk.adviser
        engines = [adviser.pipeline.morphology]
        with self.changing(splice):
            engines.append(adviser.pipeline.morphology)
            places = {place for lemma in lemmas for engine in engines for place in self._places(lemma, engine)}
            found = by_sentence(sorted(places))
            sentences, splices, changed = list(map(corpus.sentence, found)), [], []
            for (index, words), sentence, analyzed in zip(
                found.items(), sentences, adviser.analyze(sentences), strict=True
            ):
                labels = self._desk.summary(index).labels
                ours = [
                    word for word in words if not labels[word].reviewed and not is_gold(sentence, sentence.words[word])
                ]
                with relabelling(sentence, ours) as rows:
                    for word, row in zip(ours, rows, strict=True):
                        self._editor.suggest(row, analyzed, word, analyzed.confidences[word])
                if str(sentence) != corpus.texts[index]:
                    splices.append(self._editor.splice(index, 1, [sentence]))
                    changed += ours
            self._editor.commit(Edit(title, splices, [*changed, 0][0], len(changed), splice))
        self._desk.worklist.assess(list(found))

    def _places(self, lemma: str, engine: Engine) -> list[Place]:
        lemma, labels = lemma.lower(), self._desk.worklist.counts
        stem = lemma[: max(len(lemma) - _CHANGING_LETTERS, 1)]
        forms = {
            form
            for form in {label.form for label in labels if stem in label.form.lower()}
            if len(form) <= WORD_LENGTH.value
            and any(lemma in map(str.lower, (reading.lemma, *reading.parts)) for reading in engine.analyze(form))
        }
        return list(self._concordance.places([label for label in labels if label.form in forms]))
