"""Koskenniemi's method from end to end, or from any step's file on."""

import string
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from spacy_twolevel import atomic
from spacy_twolevel.compiler.rules import compile_rules
from spacy_twolevel.errors import Position, TwolevelError, warn
from spacy_twolevel.grammar.readers.paradigms import TableAffix, TableForm, read_affixes, read_paradigms
from spacy_twolevel.grammar.readers.pstr import read_pair_strings, spell_pairs
from spacy_twolevel.grammar.readers.twol import beside_lexicon, read_twol
from spacy_twolevel.grammar.readers.whole_forms import read_whole_forms
from spacy_twolevel.grammar.symbols import Pair
from spacy_twolevel.learning import grammar_files as files
from spacy_twolevel.learning.alignment import align_morphemes, alignments_text, read_alignments
from spacy_twolevel.learning.discovery import discover_rules
from spacy_twolevel.learning.empty_cells import guess_stems, with_citation_forms
from spacy_twolevel.learning.morphophonemes import (
    deep_forms,
    form_morphophonemes,
    morphophonemes_text,
    read_morphophonemes,
)
from spacy_twolevel.learning.pair_strings import Pairs, clashes, guessed_pair_strings, mark_clashes, pair_strings
from spacy_twolevel.learning.segmentation import cut_forms
from spacy_twolevel.learning.sounds import Features, Sounds, read_alphabet
from spacy_twolevel.learning.words import read_words, words_text
from spacy_twolevel.text.decoding import read_text


class Stage(IntEnum):
    """The last step whose result is given."""

    TABLE = 0
    WORDS = 1
    ALIGNMENTS = 2
    MORPHOPHONEMES = 3
    PAIR_STRINGS = 4


STEP_FILES = {
    Stage.WORDS: "1-words.tsv",
    Stage.ALIGNMENTS: "2-alignments.tsv",
    Stage.MORPHOPHONEMES: "3-morphophonemes.tsv",
    Stage.PAIR_STRINGS: files.PAIR_STRINGS,
}
_ALPHABET, _AFFIXES, _GUESSES = "alphabet.txt", "affixes.csv", "guesses.txt"


class LearningOptions(NamedTuple):
    affixes: Path | None = None
    alphabet: Path | None = None
    pos: str = ""
    skip_rare: bool = False


def learn(source: Path, folder: Path, options: LearningOptions) -> list[str]:
    """Write a grammar folder from a table, or from a step's file and those beside it. Returns the files written."""
    given = next((step for step, name in STEP_FILES.items() if name == source.name), Stage.TABLE)
    _check_folder(folder)
    if given and not (source.parent.exists() and folder.exists() and source.parent.samefile(folder)):
        raise TwolevelError(
            f"a step's file is continued in its own folder: use -o {source.parent}", Position(str(source))
        )
    written = _learned_files(source, given, options)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise TwolevelError(f"cannot make the folder: {error.strerror}", Position(str(folder))) from None
    for name, text in written.items():
        atomic.write_text(folder / name, text)
    config = folder / files.CONFIG
    if not given or not config.exists() or files.is_unedited_config(read_text(config)):
        rules = compile_rules(beside_lexicon(read_twol(folder / files.RULES, [folder / files.PAIR_STRINGS]), []))
        written[files.CONFIG] = files.config_text(rules)
        atomic.write_text(config, written[files.CONFIG])
    for name in (_ALPHABET, _AFFIXES):
        if not given and name not in written and (folder / name).exists():
            warn(
                "not used for the table, though it will be when you continue from a step", Position(str(folder / name))
            )
    return list(written)


def _check_folder(folder: Path) -> None:
    if not (folder / STEP_FILES[Stage.WORDS]).exists():
        for name in (files.CONFIG, files.LEXICON, files.RULES, files.EXAMPLES, files.TAGS, files.PAIR_STRINGS):
            if (folder / name).exists():
                cause = f"has a {name} that was not learned, and would lose it; name another folder"
                raise TwolevelError(cause, Position(str(folder)))


