"""Finds words in the corpus, and shows each in its sentence."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import islice
from typing import Any

from spacy_twolevel.corpus import misc
from spacy_twolevel.corpus.conllu import EMPTY, Row, Sentence
from spacy_twolevel.corpus.write.conllu import PLACEHOLDER
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.review.choices import WordLabel
from spacy_twolevel.review.desk import Desk
from spacy_twolevel.review.worklist import SentenceSummary
from spacy_twolevel.runtime.categories import parse_features
from spacy_twolevel.text.characters import composed

Place = tuple[int, int]
"""The index of a sentence, and of a word in it."""

PAGE = 100
_CONTEXT = 7  # words on either side
_EXAMPLES = 5  # of each annotation in a like context
_STATUSES: dict[str, Callable[[SentenceSummary, int], bool]] = {
    "": lambda summary, word: True,
    "doubtful": lambda summary, word: word in summary.open,
    "reviewed": lambda summary, word: summary.labels[word].reviewed,
    "unreviewed": lambda summary, word: not summary.labels[word].reviewed,
    "unannotated": lambda summary, word: summary.labels[word].upos == EMPTY,
}


class Concordance:
    """Each search tests the distinct labels, which are few, and then looks for the sentences that have them."""

    def __init__(self, desk: Desk) -> None:
        self._desk, self._work = desk, desk.worklist

    def search(
        self, form: str = "", lemma: str = "", pos: str = "", feats: str = "", status: str = "", start: int = 0
    ) -> dict[str, Any]:
        """The words that meet every condition that is given, a page at a time."""
        if status not in _STATUSES:
            raise TwolevelError(f"the status must be one of {', '.join(filter(None, _STATUSES))}, not {status!r}")
        has_form, has_lemma, pos = _matcher(form), _matcher(lemma), pos.strip().upper()
        wanted = parse_features("|".join(feats.lower().split()))
        fitting = {text for text in {label.feats for label in self._work.counts} if _has_features(text, wanted)}
        labels = {
            label
            for label in self._work.counts
            if label.feats in fitting
            and pos in ("", label.upos)
            and has_form(label.form)
            and (has_lemma(label.lemma) or has_lemma(label.lemma.replace("#", "")))
        }
        has_status, summaries = _STATUSES[status], self._work.summaries
        return self.page([place for place in self.places(labels) if has_status(summaries[place[0]], place[1])], start)

    def variation(self, start: int = 0) -> dict[str, Any]:
        """Words that have several annotations between the same two neighbours, the commonest contexts first."""
        annotated = ([label for label in labels if label.upos != EMPTY] for labels in self._work.spelled.values())
        varied = [label for labels in annotated if len(set(map(_annotation, labels))) > 1 for label in labels]
        contexts: dict[tuple[str, ...], dict[tuple[str, ...], list[Place]]] = defaultdict(dict)
        for index, word in self.places(varied):
            labels = self._work.summaries[index].labels
            left, form, right = (
                labels[at].form.lower() if 0 <= at < len(labels) else "" for at in range(word - 1, word + 2)
            )
            if any(map(str.isalnum, left + right)):
                contexts[left, form, right].setdefault(_annotation(labels[word]), []).append((index, word))
        found = [(context, list(ways.values())) for context, ways in contexts.items() if len(ways) > 1]
        found.sort(key=lambda item: -sum(map(len, item[1])))
        hits = [
            {**self.hit(place), "group": " ".join(context).strip(), "times": len(places)}
            for context, ways in islice(found, max(start, 0), max(start, 0) + PAGE // _EXAMPLES)
            for places in sorted(ways, key=len)  # The rarest is the likeliest to be wrong.
            for place in places[:_EXAMPLES]
        ]
        return {"hits": hits, "total": len(found), "next": min(start + PAGE // _EXAMPLES, len(found))}

    def places(self, labels: Collection[WordLabel]) -> Iterator[Place]:
        identities = set(map(id, labels))  # Equal labels are one object, and this is quicker than to hash them.
        for index, summary in enumerate(self._work.summaries):
            if not identities.isdisjoint(map(id, summary.labels)):
                yield from ((index, word) for word, label in enumerate(summary.labels) if id(label) in identities)

    def page(self, places: Sequence[Place], start: int) -> dict[str, Any]:
        shown = places[max(start, 0) : max(start, 0) + PAGE]
        return {"hits": list(map(self.hit, shown)), "total": len(places), "next": start + len(shown)}

    def hit(self, place: Place) -> dict[str, Any]:
        index, word = place
        summary, sentence = self._work.summaries[index], self._desk.corpus.sentence(index)
        label = summary.labels[word]
        pieces = [other.form + " " * space for other, space in zip(summary.labels, sentence.spaces, strict=True)]
        status = (
            "gold" if is_gold(sentence, sentence.words[word]) else "doubtful" if word in summary.open else "confident"
        )
        return {
            "sentence": index,
            "word": word,
            "id": summary.id or str(index + 1),
            "left": "… " * (word > _CONTEXT) + "".join(pieces[max(word - _CONTEXT, 0) : word]),
            "form": label.form,
            "right": "".join(pieces[word : word + _CONTEXT + 1]).removeprefix(label.form),
            "annotation": " ".join(cell for cell in (label.lemma, label.upos, label.feats) if cell != EMPTY),
            "status": "reviewed" if label.reviewed else status,
        }


def is_gold(sentence: Sentence, word: Row) -> bool:
    """Whether people may have annotated the word: nothing shows that `twolevel annotate` did."""
    return word.upos != EMPTY and PLACEHOLDER not in sentence.comments and word.get(misc.CONFIDENCE) is None


def _annotation(label: WordLabel) -> tuple[str, ...]:
    return label.lemma, label.upos, label.feats


def _matcher(query: str) -> Callable[[str], object]:
    """Capitals do not count, and `*` stands for any letters."""
    first, *others = map(re.escape, composed(query.strip() or "*").split("*"))
    # The middle pieces are taken where they are first found, so that many stars cost no more than one.
    pattern = first + "".join(f"(?>.*?{piece})" for piece in others[:-1]) + "".join(f".*{end}" for end in others[-1:])
    return re.compile(pattern, re.IGNORECASE).fullmatch


def _has_features(feats: str, wanted: dict[str, str]) -> bool:
    """A name alone asks for any value."""
    given = parse_features(feats.lower())
    return all(
        name in given and {*values.split(",")} <= {"", *given[name].split(",")} for name, values in wanted.items()
    )
