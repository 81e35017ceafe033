"""Reads a Hunspell dictionary as a grammar."""

from pathlib import Path

from spacy_twolevel import progress
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.grammar.lexicon import Lexicon
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.readers.folders import beside
from spacy_twolevel.grammar.readers.hunspell import fields, frame
from spacy_twolevel.grammar.readers.hunspell.aff import read_aff
from spacy_twolevel.grammar.readers.hunspell.classes import Marks
from spacy_twolevel.grammar.readers.hunspell.dic import read_dic
from spacy_twolevel.grammar.readers.hunspell.dictionary import Affixes, Flags, Role, Stem
from spacy_twolevel.grammar.readers.hunspell.notation import Notation
from spacy_twolevel.grammar.readers.hunspell.restrictions import Restrictions
from spacy_twolevel.grammar.rules import RuleSet
from spacy_twolevel.grammar.settings import Settings

_OWN_ROLES = {Role.KEEPCASE, Role.NEEDAFFIX, Role.ONLYINCOMPOUND}
"""What a stem keeps though an earlier homonym has it too."""


def read_hunspell(dic_path: str | Path) -> Grammar:
    """The grammar of a .dic file and the .aff file beside it."""
    progress.report("Reading the dictionary", 0, 3)
    affixes, stems = read_dictionary(Path(dic_path))
    letters = _letters(affixes, stems)
    marks = Marks(*(f"{{{mark}}}" if mark in letters else mark for mark in "+#|"))
    allowed, forbidden, refused = _sort_out(stems, affixes)
    progress.report("Reading the dictionary", 1, 3)
    lexicon = frame.all_words(affixes, allowed, marks)
    progress.report("Reading the dictionary", 2, 3)
    compounds = frame.has_compounds(lexicon)
    restrictions = Restrictions(affixes, letters, marks, compounds)
    rules = RuleSet(restrictions.pairs)
    if compounds:
        never_first = (stem.word for stem in allowed if Role.COMPOUNDFORBIDFLAG in stem.flags)
        rules.rules += [restrictions.part_length(), restrictions.joints(never_first)]
    # Hunspell takes a listed phrase that is written as a compound for a misspelling.
    phrases = [stem.word.replace(" ", "") for stem in allowed if compounds and " " in stem.word]
    if forbidden or phrases:
        forms = frame.simple_words(affixes, forbidden, marks)
        rules.rules += [restrictions.forbidden(refused, forms, phrases), restrictions.forbidden_across_breaks(refused)]
    progress.report("Reading the dictionary", 3, 3)
    return Grammar(lexicon, rules, settings=_settings(lexicon, marks, refused))


def read_dictionary(dic_path: Path) -> tuple[Affixes, list[Stem]]:
    aff_path = beside(dic_path, ".aff")
    if dic_path.exists() and not aff_path.exists():
        raise TwolevelError(f"a Hunspell dictionary needs {aff_path.name} beside it", Position(str(dic_path)))
    notation = Notation(aff_path)
    affixes = read_aff(aff_path, notation)
    return affixes, read_dic(dic_path, notation)


def _letters(affixes: Affixes, stems: list[Stem]) -> list[str]:
    added = (affix.text for affix in (*affixes.prefixes, *affixes.suffixes))
    lemmas = (field[3:] for stem in stems for field in stem.fields if field.startswith("st:"))
    words = (stem.word for stem in stems)
    return sorted(set("".join([frame.NUMBER_LETTERS, *affixes.breaks, *added, *lemmas, *words])))


def _sort_out(stems: list[Stem], affixes: Affixes) -> tuple[list[Stem], list[Stem], list[str]]:
    """The allowed stems, the forbidden ones, and the words that are refused outright.

    Hunspell stops at the first homonym that serves, so a stem hides its flags from later homonyms of the other kind.
    """
    allowed, forbidden, refused = [], [], []
    seen: dict[tuple[str, bool], Flags] = {}
    bans = {Role.FORBIDDENWORD, Role.WARN} if "FORBIDWARN" in affixes.switches else {Role.FORBIDDENWORD}
    for stem in stems:
        banned = not bans.isdisjoint(stem.flags)
        hidden = seen.get((stem.word, not banned))
        seen[stem.word, banned] = stem.flags | seen.get((stem.word, banned), frozenset())
        if hidden is not None:
            stem = stem._replace(flags=stem.flags - (hidden - _OWN_ROLES))
        elif banned:
            refused.append(stem.word)
        if banned:
            forbidden.append(stem)
        else:
            allowed.append(stem)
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
