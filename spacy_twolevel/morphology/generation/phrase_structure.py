"""Finds the head of a noun phrase and the words that agree with it, from the readings of its words alone."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from spacy_twolevel import limits
from spacy_twolevel.morphology.generation.conventions import Features, GenerationSettings
from spacy_twolevel.morphology.generation.features import NUMBER, PLURAL, changed, fits
from spacy_twolevel.morphology.generation.phrase_words import NAME, NOUN, POS, PhraseReader, PhraseWord, WordCandidate

_HEADS = (NOUN, NAME, "PRON")
_YEAR = re.compile(r"1[5-9]\d\d|20\d\d")
_QUOTATION_MARKS = re.compile('["“”„«»]')

# On the scale of the grammar's weights.
_NOT_A_NOUN = 2.5
_NOT_EXPECTED = 8.0
_AGREEMENT = 5.0
_AGREEMENT_OF_CAPITALISED = 1.5


class Member(NamedTuple):
    word: PhraseWord
    reading: WordCandidate
    counted: bool = False
    """Whether a numeral before it counts it."""
    own_number: bool = False
    """Whether it stands before the numeral, and so keeps its number: nämä kolme porsasta."""


@dataclass
class Constituent:
    """A head and the words that agree with it, the head first."""

    members: list[Member]
    agreement: Features
    """The features of the whole, which are its numeral's if it has one."""
    has_numeral: bool = False
    after_name: bool = False
    """Whether a given name stands before the head."""
    conjunct: int = -1
    """The position of a head that is coordinated with this one."""
    attribute: Features | None = field(default=None, repr=False)
    """While it is being read: what the modifiers of the nearest noun attribute agree with."""