def _learned_files(source: Path, given: Stage, options: LearningOptions) -> dict[str, str]:
    def kept(option: Path | None, name: str) -> Path | None:
        return option or (source.with_name(name) if given and source.with_name(name).exists() else None)

    alphabet_path, affixes_path = kept(options.alphabet, _ALPHABET), kept(options.affixes, _AFFIXES)
    alphabet = read_alphabet(alphabet_path) if alphabet_path else {}
    affixes = read_affixes(affixes_path) if affixes_path else {}
    copied = [(_ALPHABET, options.alphabet), (_AFFIXES, options.affixes)]
    texts = {name: read_text(option) for name, option in copied if option}

    forms = read_words(source.with_name(STEP_FILES[Stage.WORDS])) if given else _table_forms(source)
    if options.skip_rare:
        forms = [form for form in forms if not form.rare]
        if given or not forms:
            raise TwolevelError("--skip-rare needs a table that has forms outside brackets", Position(str(source)))
    if not given:
        texts[STEP_FILES[Stage.WORDS]] = words_text(forms)
    sounds = Sounds(["".join(form.morphs) for form in forms], alphabet)
    if given is Stage.PAIR_STRINGS:
        examples, guesses = (
            [example.pairs for example in read_pair_strings(path)] if path else []
            for path in (source, kept(None, _GUESSES))
        )
    else:
        examples, guesses = _find_deep_forms(source, given, forms, sounds, affixes, texts)

    texts[files.RULES] = discover_rules([*examples, _other_letters(examples, alphabet)], guesses, sounds)
    # Users edit the tag map by hand, and the later steps do not change what it should say.
    if given <= Stage.WORDS or options.pos:
        texts[files.TAGS] = files.tags_text(forms, options.pos)
    return texts


def _table_forms(path: Path) -> list[TableForm]:
    whole = read_whole_forms(path)
    return with_citation_forms(cut_forms(whole) if whole else read_paradigms(path))


def _find_deep_forms(
    source: Path,
    given: Stage,
    forms: list[TableForm],
    sounds: Sounds,
    affixes: dict[str, TableAffix],
    texts: dict[str, str],
) -> tuple[list[Pairs], list[Pairs]]:
    """Steps 2 to 4, and the lexicon. Adds their files to `texts`."""
    if given >= Stage.ALIGNMENTS:
        alignments = read_alignments(source.with_name(STEP_FILES[Stage.ALIGNMENTS]), forms)
    else:
        alignments = align_morphemes(forms, sounds, affixes)
        texts[STEP_FILES[Stage.ALIGNMENTS]] = alignments_text(alignments)

    stems = guess_stems(forms, alignments)
    if given is Stage.MORPHOPHONEMES:
        names = read_morphophonemes(source, alignments)
    else:
        names = form_morphophonemes(forms, alignments, affixes, stems)
        for first, second, place in mark_clashes(forms, alignments, names):
            _report_clash(first, second, f"{place.morpheme} gets the silent marker {names[place]}")
        texts[STEP_FILES[Stage.MORPHOPHONEMES]] = morphophonemes_text(names, alignments)

    examples = pair_strings(forms, alignments, names)
    for first, second in clashes(forms, examples):
        _report_clash(first, second, "each will get the other's forms too; give them different morphophonemes")
    texts[files.PAIR_STRINGS] = "".join(f"{spell_pairs(pairs)}\n" for pairs in dict.fromkeys(examples))
    deep = deep_forms(alignments, names)
    guesses = list(guessed_pair_strings(forms, stems, deep))
    advice = "! The likeliest stems for the empty cells. They guide the rules, but they are no examples.\n"
    texts[_GUESSES] = advice + "".join(f"{spell_pairs(pairs)}\n" for pairs in guesses)
    texts[files.LEXICON] = files.lexicon_text(forms, deep)
    texts[files.EXAMPLES] = files.examples_text(forms)
    return examples, guesses


def _report_clash(first: TableForm, second: TableForm, outcome: str) -> None:
    warn(
        f"{second} clashes with {first} (line {first.position.line}): they have one deep form, "
        f"so no context can decide; {outcome}",
        second.position,
    )


def _other_letters(examples: list[Pairs], alphabet: Features) -> Pairs:
    """The rest of the user's alphabet, or of a to z, as new words will need them."""
    pairs = {pair for example in examples for pair in example}
    surface = {pair.surface for pair in pairs}
    basic = string.ascii_lowercase if not alphabet and surface & set(string.ascii_lowercase) else ""
    letters = sorted(letter for letter in {*surface, *alphabet, *basic} if len(letter) == 1)
    return tuple(Pair(letter, letter) for letter in letters if Pair(letter, letter) not in pairs)
