"""Settles the reading of one word, or of many that are spelled the same."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from spacy_twolevel.corpus import misc
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.review.choices import Decision, WordLabel
from spacy_twolevel.review.desk import View
from spacy_twolevel.review.editing.mending import FORMER_RELATION, relabelling
from spacy_twolevel.review.editor import Editor
from spacy_twolevel.review.history import Edit
from spacy_twolevel.review.search import Concordance, Place, is_gold


class Decider:
    def __init__(self, editor: Editor, check_features: bool) -> None:
        self._editor, self._desk, self._work = editor, editor.desk, editor.desk.worklist
        self._concordance, self._check_features = Concordance(editor.desk), check_features

    def decide(self, sentence: int, word: int, lemma: str, pos: str, feats: str, deep: str) -> View:
        """Settles one word, and goes on to the next that is open."""
        choice, summary = Decision(lemma, pos, feats, deep).checked(), self._desk.summary(sentence, word)
        was_open, form = word in summary.open, summary.labels[word].form
        self._settle(f"the reading of {form}", [(sentence, word)], choice)
        # A correction that the reviewer came upon on the way does not take them from the sentence.
        if was_open or summary.open:
            view = self._desk.next_open(self._work.order.index(summary))
        else:
            view = self._desk.show(summary, word)
        alike = sum(self._work.counts[label] for label in self._like_labels(form, choice.lemma))
        former = self._desk.corpus.sentence(sentence).words[word].get(FORMER_RELATION)
        return {**view, "alike": alike, "former_relation": former or ""}

    def like_cases(self, sentence: int, word: int, lemma: str, start: int = 0) -> dict[str, Any]:
        """The unreviewed words that are spelled the same, the doubtful ones first."""
        places = self._alike((sentence, word), lemma)
        places.sort(key=lambda place: place[1] not in self._work.summaries[place[0]].open)
        return self._concordance.page(places, start)

    def decide_alike(
        self,
        sentence: int,
        word: int,
        rank: int,
        lemma: str,
        pos: str,
        feats: str,
        deep: str,
        cases: list | None = None,
    ) -> View:
        """`cases` are pairs of a sentence and a word. By default they are the doubtful ones that are not gold."""
        choice = Decision(lemma, pos, feats, deep).checked()
        alike = self._alike((sentence, word), choice.lemma)
        named = {str(case) for case in cases or ()}
        places = [place for place in alike if (self._is_safe(place) if cases is None else str(list(place)) in named)]
        if cases is not None and len(places) < len(named):
            raise TwolevelError("some of these words are not like cases, or have been reviewed since")
        if not places:
            raise TwolevelError("no like case is left" if cases is None else "no case is ticked")
        form = self._work.summaries[sentence].labels[word].form
        self._settle(f"the like cases of {form}", places, choice)
        return {**self._desk.next_open(rank), "changed": len(places)}

    def _alike(self, place: Place, lemma: str) -> list[Place]:
        form = self._desk.summary(*place).labels[place[1]].form
        return list(self._concordance.places(self._like_labels(form, lemma)))

    def _like_labels(self, form: str, lemma: str) -> list[WordLabel]:
        """A name is given only to words with the same capitals."""
        spelled = self._work.spelled[form.lower()]
        return [label for label in spelled if not label.reviewed and (label.form == form or lemma.islower())]

    def _is_safe(self, place: Place) -> bool:
        index, word = place
        if word not in self._work.summaries[index].open:
            return False
        sentence = self._desk.corpus.sentence(index)
        return not is_gold(sentence, sentence.words[word])

    def _settle(self, title: str, places: list[Place], choice: Decision) -> None:
        offered = self._is_offered(places[0], choice)
        if self._check_features and not offered:
            self._desk.tagset.check(choice.feats)
        splices = []
        for index, words in by_sentence(places).items():
            sentence = self._desk.corpus.sentence(index)
            with relabelling(sentence, words) as rows:
                for row in rows:
                    self._desk.tagset.annotate(row, choice)
                    row.set(misc.REVIEWED, "Yes")
            splices.append(self._editor.splice(index, 1, [sentence], trust_features=offered))
        self._editor.commit(Edit(title, splices, places[0][1], len(places)))

    def _is_offered(self, place: Place, choice: Decision) -> bool:
        """Whether the grammar itself gives the word these features."""
        (analyzed,) = self._desk.adviser.analyze([self._desk.corpus.sentence(place[0])])
        return any((reading.pos, reading.feats) == (choice.pos, choice.feats) for reading in analyzed.cohort(place[1]))


def by_sentence(places: Iterable[Place]) -> dict[int, list[int]]:
    words = defaultdict(list)
    for index, word in places:
        words[index].append(word)
    return words
