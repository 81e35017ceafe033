"""How people depart from a language's standard spelling, as a grammar's `spelling` files describe it."""

import re
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any, NamedTuple

from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.text.toml_files import TEXT, TEXT_TABLE, TEXTS, Check, TomlFile

UNIT = 1000
"""Weights are whole thousandths here."""
MOST_FEATURES, MOST_HABITS = 4, 8

_MOST_EXPANSIONS = 2000
_SLIP_DEFAULTS: dict[str, Any] = {
    **{"doubled": 8, "undoubled": 7, "swapped": 8, "dropped": 9, "beside": 11, "added": 12, "replaced": 13},
    **{
        "foreign": 4,
        "careless": 0,
        "head_start": 0,
        "stretched": 4,
        "capital": 3,
        "name": 6,
        "initial": 3,
        "heaviest": 9,
        "shortest": 6,
    },
    **{"keyboard": ["qwertyuiop", "asdfghjkl", "zxcvbnm"], "foreign_letters": "", "rules": []},
}
_WEIGHT: Check = ("a number from 0 to 50", lambda value: type(value) in (int, float) and 0 <= value <= 50)
_TABLE: Check = ("a table", lambda value: isinstance(value, dict))
_FEATURE: Check = ("one feature, such as Typo=Yes", lambda value: bool(re.fullmatch(r"[\w\[\]]+=\w+", str(value))))
_HABITS: Check = (
    "tables such as [habits.speech]",
    lambda value: _TABLE[1](value) and all(map(_TABLE[1], value.values())),
)
_FILE_CHECKS = {"classes": TEXT_TABLE, "slips": _TABLE, "habits": _HABITS}
_SLIP_CHECKS = dict.fromkeys(_SLIP_DEFAULTS, _WEIGHT) | {"keyboard": TEXTS, "foreign_letters": TEXT, "rules": TEXTS}
_HABIT_CHECKS = {"rules": TEXTS, "feature": _FEATURE, "weight": _WEIGHT, "lacks": TEXT, "guess_weight": _WEIGHT}
_RULE = re.compile(r"(\^?)([^\s>^$]+)(\$?) +>(?: +([^\s>^$]+))??(?: +(\d\d?(?:\.\d+)?))?")


class Rewriting(NamedTuple):
    """Letters that are typed for others. `habit` is the number of the habit that it belongs to, or -1 for a slip."""

    typed: str
    standard: str
    at_start: bool
    at_end: bool
    weight: int
    habit: int


class Habit(NamedTuple):
    """A way of writing that a whole text may follow, such as leaving the dots off letters."""

    feature: int
    """Its place among the relation's `features`."""
    weight: int
    """What each use weighs more in a text that does not show the habit."""
    lacks: str
    """The letters that a text which follows it never has, in both cases."""
    typed: str
    """The letters at which its rules start, in both cases."""
    guess_weight: int | None
    letters: dict[int, str]
    """Its rules for single letters, as a table for `str.translate`."""


