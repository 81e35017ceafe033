"""What continuation classes cannot say, as two-level rules: the checks at a compound's joints, and forbidden words."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from spacy_twolevel import limits
from spacy_twolevel.automata.automaton import EPSILON, Automaton
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.grammar.lexicon import END, Lexicon
from spacy_twolevel.grammar.readers.hunspell.classes import Marks
from spacy_twolevel.grammar.readers.hunspell.dictionary import Affixes
from spacy_twolevel.grammar.rules import TableRule
from spacy_twolevel.grammar.symbols import EMPTY, Pair

State = TypeVar("State", bound=Hashable)

_PART_START = "\0"
_NOWHERE = -1
# How a word is made. A forbidden spelling is refused from one of these on.
_MAKES = _LISTED, _AFFIXED, _COMPOUND = "<listed>", "<affixed>", "<compound>"


class Restrictions:
    def __init__(self, affixes: Affixes, letters: list[str], marks: Marks, compounds: bool) -> None:
        self._affixes, self._letters, self._marks = affixes, letters, marks
        self.pairs = [*(Pair(letter, letter) for letter in letters), *(Pair(mark, EMPTY) for mark in marks)]
        if compounds and "SIMPLIFIEDTRIPLE" in affixes.switches:
            self.pairs += (Pair(letter, EMPTY) for letter in letters)

    def part_length(self) -> TableRule:
        """COMPOUNDMIN. A state is the letters of this part so far, and whether a joint came before it."""
        shortest = min(self._affixes.shortest_part, limits.WORD_LENGTH.value)

        def accepts(state: tuple[int, bool]) -> bool:
            return state[0] == shortest or not state[1]

        def step(state: tuple[int, bool], pair: Pair) -> tuple[int, bool] | None:
            if pair.deep == self._marks.compound:
                return (0, True) if state[0] == shortest else None
            if pair.deep == self._marks.word:
                return (0, False) if accepts(state) else None
            return min(state[0] + (pair.deep != self._marks.affix), shortest), state[1]

        return self._table("COMPOUNDMIN", (0, False), step, accepts)

    def joints(self, never_before_joint: Iterable[str]) -> TableRule:
        """The CHECKCOMPOUND directives, SIMPLIFIEDTRIPLE, and the words with COMPOUNDFORBIDFLAG.

        A state is the last letters as far as they matter, what may not come next, and a letter that has been left out.
        """
        bad_starts = self._bad_joints(never_before_joint)
        remembered = {end[:length] for end in bad_starts for length in range(len(end) + 1)} | {""}
        if "SIMPLIFIEDTRIPLE" in self._affixes.switches:
            remembered.update(self._letters)

        def recall(letters: str) -> str:
            return next(letters[cut:] for cut in range(len(letters) + 1) if letters[cut:] in remembered)

        start: tuple[str, frozenset[str], str] = (recall(_PART_START), frozenset(), "")

        def step(state: tuple[str, frozenset[str], str], pair: Pair) -> tuple[str, frozenset[str], str] | None:
            last, barred, left_out = state
            if pair.deep == self._marks.affix:
                return state
            if left_out:
                # The doubled letter is followed by the joint, and then by the letter a third time.
                if last:
                    return ("", barred, left_out) if pair.deep == self._marks.compound else None
                return (recall(_PART_START + left_out), barred, "") if pair.surface == left_out else None
            if pair.deep == self._marks.word:
                return start
            if pair.deep == self._marks.compound:
                barred = frozenset().union(*(bad_starts.get(last[cut:], ()) for cut in range(len(last) + 1)))
                return None if "" in barred else (start[0], barred, "")
            if pair.surface == EMPTY:
                return (pair.deep, frozenset(), pair.deep) if last.endswith(pair.deep) else None
            barred = frozenset(text[1:] for text in barred if text[0] == pair.deep)
            return None if "" in barred else (recall(last + pair.deep), barred, "")

        return self._table("compound joints", start, step, lambda state: not state[2])

    def forbidden(self, words: Iterable[str], forms: Lexicon, compounds: Iterable[str]) -> TableRule:
        """FORBIDDENWORD: refuses `words` always, `forms` unless they are listed words, and `compounds` only as such.

        A state is where the letters since the last break have led, and how the word has been made so far.
        """
        rows = self._spellings(
            [*((*word, _LISTED) for word in words), *((*word, _COMPOUND) for word in compounds)], forms
        )
        makes = {self._marks.affix: _MAKES.index(_AFFIXED), self._marks.compound: _MAKES.index(_COMPOUND)}

        def accepts(state: tuple[int, int]) -> bool:
            return rows[state[0]].keys().isdisjoint(_MAKES[: state[1] + 1])

        def step(state: tuple[int, int], pair: Pair) -> tuple[int, int] | None:
            if pair.deep == self._marks.word:
                return (0, 0) if accepts(state) else None
            row = rows[state[0]].get(pair.surface, _NOWHERE) if pair.surface else state[0]
            return row, 0 if row == _NOWHERE else max(state[1], makes.get(pair.deep, 0))

        return self._table("FORBIDDENWORD", (0, 0), step, accepts)

    def forbidden_across_breaks(self, words: Iterable[str]) -> TableRule:
        """FORBIDDENWORD for the words that have a BREAK string in them, whose pieces may all be allowed."""
        breaks = [pattern.strip("^$") for pattern in self._affixes.breaks]
        rows = self._spellings([(*word, _LISTED) for word in words if any(text in word for text in breaks)], Lexicon())
        return self._table(
            "FORBIDDENWORD across BREAK",
            0,
            lambda row, pair: rows[row].get(pair.surface, _NOWHERE) if pair.surface else row,
            lambda row: _LISTED not in rows[row],
        )

    def _bad_joints(self, never_before_joint: Iterable[str]) -> dict[str, set[str]]:
        joints = [*self._affixes.bad_joints, *((_PART_START + word, "") for word in never_before_joint)]
        if "CHECKCOMPOUNDTRIPLE" in self._affixes.switches:
            joints += (joint for letter in self._letters for joint in [(letter * 2, letter), (letter, letter * 2)])
        if "CHECKCOMPOUNDCASE" in self._affixes.switches:
            others = [letter for letter in self._letters if letter != "-"]
            for capital in filter(str.isupper, self._letters):
                joints += (joint for letter in others for joint in [(capital, letter), (letter, capital)])
        bad_starts = defaultdict(set)
        for end, start in joints:
            bad_starts[end].add(start)
        return bad_starts

    def _spellings(self, spellings: list[tuple[str, ...]], forms: Lexicon) -> list[dict[str, int]]:
        """The automaton of the forbidden spellings, each followed by one of `_MAKES`. The last row is `_NOWHERE`."""
        symbols = [EMPTY, *_MAKES, *self._letters]
        labels = {symbol: label for label, symbol in enumerate(symbols)}
        starts = {name: state for state, name in enumerate(dict.fromkeys([forms.root, END, *forms.classes]))}
        final = len(starts)
        arcs: list[list[tuple[int, int]]] = [[] for _ in range(final + 1)]

        def add_path(source: int, spelling: Iterable[str], target: int) -> None:
            for label in filter(None, map(labels.get, spelling)):
                arcs[source].append((label, len(arcs)))
                source = len(arcs)
                arcs.append([])
            arcs[source].append((EPSILON, target))

        add_path(starts[END], [_AFFIXED], final)
        for spelling in spellings:
            add_path(0, spelling, final)
        for name, entries in forms.classes.items():
            for entry in entries:
                add_path(starts[name], entry.deep, starts[entry.continuation])
        automaton = minimize(Automaton.from_states((state == final, row) for state, row in enumerate(arcs)))
        states = range(automaton.state_count)
        return [*({symbols[label]: target for label, target in automaton.arcs(state)} for state in states), {}]

    def _table(
        self, name: str, start: State, step: Callable[[State, Pair], State | None], accepts: Callable[[State], bool]
    ) -> TableRule:
        """The rule whose states are those that `step` reaches."""
        numbers, states, rows = {start: 0}, [start], []
        for state in states:
            row = {}
            for pair in self.pairs:
                target = step(state, pair)
                if target is not None:
                    row[pair] = number = numbers.setdefault(target, len(states))
                    if number == len(states):
                        states.append(target)
            rows.append(row)
            limits.RULE_STATES.check(len(states), f"the rule for {name}", self._affixes.position)
        finals = frozenset(number for number, state in enumerate(states) if accepts(state))
        return TableRule(name, tuple(rows), finals, self._affixes.position)