class PhraseParser:
    def __init__(self, reader: PhraseReader, conventions: GenerationSettings) -> None:
        self._reader, self._phrases, self._base = reader, conventions.phrases, conventions.words.base

    def constituents(self, words: list[PhraseWord], in_base_form: bool) -> list[Constituent]:
        """One, or one for each of several that are coordinated. The last comes first."""
        found: list[Constituent] = []
        position = self._head_position(words, in_base_form)
        while position >= 0:
            like = changed(found[0].agreement, {NUMBER: ""}) if found else {}
            head = self._head(words, position, in_base_form, like)
            if not head or (found and not (fits(head.features, like) and head.pos in _HEADS)):
                break
            found.append(self._with_modifiers(words, position, head, bool(found), in_base_form))
            position = found[-1].conjunct
        return found

    def _head_position(self, words: list[PhraseWord], in_base_form: bool) -> int:
        end = next((index for index in range(1, len(words)) if self._follows_head(words, index)), len(words))
        heads = [index for index in range(end) if any(map(self._is_nominal, words[index].candidates))]
        if end and end - 1 not in heads and not words[end - 1].text.islower():
            heads.append(end - 1)
        if not heads or not self._phrases.attributes or _is_labelled(words[heads[-1]]):
            return heads[-1] if heads else -1
        # What follows a head keeps a case of its own: Taru sormusten herrasta.
        if in_base_form:
            return next((index for index in reversed(heads) if self._may_be_base(words[index])), heads[-1])
        last = self._head(words, heads[-1], False, {})
        case = changed(self._agreement(last), {NUMBER: ""}) if last else {}
        for index in reversed(range(heads[-1])):
            word = words[index]
            if self._modifier(word, {}) or word.is_likeliest(case) or words[index + 1].gap.strip():
                break
            plain = any(word.is_likeliest(each) for each in (self._base, self._phrases.attributes))
            if not word.is_likeliest({POS: NOUN}) and not word.is_likeliest({POS: NAME}):
                break
            if word.is_likeliest({POS: NOUN}) and not word.candidates[0].guessed and not plain:
                return heads[-1] if fits(case, self._base) or fits(case, self._phrases.attributes) else index
        return heads[-1]

    def _follows_head(self, words: list[PhraseWord], index: int) -> bool:
        word = words[index]
        opens = word.text.islower() and any(map(word.is_likeliest, self._phrases.after_head))
        opens = opens or ("(" in word.gap and not any(")" in later.gap for later in words[index + 1 :]))
        return opens and any(map(self._is_nominal, words[index - 1].candidates))

    def _may_be_base(self, word: PhraseWord) -> bool:
        best = next(filter(self._is_nominal, word.candidates), None)
        if not best or best.guessed or fits(best.features, self._phrases.counted or self._base):
            return True
        return any(fits(each.features, self._base) and not each.guessed for each in word.candidates)

    def _head(self, words: list[PhraseWord], position: int, in_base_form: bool, like: Features) -> WordCandidate | None:
        word, counted = words[position], self._phrases.counted
        may_be_counted = counted and any(self._counts(each) for w in words[:position] for each in w.candidates[:3])

        def is_expected(candidate: WordCandidate) -> bool:
            features = candidate.features
            return not in_base_form or fits(features, self._base) or bool(may_be_counted and fits(features, counted))

        def cost(candidate: WordCandidate) -> float:
            agreeing = position > 0 and self._modifier(words[position - 1], self._agreement(candidate))
            unexpected = (not is_expected(candidate)) * (1 + 2 * candidate.guessed) + (
                not fits(candidate.features, like)
            )
            return (
                candidate.cost
                + _NOT_A_NOUN * (candidate.pos not in _HEADS)
                + _NOT_EXPECTED * unexpected
                - _AGREEMENT * bool(agreeing)
            )

        if len(word.text) > limits.WORD_LENGTH.value or not (word.text[-1].isalnum() or word.text[-1] in ".%§€$£+'"):
            return None
        best = min(filter(self._is_nominal, word.candidates), key=cost, default=None)
        if not best or _is_figure(word):
            return self._reader.as_written(word)
        respelled = in_base_form and best.lemma != word.text and best.lemma.lower() == word.text.lower()
        return self._reader.as_written(word) if best.guessed and (respelled or not is_expected(best)) else best

    def _with_modifiers(
        self, words: list[PhraseWord], position: int, head: WordCandidate, in_list: bool, in_base_form: bool
    ) -> Constituent:
        found = Constituent([Member(words[position], head)], self._agreement(head))
        found.after_name = position > 0 and words[position - 1].is_likeliest(self._base | {POS: NAME})
        quoted, in_label = False, _is_labelled(words[position])
        for index in reversed(range(position)):
            word, after = words[index], words[index + 1]
            quoted ^= len(_QUOTATION_MARKS.findall(after.gap)) % 2 == 1
            if quoted or (in_label and (index == position - 1 or not word.text.islower())):
                continue
            if word.text.lower() in self._phrases.conjunctions:
                continue
            joined = after.text.lower() in self._phrases.conjunctions or (in_list and "," in after.gap)
            modifier = self._modifier(word, found.agreement)
            if joined and not modifier and word.text.isalpha() and found.attribute is None:
                found.conjunct = index
                break
            if found.attribute and self._modifier(word, found.attribute):
                continue
            if not in_label and self._add_numeral(found, words, index, in_base_form):
                continue
            if reading := modifier or self._apposition(word, found.agreement, head):
                found.members.append(Member(word, reading, own_number=found.has_numeral))
                found.attribute = None
            elif word.candidates and word.candidates[0].pos in (NOUN, NAME) and not word.is_likeliest(self._base):
                found.attribute = self._agreement(word.candidates[0]) if word.candidates[0].pos == NOUN else {}
        return found

    def _add_numeral(self, found: Constituent, words: list[PhraseWord], index: int, in_base_form: bool) -> bool:
        """If the word counts those after it. A figure with no ending counts them too, and stays as it is."""
        word, last = words[index], found.members[-1]
        if not self._phrases.counted or found.agreement.get(NUMBER) == PLURAL:
            return False
        counted_already = fits(found.agreement, self._phrases.counted)
        readings = [self._modifier(word, found.agreement), counted_already and self._modifier(word, self._base)]
        numeral = next((each for each in readings if each and self._counts(each)), None)
        if not numeral:
            is_amount = word.is_likeliest({POS: "NUM", "NumType": "Card"}) and self._counts(word.candidates[0])
            labels = index > 0 and not words[index - 1].text.islower() and words[index - 1].is_likeliest({POS: NAME})
            doubtful = labels or _YEAR.fullmatch(word.text) or in_base_form or fits(found.agreement, self._base)
            if not is_amount or not word.text[-1].isdecimal() or (doubtful and not counted_already):
                return False
            if found.members[0].reading.pos not in (NOUN, "NUM") or self._agreement(word.candidates[0]):
                return False
        if found.has_numeral and last.word is not words[index + 1]:
            return False
        found.members = [
            member._replace(
                counted=member.counted
                or member.reading.pos != "NUM"
                or (member is last and member.reading.lemma in self._phrases.round)
            )
            for member in found.members
        ]
        found.members += [Member(word, numeral)] if numeral else []
        whole = self._agreement(numeral) if numeral else found.agreement | (self._base if counted_already else {})
        found.agreement, found.has_numeral, found.attribute = changed(whole, {NUMBER: ""}), True, None
        return True

    def _counts(self, candidate: WordCandidate) -> bool:
        return candidate.pos == "NUM" and candidate.lemma not in self._phrases.singular

    def _modifier(self, word: PhraseWord, agreement: Features) -> WordCandidate | None:
        """The word's reading as an agreeing modifier, unless another reading is much likelier."""
        if word.text in self._phrases.given_names:
            return None
        margin = _AGREEMENT if word.text.islower() or word.text.isupper() else _AGREEMENT_OF_CAPITALISED
        for candidate in word.candidates:
            if candidate.cost > word.candidates[0].cost + margin or (candidate.guessed and not word.text.isalpha()):
                break
            if fits(candidate.features, agreement) and self._may_modify(candidate):
                return candidate
        return None

    def _apposition(self, word: PhraseWord, agreement: Features, head: WordCandidate) -> WordCandidate | None:
        """A noun before a name inflects if it has a possessor, or is inflected already: ystävälleni Matille."""
        for candidate in word.candidates if head.pos == NAME else []:
            features = candidate.features
            if candidate.cost <= word.candidates[0].cost + 1 and candidate.pos == NOUN and fits(features, agreement):
                plain = fits(features, self._base) or fits(features, self._phrases.attributes)
                if features.keys() & set(self._phrases.kept) or not plain:
                    return candidate
        return None

    def _agreement(self, candidate: WordCandidate) -> Features:
        return {name: value for name, value in candidate.features.items() if name in self._phrases.agreement}

    def _may_modify(self, candidate: WordCandidate) -> bool:
        return any(fits(candidate.features, pattern) for pattern in self._phrases.modifiers)

    def _is_nominal(self, candidate: WordCandidate) -> bool:
        declined = bool(self._phrases.agreement) and self._phrases.agreement[0] in candidate.features
        return candidate.pos in (NOUN, NAME) or (declined and (candidate.pos == "PRON" or self._may_modify(candidate)))


def _is_figure(word: PhraseWord) -> bool:
    """Such as 11 or XII, which shows no case."""
    bare = (each for each in word.candidates[:1] if each.lemma == word.text and NUMBER not in each.features)
    return not word.text.islower() and any(each.pos in ("NUM", "ADJ") for each in bare)


def _is_labelled(word: PhraseWord) -> bool:
    """Whether the word ends a compound whose first part is several words that do not inflect: Formula 1 -talli."""
    return word.gap[-1:] in ("-", "–") and word.gap[-2:-1].isspace()
