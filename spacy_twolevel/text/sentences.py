# cython: boundscheck=False, wraparound=False
"""Finds where sentences start, whoever cut the tokens."""

import cython

from spacy_twolevel.text import forms, tokens
from spacy_twolevel.text.forms import Forms
from spacy_twolevel.text.judge import Judge
from spacy_twolevel.text.tokens import Tokens

OPENS_SENTENCE = 0
"""The question that a judge is asked here."""

# What a single line break means: nothing; perhaps the end of a sentence; always that.
WRAPPED_LINES, ANY_LINES, SENTENCE_LINES = range(3)

_ANY_LINES = cython.declare(cython.int, ANY_LINES)
_SENTENCE_LINES = cython.declare(cython.int, SENTENCE_LINES)
_SHORT_LINE = cython.declare(cython.int, 45)  # Text is seldom wrapped so narrowly.
_LONGEST_ASIDE = cython.declare(cython.int, 40)
_HORIZON = cython.declare(cython.int, 12)


class SentenceSplitter:
    """By rule, a sentence starts after a blank line, and after a closing mark unless the text goes on in lower case."""

    def __init__(self, vocabulary: Forms, judge: Judge) -> None:
        self.forms, self.judge = vocabulary, judge

    def split(self, batch: Tokens, text: cython.int, lines: cython.int, learned: cython.bint) -> cython.int:
        """Decide the undecided tokens of a text. The lexicon must have seen its forms."""
        self.tokens, self.first, self.end = batch, batch.text_starts.data[text], batch.text_starts.data[text + 1]
        gap: cython.int = tokens.BLANK_LINE
        token: cython.int
        self.before = self.earlier = self.line_start = -1
        if learned:
            self.count_starts()
        for token in range(self.first, self.end):
            flags: cython.int = self.flags(token)
            if batch.opens.data[token] == tokens.UNDECIDED:
                opens: cython.bint = token == self.first or (
                    not flags & forms.UNSEEN and self.before >= 0 and self.decide(token, gap, lines, learned)
                )
                batch.opens.data[token] = tokens.OPENS if opens else tokens.INSIDE
            if batch.opens.data[token] == tokens.OPENS or token == self.first:
                self.start, self.closed, self.has_verb, self.brackets, self.quoted = token, False, False, 0, False
                self.has_subject = False
            if gap >= tokens.LINE_BREAK:
                self.line_start = token
            if flags & forms.UNSEEN:
                gap = max(gap, batch.gaps.data[token])
            else:
                self.pass_over(token, gap)
                gap = batch.gaps.data[token]
        return 0

    def count_starts(self) -> None:
        """How often the text goes on with a capital after a word and a closing mark, and how often without."""
        token: cython.int
        self.large_starts = self.small_starts = 0
        for token in range(self.first + 2, self.end):
            if self.follows_stop(token):
                self.large_starts += self.flags(token) & forms.UPPER_FIRST != 0
                self.small_starts += self.flags(token) & forms.LOWER_FIRST != 0

    def follows_stop(self, token: cython.int) -> cython.bint:
        return self.flags(token - 1) & forms.TERMINAL != 0 and self.flags(token - 2) & forms.LETTER_LAST != 0

    def tidiness(self, token: cython.int) -> cython.int:
        """What the rest of the text says of its writer: 0 for one who skips capitals, 4 for one who never does."""
        counted: cython.bint = self.follows_stop(token)
        large: cython.int = self.large_starts - (counted and self.flags(token) & forms.UPPER_FIRST != 0)
        small: cython.int = self.small_starts - (counted and self.flags(token) & forms.LOWER_FIRST != 0)
        if 10 * small > large:
            return 0 if 4 * small > large else 1
        return 2 if not large else 3 if small or large < 8 else 4

    def pass_over(self, token: cython.int, gap: cython.int) -> None:
        flags: cython.int = self.flags(token)
        traits: cython.int = self.traits(token)
        if flags & forms.TERMINAL or (flags & forms.STUCK_TERMINAL and not traits & forms.KNOWN):
            self.closed = True
        elif not (flags & forms.EMOTICON or (flags & (forms.CLOSER | forms.QUOTE) and gap == tokens.TOUCHING)):
            self.closed = False
        self.has_verb = self.has_verb or traits & forms.FINITE != 0
        self.has_subject = self.has_subject or traits & forms.NOMINATIVE != 0
        self.brackets = max(0, min(self.brackets + (flags & forms.OPENER != 0) - (flags & forms.CLOSER != 0), 2))
        self.quoted = self.quoted != (flags & forms.QUOTE != 0)
        self.earlier, self.before = self.before, token

    def decide(self, token: cython.int, gap: cython.int, lines: cython.int, learned: cython.bint) -> cython.bint:
        if gap == tokens.BLANK_LINE or (gap == tokens.LINE_BREAK and lines == _SENTENCE_LINES):
            return True
        flags: cython.int = self.flags(token)
        before: cython.int = self.flags(self.before)
        if flags & (forms.COMMA | forms.CLOSER | forms.EMOTICON) or (
            flags & forms.LOWER_FIRST and before & forms.LETTER_LAST and not self.closed
        ):
            return False
        if gap == tokens.TOUCHING:
            # A space that was forgotten, or a script that has none.
            unspaced: cython.bint = flags & forms.LETTER_FIRST != 0 and not flags & forms.LOWER_FIRST
            is_code: cython.bint = (
                flags & forms.UPPER_FIRST != 0 and not (self.shape(self.earlier) | self.shape(token)) & forms.LOWER
            )
            return unspaced and not is_code and before & forms.TERMINAL != 0 and token - self.start > 2
        word: cython.int = token
        while word < min(token + 4, self.end - 1) and self.shape(word) >> forms.FIRST_SHIFT > forms.DIGIT:
            word += 1
        goes_on: cython.bint = self.flags(word) & (forms.LOWER_FIRST | forms.COMMA) != 0
        by_rule: cython.bint = self.closed and not goes_on and not flags & forms.TERMINAL
        if self.shape(token) >> forms.FIRST_SHIFT == forms.HYPHEN and flags & forms.LETTER_LAST:
            return False  # The last part of a compound.
        if gap == tokens.LINE_BREAK and lines == _ANY_LINES:
            is_item: cython.bint = word > token and not flags & (forms.OPENER | forms.QUOTE | forms.TERMINAL)
            if (is_item or not goes_on) and self.line_ends_sentence(word):
                return True
        if by_rule and (self.brackets or self.quoted) and self.is_embedded(token):
            return False
        if not (learned and self.judge.learned):
            return by_rule
        if goes_on and self.closed and not before & (forms.FULL_STOP | forms.EMOTICON) and self.tidiness(token) > 2:
            return False  # A title or a quotation may end in any other mark.
        self.note_clues(token, word, by_rule)
        return self.judge.decide(by_rule, self.tokens.starts.data[token])

    def is_embedded(self, start: cython.int) -> cython.bint:
        """Whether the open quotation or bracket closes soon, and the sentence round it then goes on."""
        token: cython.int
        for token in range(start + 1, min(start + _LONGEST_ASIDE, self.end - 1)):
            flags: cython.int = self.flags(token)
            if self.tokens.gaps.data[token - 1] == tokens.BLANK_LINE or flags & forms.OPENER:
                break
            if flags & (forms.CLOSER if self.brackets else forms.QUOTE):
                closes: cython.bint = self.tokens.gaps.data[token - 1] == tokens.TOUCHING
                goes_on: cython.int = forms.COMMA | forms.LOWER_FIRST | forms.FULL_STOP
                return closes and not self.flags(start) & forms.QUOTE and self.flags(token + 1) & goes_on != 0
        return False

    def line_ends_sentence(self, word: cython.int) -> cython.bint:
        """A heading or an item of a list has no closing mark, but a wrapped line may be followed by a name."""
        if self.flags(self.before) & forms.COMMA:
            return False
        if self.tokens.ends.data[self.before] - self.tokens.starts.data[self.line_start] < _SHORT_LINE:
            return True
        is_common: cython.bint = self.traits(word) & (forms.KNOWN | forms.NAME) == forms.KNOWN
        return self.closed or (is_common and self.flags(word) & forms.UPPER_FIRST != 0)

    def note_clues(self, token: cython.int, word: cython.int, by_rule: cython.bint) -> cython.int:
        judge: Judge = self.judge
        before: cython.int = self.before
        earlier: cython.int = self.earlier
        after: cython.int = token + 1
        case: cython.int = 2 * (self.shape(word) >> forms.FIRST_SHIFT) + self.closed
        name: cython.int = self.traits(word) & (forms.KNOWN | forms.NAME | forms.MAY_BE_NAME)
        length: cython.int = token - self.start
        length = 2 * (length if length < 5 else min(4 + length // 5, 8)) + self.has_verb
        verbs: cython.int = 2 * self.verb_follows(token) + self.has_verb
        repeats: cython.bint = self.hash(token) == self.hash(self.start)
        tidiness: cython.int = self.tidiness(token)
        judge.ask(OPENS_SENTENCE)
        judge.note(by_rule, case, name, word > token)
        judge.note(self.mark(before), case, name, self.shape(word))
        judge.note(self.mark(before), case, self.mark(token), 0)
        judge.note(self.mark(before), case, self.mark(earlier), earlier >= 0 and self.tokens.gaps.data[earlier])
        judge.note(self.mark(before), case, self.traits(earlier) & forms.KNOWN, self.shape(earlier))
        judge.note(self.mark(before), case, self.brackets, self.quoted)
        judge.note(self.mark(before), case, length, 0)
        judge.note(self.mark(before), case, verbs, name)
        judge.note(self.hash(before), case, 0, 0)
        judge.note(self.hash(word), case, 0, 0)
        judge.note(self.hash(earlier), case, self.mark(before), 0)
        judge.note(self.traits(before), case, name, self.shape(before))
        judge.note(self.traits(word), case, self.shape(word), 0)
        judge.note(self.traits(word), case, self.traits(before), 0)
        judge.note(self.traits(after), case, name, self.shape(after))
        judge.note(self.mark(after), case, name, self.has_verb)
        judge.note(self.shape(self.start), case, length, self.shape(before))
        judge.note(self.mark(self.start), case, verbs, self.brackets + self.quoted > 0)
        judge.note(length, case, name, verbs)
        judge.note(tidiness, case, by_rule, 0)
        judge.note(tidiness, case, self.mark(before), word > token)
        judge.note(self.has_subject, case, verbs, name)
        judge.note(self.traits(self.start), case, verbs, self.has_subject)
        judge.note(self.traits(word), case, self.traits(after), 0)
        judge.note(self.traits(earlier), case, self.traits(before), 0)
        judge.note(self.traits(before), case, verbs, self.has_subject)
        judge.note(self.traits(word), case, verbs, self.has_subject)
        return judge.note(repeats, case, self.has_verb, self.brackets + self.quoted > 0)

    def verb_follows(self, start: cython.int) -> cython.bint:
        token: cython.int
        for token in range(start, min(start + _HORIZON, self.end)):
            if self.traits(token) & forms.FINITE:
                return True
            if self.flags(token) & (forms.TERMINAL | forms.COMMA):
                break
        return False

    def mark(self, token: cython.int) -> cython.int:
        """Punctuation and function words count as themselves, and other words by their shape."""
        if self.flags(token) & forms.EMOTICON:
            return forms.EMOTICON
        is_sign: cython.bint = not self.flags(token) & (forms.LETTER_FIRST | forms.LETTER_LAST | forms.DIGIT_FIRST)
        return self.hash(token) if is_sign or self.traits(token) & forms.FUNCTION_WORD else self.shape(token)

    def flags(self, token: cython.int) -> cython.int:
        return self.forms.flags.data[self.tokens.forms.data[token]] if self.first <= token < self.end else 0

    def shape(self, token: cython.int) -> cython.int:
        return self.forms.shapes.data[self.tokens.forms.data[token]] if self.first <= token < self.end else 0

    def hash(self, token: cython.int) -> cython.int:
        return self.forms.hashes.data[self.tokens.forms.data[token]] if self.first <= token < self.end else 0

    def traits(self, token: cython.int) -> cython.int:
        return self.forms.traits.data[self.tokens.forms.data[token]] if self.first <= token < self.end else 0
