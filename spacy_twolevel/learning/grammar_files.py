"""Step 6: the lexicon, the examples, the tag map and the config of a learned grammar."""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from spacy_twolevel.compiler.compiled_rules import CompiledRules
from spacy_twolevel.explain.lockstep import Lockstep
from spacy_twolevel.formats.paradigms import STEM, Form
from spacy_twolevel.formats.tables import read_table
from spacy_twolevel.learning.step_files import table_text

LEXICON, RULES, PAIR_STRINGS = "lexicon.lexc", "rules.twol", "examples.pstr"
EXAMPLES, TAGS, CONFIG = "examples.tsv", "tags.tsv", "grammar.toml"

_BOUNDARY = "+"

_CONFIG_TEXT = f"""\
sources = ["{LEXICON}", "{RULES}"]
examples = ["{PAIR_STRINGS}", "{EXAMPLES}"]
tags = "{TAGS}"
morpheme_boundaries = ["{_BOUNDARY}"]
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


def lexicon_text(forms: list[Form], deep: dict[str, tuple[str, ...]]) -> str:
    """Every stem takes every column. A flag carries the choice of prefixes across the stem, to where the tags stand."""
    columns = {form.column: form.morphemes for form in forms}
    tags = list(dict.fromkeys(f"+{label}" for column in columns for label in column if label != STEM))
    prefixes = list(dict.fromkeys(morphemes[: column.index(STEM)] for column, morphemes in columns.items()))
    flags = {chosen: f"PREFIX.{number}@" for number, chosen in enumerate(prefixes, 1) if prefixes != [()]}
    morphophonemes = dict.fromkeys(symbol for form in deep.values() for symbol in form if len(symbol) > 1)

    def affixes(morphemes: Iterable[str]) -> list[str]:
        return [_escaped(deep[morpheme]) for morpheme in morphemes if deep[morpheme]]

    def after_boundary(text: str) -> str:
        # A zero keeps the boundary and the letters after it from being read as a tag.
        return _BOUNDARY + "0" * (_BOUNDARY + text).startswith(tuple(_escaped([tag]) for tag in tags)) + text

    lines = ["Multichar_Symbols", " ".join(_escaped([symbol]) for symbol in [*tags, *morphophonemes])]
    lines += [f"@P.{flag} @R.{flag}" for flag in flags.values()]
    lines += ["", "LEXICON Root"]
    for chosen in prefixes:
        flag = f"@P.{flags[chosen]}" if flags else ""
        first, *others = [*affixes(chosen), ""]
        lines.append(f"{flag}:{flag}{first}{''.join(map(after_boundary, others))} Stems ;" if flags else "Stems ;")
    lines += ["", "LEXICON Stems"]
    for lexeme in dict.fromkeys(form.lexeme for form in forms):
        lines.append(f"{_escaped(lexeme)}:{_escaped(deep[lexeme]) or '0'} Endings ;")
    lines += ["", "LEXICON Endings"]
    for column, morphemes in columns.items():
        stem = column.index(STEM)
        flag = f"@R.{flags[morphemes[:stem]]}" if flags else ""
        upper = flag + _escaped(f"+{label}" for label in column if label != STEM)
        lower = flag + "".join(map(after_boundary, affixes(morphemes[stem + 1 :])))
        lines.append(f"{upper or '0'}:{lower or '0'} # ;")
    return "\n".join(lines) + "\n"


def _escaped(symbols: Iterable[str]) -> str:
    return re.sub(r'[\s!"#%0:;<>@]', r"%\g<0>", "".join(symbols))


def examples_text(forms: list[Form]) -> str:
    cells: dict[str, dict[str, None]] = {}
    for form in forms:
        cells.setdefault(form.tags, {})["".join(form.morphs)] = None
    return table_text("", ["tags", "surface"], ((tags, " ".join(words)) for tags, words in cells.items()))


def tags_text(forms: list[Form], pos: str = "") -> str:
    """Labels that are usual glosses get their features. Unless `pos` is given, they also suggest a part of speech."""
    table = read_table(Path(__file__).with_name("glosses.tsv"), ["labels"])
    glosses = {label: row.cells for row in table.rows for label in row.cells["labels"].split()}
    labels = dict.fromkeys(label for form in forms for label in form.column if label != STEM)
    # GENien is one kind of GEN.
    known = {
        label: gloss
        for label in labels
        if (gloss := glosses.get(label.upper()) or glosses.get(re.sub(r"(?<=[A-Z])[a-z]+$", "", label)))
    }
    votes = Counter(gloss["pos"] for gloss in known.values() if gloss["pos"])
    pos = pos or next((likeliest for likeliest, _ in votes.most_common()), "")
    rows = [("*", pos, "")] if pos else []
    rows += [(f"+{label}", "", known.get(label, {}).get("features", "")) for label in labels if " " not in label]
    return table_text("What the labels mean in Universal Dependencies.", ["tags", "pos", "features"], rows)
