"""Reads a Hunspell dictionary as a grammar."""

from collections import defaultdict
from pathlib import Path

from spacy_twolevel import progress
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.formats.hunspell import fields, frame
from spacy_twolevel.formats.hunspell.aff import read_aff
from spacy_twolevel.formats.hunspell.classes import Marks
from spacy_twolevel.formats.hunspell.dic import read_dic
from spacy_twolevel.formats.hunspell.dictionary import Affixes, Flags, Role, Stem
from spacy_twolevel.formats.hunspell.notation import Notation
from spacy_twolevel.formats.hunspell.restrictions import Restrictions
from spacy_twolevel.grammar.lexicon import Lexicon
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.rules import RuleSet
from spacy_twolevel.grammar.settings import Settings

_OWN_ROLES = {Role.KEEPCASE, Role.NEEDAFFIX, Role.ONLYINCOMPOUND}
"""What a stem keeps when a forbidden homonym has it too."""


def aff_path_of(dic_path: Path) -> Path:
    return dic_path.with_suffix(".AFF" if dic_path.suffix == ".DIC" else ".aff")


def read_hunspell(dic_path: str | Path) -> Grammar:
    """The grammar of a .dic file and the .aff file beside it."""
    progress.report("dictionary", 0, 3)
    affixes, stems = read_dictionary(Path(dic_path))
    letters = _letters(affixes, stems)
    marks = Marks(*(f"{{{mark}}}" if mark in letters else mark for mark in "+#|"))
    allowed, forbidden, refused = _sort_out(stems, affixes)
    progress.report("dictionary", 1, 3)
    lexicon = frame.all_words(affixes, allowed, marks)
    progress.report("dictionary", 2, 3)
    restrictions = Restrictions(affixes, letters, marks, frame.has_compounds(lexicon))
    rules = RuleSet(restrictions.pairs)
    not_compounds = Lexicon()
    if frame.has_compounds(lexicon):
        # Hunspell takes a listed phrase, written as one word, for a misspelling.
        phrases = [Stem(word.replace(" ", ""), frozenset(), (), at) for word, _, _, at, _ in allowed if " " in word]
        not_compounds = frame.simple_words(affixes, forbidden + phrases, marks)
        never_first = (stem.word for stem in allowed if Role.COMPOUNDFORBIDFLAG in stem.flags)
        rules.rules += [restrictions.part_length(), restrictions.joints(never_first)]
    if refused or not_compounds.classes:
        rules.rules += [restrictions.forbidden(refused, not_compounds), restrictions.forbidden_across_breaks(refused)]
    progress.report("dictionary", 3, 3)
    return Grammar(lexicon, rules, settings=_settings(lexicon, marks, refused))


def read_dictionary(dic_path: Path) -> tuple[Affixes, list[Stem]]:
    aff_path = aff_path_of(dic_path)
    if not aff_path.exists():
        cause = (
            f"a Hunspell dictionary needs {aff_path.name} beside it" if dic_path.exists() else "there is no such file"
        )
        raise TwolevelError(cause, Position(str(dic_path)))
    notation = Notation(aff_path)
    affixes = read_aff(aff_path, notation)
    return affixes, read_dic(dic_path, notation)


def _letters(affixes: Affixes, stems: list[Stem]) -> list[str]:
    added = (affix.text for affix in (*affixes.prefixes, *affixes.suffixes))
    lemmas = (field[3:] for stem in stems for field in stem.fields if field.startswith("st:"))
    return sorted(
        set("".join([frame.NUMBER_LETTERS, *affixes.breaks, *added, *lemmas, *(stem.word for stem in stems)]))
    )


def _sort_out(stems: list[Stem], affixes: Affixes) -> tuple[list[Stem], list[Stem], list[str]]:
    """The allowed stems, the forbidden ones, and the words that are refused outright.

    Hunspell stops at the first homonym that serves, so a forbidden one hides its flags from those after it.
    """
    allowed, forbidden, refused = [], [], []
    hidden: dict[str, Flags] = defaultdict(frozenset)
    bans = {Role.FORBIDDENWORD, Role.WARN} if "FORBIDWARN" in affixes.switches else {Role.FORBIDDENWORD}
    for stem in stems:
        if not bans.isdisjoint(stem.flags):
            if stem.word not in hidden:
                refused.append(stem.word)
            hidden[stem.word] |= stem.flags - _OWN_ROLES
            forbidden.append(stem)
        else:
            taken = hidden[stem.word]
            allowed.append(stem._replace(flags=stem.flags - taken) if taken else stem)
    return allowed, forbidden, refused


def _settings(lexicon: Lexicon, marks: Marks, refused: list[str]) -> Settings:
    tags = {tag for entries in lexicon.classes.values() for entry in entries for tag in entry.tags if len(tag) > 1}
    return Settings(
        morpheme_boundaries=list(marks),
        compound_boundaries=[marks.compound],
        beam=frame.BEAM,
        tag_map=fields.tag_map(tags),
        paradigm_omits=sorted(tag for tag in tags if tag.startswith(frame.BREAK_TAG)),
        case_tags={tag: demand for tag, demand in fields.CASE_TAGS.items() if tag in tags},
        refused=[word for word in refused if word != word.lower()],
    )