class SpellingRelation:
    """Slips, habits and the common words of other languages. With no files, it has plain slips alone."""

    def __init__(self, files: Mapping[str, str]) -> None:
        self.features, self.habits, self.rewritings = ["Typo=Yes"], list[Habit](), list[Rewriting]()
        self._slips = dict(_SLIP_DEFAULTS)
        self._word_lists = {name: text for name, text in files.items() if not name.endswith(".toml")}
        for name, text in files.items():
            if name not in self._word_lists:
                self._read(TomlFile(text, name), name, text)
        self.weights = {key: round(value * UNIT) for key, value in self._slips.items() if _WEIGHT[1](value)}
        self.shortest, self.foreign_letters = int(self._slips["shortest"]), self._slips["foreign_letters"]

    def neighbours(self) -> Iterator[tuple[str, str]]:
        """The pairs of keys that touch. Each row is a little to the right of the one above it."""
        keys = {(row, at): key for row, line in enumerate(self._slips["keyboard"]) for at, key in enumerate(line)}
        for (row, at), key in keys.items():
            for place in ((row, at + 1), (row + 1, at - 1), (row + 1, at)):
                if place in keys:
                    yield from ((key, keys[place]), (keys[place], key))

    def foreign_words(self) -> Iterator[tuple[int, list[str]]]:
        """Each line of a list has a weight, and then the words that weigh so much in their own language."""
        for name, text in self._word_lists.items():
            for number, line in enumerate(text.split("\n"), 1):
                if (items := line.split()) and not items[0].startswith("#"):
                    if not re.fullmatch(r"\d\d?(\.\d+)?", items[0]):
                        cause = f"expected a weight below 100 and then words, found {items[0][:30]!r}"
                        raise TwolevelError(cause, Position(name, number))
                    yield round(float(items[0]) * UNIT), items[1:]

    def check(self) -> None:
        """Read the word lists too, so that their faults show when the grammar is compiled."""
        list(self.foreign_words())

    def _read(self, file: TomlFile, name: str, text: str) -> None:
        file.check(file.values, _FILE_CHECKS)
        classes, slips = file.values.get("classes", {}), file.values.get("slips", {})
        file.check(slips, _SLIP_CHECKS)
        self._slips |= slips
        self.rewritings += [each for rule in slips.get("rules", []) for each in _expand(rule, classes, -1, name, text)]
        for habit in file.values.get("habits", {}).values():
            file.check(habit, _HABIT_CHECKS)
            number = len(self.habits)
            rules = [each for rule in habit.get("rules", []) for each in _expand(rule, classes, number, name, text)]
            self._add_habit(habit, rules)
            if len(self.habits) > MOST_HABITS or len(self.features) > MOST_FEATURES:
                cause = f"there can be {MOST_HABITS} habits at most, with {MOST_FEATURES - 1} features beside Typo=Yes"
                raise TwolevelError(cause, file.position("habits"))

    def _add_habit(self, habit: dict[str, Any], rules: list[Rewriting]) -> None:
        feature = habit.get("feature", self.features[0])
        self.features += [feature] * (feature not in self.features)
        self.rewritings += rules
        lacks, typed = habit.get("lacks", ""), "".join({rule.typed[0] for rule in rules})
        single = [rule for rule in rules if len(rule.typed) == 1 and not (rule.at_start or rule.at_end or rule.weight)]
        letters = {ord(case(rule.typed)[0]): case(rule.standard) for rule in single for case in (str.upper, str.lower)}
        self.habits.append(
            Habit(
                self.features.index(feature),
                round(habit.get("weight", 5) * UNIT),
                lacks.lower() + lacks.upper(),
                typed + typed.upper(),
                round(habit["guess_weight"] * UNIT) if "guess_weight" in habit else None,
                letters,
            )
        )


def _expand(rule: str, classes: dict[str, str], habit: int, name: str, text: str) -> list[Rewriting]:
    """A class stands for the same letter wherever it is in one rule."""

    def fault(cause: str) -> TwolevelError:
        return TwolevelError(
            f"{cause}: {rule[:60]!r}", Position(name, text.count("\n", 0, max(text.find(rule), 0)) + 1)
        )

    if not (found := _RULE.fullmatch(rule.strip())):
        raise fault('a rule is the typed letters, ">", the standard ones and perhaps a weight, as in "ks$ > ksi 2"')
    start, typed, end, standard, weight = found.groups("")
    used = sorted(classes.keys() & set(typed + standard))
    if not set(typed + standard).difference(used) <= set((typed + standard).lower()):
        raise fault("a capital in a rule must be the name of a class")
    rewritings = []
    for letters in product(*(classes[symbol] for symbol in used)):
        table = dict(zip(map(ord, used), letters, strict=True))
        sides = typed.translate(table), standard.translate(table)
        rewritings.append(Rewriting(*sides, bool(start), bool(end), round(float(weight or 0) * UNIT), habit))
        if len(rewritings) > _MOST_EXPANSIONS:
            raise fault(f"the rule's classes make more than {_MOST_EXPANSIONS} rules of it")
    return [each for each in rewritings if each.typed != each.standard]
