# cython: boundscheck=False, wraparound=False
"""The tokens of some texts as columns of integers. White space is no token, but the gap after one."""

import cython

from spacy_twolevel.automata.vector import IntVector

TOUCHING, SPACE, LINE_BREAK, BLANK_LINE = range(4)

# Whether a token opens a sentence, as spaCy says it.
INSIDE, UNDECIDED, OPENS = -1, 0, 1


def gap_of(spaces: str) -> cython.int:
    """The kind of gap that some white space makes."""
    if spaces == " ":
        return SPACE
    breaks: cython.int = len(f"{spaces}.".splitlines()) - 1 + spaces.count("\u2029")
    return min(SPACE + breaks, BLANK_LINE) if spaces else TOUCHING


class Tokens:
    """Text `n` has the tokens `text_starts[n]` up to `text_starts[n + 1]`.

    A token has its `starts` and `ends` in its text, its number among the distinct `forms`, and the `gaps` after it. A
    piece of a fused word may have one of the forms in `norms`, as which it is read, and is `fused` to the piece before
    it if treebanks write the two as one multiword token.
    """

    def __init__(self) -> None:
        self.text_starts, self.starts, self.ends = IntVector([0]), IntVector(), IntVector()
        self.forms, self.gaps, self.opens = IntVector(), IntVector(), IntVector()
        self.norms, self.fused = IntVector(), IntVector()

    def add(self, form: cython.int, start: cython.int, end: cython.int, gap: cython.int) -> cython.int:
        """Gives the token's number."""
        self.forms.push(form)
        self.starts.push(start)
        self.ends.push(end)
        self.gaps.push(gap)
        self.opens.push(UNDECIDED)
        self.norms.push(-1)
        self.fused.push(0)
        return self.forms.size - 1

    def move(self, source: cython.int, target: cython.int) -> None:
        self.forms.data[target], self.gaps.data[target] = self.forms.data[source], self.gaps.data[source]
        self.starts.data[target], self.ends.data[target] = self.starts.data[source], self.ends.data[source]
        self.norms.data[target], self.fused.data[target] = self.norms.data[source], self.fused.data[source]

    def truncate(self, size: cython.int) -> None:
        self.forms.size = self.starts.size = self.ends.size = self.gaps.size = size
        self.opens.size = self.norms.size = self.fused.size = size

    def end_text(self) -> cython.int:
        return self.text_starts.push(self.forms.size)
