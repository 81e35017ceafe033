# cython: boundscheck=False, wraparound=False
"""Decides which full stops belong to the word before them, as those of abbreviations and ordinals do."""

from collections.abc import Callable

import cython

from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.text import forms, tokens
from spacy_twolevel.text.characters import plain
from spacy_twolevel.text.forms import Forms
from spacy_twolevel.text.judge import Judge
from spacy_twolevel.text.token_rules import TokenRules
from spacy_twolevel.text.tokens import Tokens

OWNS_STOP = 1
"""The question that a judge is asked here."""

# What a form is with a stop after it.
_NOTHING = cython.declare(cython.int, 0)
_IN_LEXICON = cython.declare(cython.int, 1)
_NUMBER = cython.declare(cython.int, 2)
_MAY_END_SENTENCE = cython.declare(cython.int, 3)
_ABBREVIATION = cython.declare(cython.int, 4)

_LONGEST = cython.declare(cython.int, 8)


class FullStops:
    def __init__(self, rules: TokenRules, vocabulary: Forms, judge: Judge, knows: Callable[[str], bool]) -> None:
        self.rules, self.forms, self.judge, self.knows = rules, vocabulary, judge, knows
        self.kinds = IntVector()
        self.has_verb = False  # Whether the sentence has had a finite verb so far.

    def join(self, batch: Tokens, first: cython.int) -> cython.int:
        """In the texts from `first` on, whose forms the lexicon must have seen. It makes new forms."""
        start: cython.int = batch.text_starts.data[first]
        text: cython.int
        for text in range(first, batch.text_starts.size - 1):
            end: cython.int = batch.text_starts.data[text + 1]
            batch.text_starts.data[text + 1] = self.join_in(batch, start, end, batch.text_starts.data[text])
            start = end
        batch.truncate(batch.text_starts.data[batch.text_starts.size - 1])
        return 0

    def join_in(self, batch: Tokens, token: cython.int, end: cython.int, first: cython.int) -> cython.int:
        """Move a text's tokens back to start at `first`, and give where they then end."""
        kept: cython.int = first
        self.has_verb, self.end = False, end
        while token < end:
            if kept < token:
                batch.move(token, kept)
            token += 1
            if self.forms.flags.data[batch.forms.data[kept]] & forms.TERMINAL:
                self.has_verb = False
            elif self.forms.traits.data[batch.forms.data[kept]] & forms.FINITE:
                self.has_verb = True
            touches: cython.bint = token < end and batch.gaps.data[kept] == tokens.TOUCHING
            if touches and self.forms.flags.data[batch.forms.data[token]] & forms.FULL_STOP:
                before: cython.int = kept - 1 if kept > first and batch.gaps.data[kept - 1] < tokens.LINE_BREAK else -1
                after: cython.int = token + 1 if token + 1 < end and batch.gaps.data[token] < tokens.BLANK_LINE else -1
                if self.owns_stop(batch, before, kept, token, after):
                    text = self.forms.texts[batch.forms.data[kept]] + self.forms.texts[batch.forms.data[token]]
                    batch.forms.data[kept] = self.forms.number_text(text)
                    batch.ends.data[kept], batch.gaps.data[kept] = batch.ends.data[token], batch.gaps.data[token]
                    token += 1
            kept += 1
        return kept

    def owns_stop(
        self, batch: Tokens, before: cython.int, word: cython.int, stop: cython.int, after: cython.int
    ) -> cython.bint:
        """`before` and `after` are -1 at the start of a line and at the end of a paragraph."""
        form: cython.int = batch.forms.data[word]
        kind: cython.int = self.kind(form)
        known: cython.bint = self.forms.traits.data[form] & forms.KNOWN != 0
        length: cython.int = self.forms.lengths.data[form]
        if kind == _ABBREVIATION:
            return after >= 0 or before < 0
        flags: cython.int = self.forms.flags.data[form]
        is_short: cython.bint = flags & forms.LOWER_FIRST != 0 and (length == 1 or (length < 4 and not known))
        if after < 0 or (kind == _NOTHING and ((known and not is_short) or length > _LONGEST)):
            return False
        following: cython.int = batch.forms.data[after]
        goes_on: cython.bint = self.forms.flags.data[following] & (forms.LOWER_FIRST | forms.COMMA) != 0
        previous: cython.int = batch.forms.data[before] if before >= 0 else -1
        opens: cython.bint = previous < 0 or self.forms.flags.data[previous] & forms.TERMINAL != 0
        by_rule: cython.bint = goes_on or (opens and kind == _NUMBER and length < 4)
        name: cython.int = self.forms.traits.data[following] & (forms.KNOWN | forms.NAME)
        capital: cython.bint = self.forms.flags.data[following] & forms.UPPER_FIRST != 0
        may_be_item: cython.bint = length < 3 and not (
            self.has_verb and previous >= 0 and self.forms.flags.data[previous] & forms.LETTER_FIRST
        )
        is_whole: cython.bint = (kind == _NUMBER and not (may_be_item and self.judge.learned)) or (known and length > 3)
        if capital and name == forms.KNOWN and not opens and is_whole:
            return False  # Only the start of a sentence explains that capital.
        if kind == _NOTHING and not flags & forms.LETTER_LAST:
            return False
        if kind == _MAY_END_SENTENCE:
            # Only a grammar that is large enough to have weights can be trusted to know the verbs.
            return not capital or (self.judge.learned and name != forms.KNOWN and not self.has_verb)
        if length == 1 and flags & forms.UPPER_FIRST and capital and self.is_initial(batch, after):
            return True
        runs_on: cython.bint = self.forms.flags.data[following] & (forms.LOWER_FIRST | forms.DIGIT_FIRST) != 0
        if (
            is_short
            and (runs_on or (length == 1 and capital and name != forms.KNOWN))
            and batch.gaps.data[stop] != tokens.TOUCHING
        ):
            return True  # People make such abbreviations up as they write.
        if kind == _IN_LEXICON:
            by_rule = goes_on or not known or (length == 1 and flags & forms.UPPER_FIRST != 0)
        elif kind == _NOTHING:
            by_rule = (goes_on and length < 5) or (length == 1 and flags & forms.UPPER_FIRST != 0)
        if not self.judge.learned:
            return by_rule
        judge: Judge = self.judge
        shape: cython.int = 16 * self.forms.shapes.data[form] + min(length, 6)
        case: cython.int = 2 * (self.forms.shapes.data[following] >> forms.FIRST_SHIFT) + (batch.gaps.data[stop] > 0)
        is_sign: cython.bint = not self.forms.flags.data[following] & (forms.LETTER_FIRST | forms.DIGIT_FIRST)
        judge.ask(OWNS_STOP)
        judge.note(kind, case, by_rule, known)
        judge.note(kind, case, shape, opens)
        judge.note(kind, case, shape, name)
        judge.note(kind, case, 2 * name + self.has_verb, min(length, 4))
        judge.note(kind, case, self.forms.traits.data[previous] if previous >= 0 else 0, min(length, 4))
        judge.note(kind, case, self.forms.traits.data[following], self.has_verb)
        judge.note(kind, case, self.forms.hashes.data[form] if kind != _NUMBER else 0, 0)
        judge.note(kind, case, self.forms.hashes.data[following] if is_sign or kind == _NUMBER else 0, 0)
        judge.note(kind, case, self.forms.hashes.data[previous] if previous >= 0 else 0, 0)
        judge.note(kind, case, self.forms.shapes.data[previous] if previous >= 0 else 0, shape)
        return judge.decide(by_rule, batch.starts.data[stop])

    def is_initial(self, batch: Tokens, token: cython.int) -> cython.bint:
        form: cython.int = batch.forms.data[token]
        has_next: cython.bint = token + 1 < self.end and batch.gaps.data[token] == tokens.TOUCHING
        return (
            has_next
            and self.forms.lengths.data[form] == 1
            and self.forms.flags.data[batch.forms.data[token + 1]] & forms.FULL_STOP != 0
        )

    def kind(self, form: cython.int) -> cython.int:
        self.kinds.fill(form + 1, -1)
        if self.kinds.data[form] < 0:
            text: str = self.forms.texts[form]
            flags: cython.int = self.forms.flags.data[form]
            kind: cython.int = _NOTHING
            if flags & forms.DIGIT_FIRST and flags & forms.DIGIT_LAST:
                kind = _NUMBER
            elif flags & forms.LETTER_LAST and self.forms.lengths.data[form] <= 2 * _LONGEST:
                spelling = (text if text.isalpha() else plain(text)).lower()
                if spelling in self.rules.abbreviations:
                    kind = _ABBREVIATION
                elif spelling in self.rules.final_abbreviations:
                    kind = _MAY_END_SENTENCE
                elif len(spelling) <= _LONGEST and self.knows(text + "."):
                    kind = _IN_LEXICON
            self.kinds.data[form] = kind
        return self.kinds.data[form]
