"""The classes around the stems: where a word starts and ends, and how compounds, numbers and broken words are made."""

import string
from collections import defaultdict
from collections.abc import Iterator

from spacy_twolevel.automata.automaton import EPSILON, Automaton
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon
from spacy_twolevel.grammar.readers.hunspell.classes import ClassBuilder, Marks, entry
from spacy_twolevel.grammar.readers.hunspell.combination import Place, Slot
from spacy_twolevel.grammar.readers.hunspell.dictionary import Affixes, Flags, Role, Stem
from spacy_twolevel.grammar.symbols import EMPTY

BEAM = 0.9
"""Keeps the readings with the fewest parts, as Hunspell tries compounds only for what is no simple word."""
NUMBER_LETTERS = string.digits + ".,-"
BREAK_TAG = "+br:"

_JOINT_WEIGHT = 1.0
_BREAK_WEIGHT = 3.0
_NUMBER_WEIGHT = 0.1
_MOST_PARTS = 100  # Hunspell's own bound, which no real word comes near.


def simple_words(affixes: Affixes, stems: list[Stem], marks: Marks) -> Lexicon:
    """Each stem with its affixes, and no more."""
    builder = ClassBuilder(affixes, marks)
    builder.classes["Root"] = builder.fill(Slot(Place.ALONE, frozenset(), END), _by_flags(stems))
    return Lexicon(builder.classes)


def all_words(affixes: Affixes, stems: list[Stem], marks: Marks) -> Lexicon:
    builder = ClassBuilder(affixes, marks)
    classes = builder.classes
    classes["Root"] = builder.fill(Slot(Place.ALONE, frozenset(), "End"), _by_flags(stems))
    classes["End"] = [entry("", "", END)]
    parts = _by_flags([stem for stem in stems if not stem.upper_only])
    slots = list(dict.fromkeys([*_flag_slots(affixes, stems), *_rule_slots(affixes)]))
    for name in dict.fromkeys(name for owner, slot in slots for name in (owner, slot.continuation)):
        if name not in classes:
            classes[name] = [entry([marks.compound], [marks.compound], f"{name}Parts", _JOINT_WEIGHT)]
            classes[f"{name}Parts"] = []
    filled: dict[Slot, str] = {}
    for owner, slot in slots:
        if slot not in filled:
            filled[slot] = builder.shared_class("Parts", builder.fill(slot, parts))
        classes[owner if owner == "Root" else f"{owner}Parts"].append(entry("", "", filled[slot]))
    _add_numbers(classes)
    _add_breaks(classes, affixes.breaks, marks)
    return Lexicon(_without_dead_ends(classes))


def has_compounds(lexicon: Lexicon) -> bool:
    return any(name.startswith("Joint") for name in lexicon.classes)


def _by_flags(stems: list[Stem]) -> dict[Flags, list[Stem]]:
    alike = defaultdict(list)
    for stem in stems:
        alike[stem.flags].append(stem)
    return alike


def _flag_slots(affixes: Affixes, stems: list[Stem]) -> Iterator[tuple[str, Slot]]:
    """The slots of compounding by COMPOUNDFLAG and its kin, each with the class that it is filled from."""
    used = frozenset().union(
        *{stem.flags for stem in stems}, *{affix.flags for affix in affixes.prefixes + affixes.suffixes}
    )
    first, middle, last = (
        used & {Role.COMPOUNDFLAG, role} for role in (Role.COMPOUNDBEGIN, Role.COMPOUNDMIDDLE, Role.COMPOUNDEND)
    )
    most = affixes.most_parts if affixes.most_parts is not None and affixes.most_parts < _MOST_PARTS else None
    if not first or not last or most in (0, 1):
        return
    two_suffixes = "COMPOUNDMORESUFFIXES" in affixes.switches
    joints = [f"Joint{number}" for number in range(1, most or 2)]
    yield "Root", Slot(Place.FIRST, first, joints[0], two_suffixes)
    for joint in joints:
        yield joint, Slot(Place.LAST, last, "End")
    for joint, following in zip(joints, joints[1:] if most else joints, strict=False):
        yield joint, Slot(Place.MIDDLE, middle, following, two_suffixes)


def _rule_slots(affixes: Affixes) -> Iterator[tuple[str, Slot]]:
    """The slots of all COMPOUNDRULEs: the arcs of one minimal automaton, so that rules share their stems."""
    flags = ["", *sorted({flag for rule in affixes.compound_rules for flag, _ in rule})]
    states: list[tuple[bool, list[tuple[int, int]]]] = [(False, [])]
    for rule in affixes.compound_rules:
        states[0][1].append((EPSILON, len(states)))
        for flag, quantifier in rule:
            label, here = flags.index(flag), len(states)
            skip = [(EPSILON, here + 1)] * bool(quantifier)
            states.append((False, [(label, here if quantifier == "*" else here + 1), *skip]))
        states.append((True, []))
    automaton = minimize(Automaton.from_states(states))
    for state in range(automaton.state_count):
        for label, target in automaton.arcs(state):
            owner, needed = f"JointOfRule{state}", frozenset([flags[label]])
            if automaton.finals[target]:
                yield owner, Slot(Place.RULED_LAST, needed, "End")
            if any(automaton.arcs(target)):
                for name in [owner] if state else [owner, "Root"]:
                    yield name, Slot(Place.RULED, needed, f"JointOfRule{target}", two_suffixes=False)


def _add_numbers(classes: dict[str, list[Entry]]) -> None:
    """Hunspell accepts digits with single separators between them, whatever the dictionary."""
    classes["Root"].append(entry("", "", "Digit"))
    classes["Digit"] = [entry(digit, digit, "AfterDigit") for digit in string.digits]
    classes["AfterDigit"] = [
        entry(["+po:num"], "", "End", _NUMBER_WEIGHT),
        *(entry(separator, separator, "Digit") for separator in ("", ".", ",", "-")),
    ]


def _add_breaks(classes: dict[str, list[Entry]], breaks: list[str], marks: Marks) -> None:
    """Words joined or edged by a BREAK string. Hunspell also lets any word end in full stops."""
    for pattern in dict.fromkeys([*breaks, ".$"]):
        if pattern[1:] and pattern.startswith("^"):
            classes["Root"].append(entry(pattern[1:], [*pattern[1:], marks.word], "Root", _BREAK_WEIGHT))
        elif pattern[1:] and pattern.endswith("$"):
            classes["End"].append(entry([BREAK_TAG + pattern[:-1]], [marks.word, *pattern[:-1]], "End", _BREAK_WEIGHT))
        else:
            tags = [BREAK_TAG + pattern, *[EMPTY] * len(pattern), marks.compound]
            classes["End"].append(entry(tags, [marks.word, *pattern, marks.word], "Root", _BREAK_WEIGHT))


def _without_dead_ends(classes: dict[str, list[Entry]]) -> dict[str, list[Entry]]:
    """Only the classes on a way from the root to the end of a word: the others would draw warnings."""
    following = {name: {entry.continuation for entry in entries} for name, entries in classes.items()}
    preceding: dict[str, set[str]] = defaultdict(set)
    for name, continuations in following.items():
        for continuation in continuations:
            preceding[continuation].add(name)
    live = _reached("Root", following) & _reached(END, preceding)
    return {name: [entry for entry in classes[name] if entry.continuation in live] for name in classes if name in live}


def _reached(start: str, links: dict[str, set[str]]) -> set[str]:
    reached, pending = {start}, [start]
    while pending:
        new = links.get(pending.pop(), set()) - reached
        reached |= new
        pending += new
    return reached
