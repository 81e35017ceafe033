"""What running text says where the grammar leaves a choice: which parallel form, which local cases, which number.

Each answer is kept under a context, which is the end of a word: `^laki` is that word alone, `#laki` is the last
part of any compound or the word itself, and `aki` is any word that ends so. The narrowest context decides.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.morphology.generation.conventions import attached_files
from spacy_twolevel.morphology.generation.lexicon import Form, shared_length
from spacy_twolevel.text.tables import split_line

LONGEST_ENDING = 7
CLOSE = 3.5
"""Forms that the grammar holds further apart than this are reordered only on the evidence of the word itself."""
_MOST_RIVALS = 8
_COLUMNS = "a question, an answer and contexts, parted by two tabs"

Answers = dict[str, str]
"""One question's answers, by context."""


class Rivalry(NamedTuple):
    """Two parallel forms, as the start that they share and the letters in which they differ."""

    start: str
    first: str
    second: str

    @classmethod
    def of(cls, first: str, second: str) -> "Rivalry":
        start = first[: shared_length(first, second)]
        first, second = first[len(start) :], second[len(start) :]
        shared = shared_length(first[::-1], second[::-1])
        return cls(start, first[: len(first) - shared] or "0", second[: len(second) - shared] or "0")

    @property
    def question(self) -> str:
        return "/".join(sorted([self.first, self.second]))


def contexts(word: str, last_part: int, by_ending: bool = True) -> Iterator[str]:
    """The narrowest first."""
    yield f"^{word}"
    if last_part < len(word):
        yield f"#{word[last_part:]}"
    if by_ending:
        yield from (word[cut:] for cut in range(max(0, len(word) - LONGEST_ENDING), len(word) + 1))


def answer(answers: Answers, word: str, last_part: int, by_ending: bool = True) -> str:
    return next((answers[context] for context in contexts(word, last_part, by_ending) if context in answers), "")


class FormUsage:
    def __init__(self, settings: Settings) -> None:
        """A line of a `.tsv` file has a question, an answer, and its contexts. `*` is the empty context."""
        self._answers: dict[str, Answers] = {}
        for name, text in attached_files(settings, ".tsv"):
            for number, line in enumerate(text.split("\n"), 1):
                if line.strip() and not line.startswith("!"):
                    cells = list(filter(None, split_line(line, "\t")))
                    if len(cells) != 3:
                        raise TwolevelError(f"a line needs {_COLUMNS}", Position(name, number))
                    listed = ["" if context == "*" else context for context in cells[2].split()]
                    self._answers.setdefault(cells[0], {}).update(dict.fromkeys(listed, cells[1]))

    def answer(self, question: str, word: str, last_part: int) -> str:
        return answer(self._answers.get(question, {}), word, last_part)

    def knows(self, question: str, word: str) -> bool:
        return f"^{word}" in self._answers.get(question, {})

    def ranked(self, forms: list[Form], last_part: int) -> list[Form]:
        """By how many of its rivals each form beats. Where usage is silent, the lighter one wins."""
        if len(forms) < 2 or not self._answers:
            return forms
        rivals = forms[:_MOST_RIVALS]
        losses = dict.fromkeys(rivals, 0)
        for lighter, heavier in combinations(rivals, 2):
            rivalry = Rivalry.of(lighter.text, heavier.text)
            close = heavier.weight - lighter.weight <= CLOSE
            usual = answer(self._answers.get(rivalry.question, {}), rivalry.start, last_part, close)
            losses[lighter if usual == rivalry.second else heavier] += 1
        return sorted(rivals, key=losses.__getitem__) + forms[_MOST_RIVALS:]
