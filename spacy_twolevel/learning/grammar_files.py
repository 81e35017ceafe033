"""Step 6: the lexicon, the examples, the tag map and the config of a learned grammar."""

import json
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from spacy_twolevel.explain.lockstep import Lockstep
from spacy_twolevel.grammar.readers.paradigms import STEM, TableForm
from spacy_twolevel.learning.step_files import table_text
from spacy_twolevel.runtime.compiled_rules import CompiledRules
from spacy_twolevel.text.tables import read_table

LEXICON, RULES, PAIR_STRINGS = "lexicon.lexc", "rules.twol", "examples.pstr"
EXAMPLES, TAGS, CONFIG = "examples.tsv", "tags.tsv", "grammar.toml"

_BOUNDARIES = ("+", "{>}")
"""The second is for tables that have `+` as a letter."""

_WORD_CLASSES = {
    **{"N": "NOUN", "V": "VERB", "PRO": "PRON", "ART": "DET"},
    **{name: name for name in ("NOUN", "VERB", "ADJ", "ADV", "PROPN", "NUM", "DET", "ADP", "AUX")},
}
"""UniMorph's labels for them, and their universal parts of speech."""

_CONFIG_TEXT = f"""\
sources = ["{LEXICON}", "{RULES}"]
examples = ["{PAIR_STRINGS}", "{EXAMPLES}"]
tags = "{TAGS}"
morpheme_boundaries = {json.dumps(_BOUNDARIES)}
compound_boundaries = []

[guesser]
classes = ["Stems"]
"""

_NO_GUESSING = "# The rules look so far into a stem that a guesser for any stem would be huge.\nreadings = 0\n"
_MOST_STEM_STATES = 200


def config_text(rules: CompiledRules) -> str:
    return _CONFIG_TEXT + ("" if _can_guess(rules) else _NO_GUESSING)


def is_unedited_config(text: str) -> bool:
    return text.removesuffix(_NO_GUESSING) == _CONFIG_TEXT


def _can_guess(rules: CompiledRules) -> bool:
    """Whether the rules together have few states while they read a stem of plain letters."""
    lockstep = Lockstep(rules)
    letters = [pair for pair in rules.pairs[1:] if pair.deep == pair.surface]
    reached, queue = {lockstep.start}, [lockstep.start]
    for states in queue:
        fresh = {lockstep.step(states, letter) for letter in letters} - reached
        reached |= fresh
        queue += fresh
        if len(reached) > _MOST_STEM_STATES:
            return False
    return True


def lexicon_text(forms: list[TableForm], deep: dict[str, tuple[str, ...]]) -> str:
    """Every stem takes every column of its word class. A flag carries the choice of prefixes across the stem."""
    columns = {form.column: form.morphemes for form in forms}
    labels = {form.column: form.labels for form in forms}
    tags = list(dict.fromkeys(f"+{label}" for own in labels.values() for label in own))
    endings = _ending_classes(labels)
    prefixes = list(dict.fromkeys(morphemes[: column.index(STEM)] for column, morphemes in columns.items()))
    flags = {chosen: f"PREFIX.{number}@" for number, chosen in enumerate(prefixes, 1) if prefixes != [()]}
    symbols = [symbol for form in deep.values() for symbol in form]
    boundary = _BOUNDARIES[any("+" in morph for form in forms for morph in form.morphs)]
    names = [symbol for symbol in dict.fromkeys([*tags, *symbols, boundary]) if len(symbol) > 1]
    flag_names = [f"@{operation}.{flag}" for flag in flags.values() for operation in "PR"]

    def spelled(symbols: Iterable[str]) -> str:
        return _spelled(symbols, (*names, *flag_names))

    def affixes(morphemes: Iterable[str]) -> list[tuple[str, ...]]:
        return [deep[morpheme] for morpheme in morphemes if deep[morpheme]]

    lines = ["Multichar_Symbols", " ".join([*map(_escaped, names), *flag_names])]
    lines += ["", "LEXICON Root"]
    for chosen in prefixes:
        flag = f"@P.{flags[chosen]}" if flags else ""
        lower = spelled(symbol for affix in affixes(chosen) for symbol in (*affix, boundary))
        lines.append(f"{flag}:{flag}{lower} Stems ;" if flags else "Stems ;")
    lines += ["", "LEXICON Stems"]
    for lexeme, name in dict.fromkeys((form.lexeme, endings[form.column]) for form in forms):
        lines.append(f"{spelled(lexeme)}:{spelled(deep[lexeme]) or '0'} {name} ;")
    for column, morphemes in sorted(columns.items(), key=lambda item: endings[item[0]]):
        heading = f"LEXICON {endings[column]}"
        lines += ["", heading] * (heading not in lines)
        stem = column.index(STEM)
        flag = f"@R.{flags[morphemes[:stem]]}" if flags else ""
        upper = flag + spelled(f"+{label}" for label in labels[column])
        lower = flag + spelled(symbol for affix in affixes(morphemes[stem + 1 :]) for symbol in (boundary, *affix))
        lines.append(f"{upper or '0'}:{lower or '0'} # ;")
    return "\n".join(lines) + "\n"


def _ending_classes(labels: dict[tuple[str, ...], list[str]]) -> dict[tuple[str, ...], str]:
    """The lexicon class of each column: one for each word class, if every column names its own."""
    named = {
        column: next((_WORD_CLASSES[name] for label in own if (name := label.split(".")[0]) in _WORD_CLASSES), "")
        for column, own in labels.items()
    }
    several = all(named.values()) and len(set(named.values())) > 1
    return {column: f"Endings{pos.title() * several}" for column, pos in named.items()}


def _spelled(symbols: Iterable[str], declared: tuple[str, ...]) -> str:
    """A zero keeps letters such as `+` and `N` from being read as one declared symbol."""
    text = written = ""
    for symbol in reversed(list(symbols)):
        text = symbol + text
        written = _escaped(symbol) + "0" * (len(symbol) == 1 and text.startswith(declared)) + written
    return written


def _escaped(symbol: str) -> str:
    return re.sub(r'[\s!"#%0:;<>@]', r"%\g<0>", symbol)


def examples_text(forms: list[TableForm]) -> str:
    cells: dict[str, dict[str, None]] = {}
    for form in forms:
        cells.setdefault(form.tags, {})["".join(form.morphs)] = None
    return table_text("", ["tags", "surface"], ((tags, " ".join(words)) for tags, words in cells.items()))


def tags_text(forms: list[TableForm], pos: str = "") -> str:
    """Labels that are usual glosses get their features. Unless `pos` is given, they also suggest a part of speech."""
    table = read_table(Path(__file__).with_name("glosses.tsv"), ["labels"])
    glosses = {label: row.cells for row in table.rows for label in row.cells["labels"].split()}
    labels = dict.fromkeys(label for form in forms for label in form.labels)
    # GENien is one kind of GEN.
    known = {
        label: gloss
        for label in labels
        if (gloss := glosses.get(label.upper()) or glosses.get(re.sub(r"(?<=[A-Z])[a-z]+$", "", label)))
    }
    votes = Counter(gloss["pos"] for gloss in known.values() if gloss["pos"])
    named = {label: _WORD_CLASSES.get(label.split(".")[0], "") * (not pos) for label in labels}
    pos = pos or next((likeliest for likeliest, _ in votes.most_common()), "")
    rows = [("*", pos, "")] if pos else []
    rows += [
        (f"+{label}", named[label], known.get(label, {}).get("features", "")) for label in labels if " " not in label
    ]
    return table_text("What the labels mean in Universal Dependencies.", ["tags", "pos", "features"], rows)
