"""twolevel words: what is assumed of the words that a list gives no class for."""

import argparse
from collections.abc import Iterator
from pathlib import Path

from spacy_twolevel.atomic import STANDARD_STREAM, atomic_writer, writing
from spacy_twolevel.cli.options import add_grammar_options, grammar_files, load_morphology
from spacy_twolevel.cli.outputs import check_outputs
from spacy_twolevel.grammar.words import Word
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.morphology.word_lists.adding import ListReader, read_rows, with_lists
from spacy_twolevel.runtime.added_words import WordList

_COLUMNS = "lemma\tpos\tclass\tweight\ttags\thead\tfirst\tsample\tassumed\n"
_SAMPLE_FORMS = 4


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("list", metavar="LIST", help="a word list, with a word a line or as a table")
    add("-o", "--output", default=STANDARD_STREAM, metavar="OUT", help="the list to edit (default: standard output)")
    add_grammar_options(parser)


def run(args: argparse.Namespace) -> int:
    check_outputs([args.list, *grammar_files(args)], [args.output])
    engine = load_morphology(args)
    reader = ListReader(engine.compiled, [read_rows(Path(args.list))])
    (understood,) = reader.understood()
    with writing(args.output), atomic_writer(args.output) as output:
        output.write("".join([_COLUMNS, *_lines(engine, reader, understood)]).encode())
    return 0


def _lines(engine: Engine, reader: ListReader, understood: WordList) -> Iterator[str]:
    """A word that the grammar has already stays bare, so that loading the result takes nothing away from it."""
    assumed = {(each.row.lemma, word.pos): each for each in reader.assumptions for word in each.added}
    samples = _samples(engine, reader, understood.added)
    for each in reader.assumptions:
        if not each.added:
            yield f"{each.row.lemma}\t{each.row.pos}\t\t\t\t\t\t\t{each.reason}\n"
    for word, sample in zip(understood.added, samples, strict=True):
        reason = assumed[word.lemma, word.pos].reason if (word.lemma, word.pos) in assumed else ""
        cells = [*word[:3], f"{word.weight:g}", word.tags, word.head, word.first, sample, reason]
        yield "\t".join(cells) + "\n"


def _samples(engine: Engine, reader: ListReader, words: list[Word]) -> list[str]:
    """A few forms of each word. A lemma's classes are added in rounds, so that their forms do not mix."""
    samples: dict[Word, str] = {}
    while waiting := list({word.lemma: word for word in words if word not in samples}.values()):
        others = [other for word in waiting for other in reader.revision.words_of(word.lemma)]
        lists = [*engine.compiled.lists, WordList("", "", others, waiting)]
        alone = Engine(with_lists(engine.compiled, lists, reader.revision), engine.transducers.plan, engine.transducers)
        samples |= {word: _sample(alone, word) for word in waiting}
    return [samples[word] for word in words]


def _sample(engine: Engine, word: Word) -> str:
    """The first forms of a paradigm tell most, and then one from further on."""
    known = engine.generator.words.known
    tag_forms = known.inflector.paradigm(tuple(word.lemma))
    forms = list(dict.fromkeys(found[0][0] for found in known.generate(word.lemma, tag_forms[:30]) if found))
    forms = [form for form in forms if form != word.lemma]
    return ", ".join(forms[: _SAMPLE_FORMS - 2] + forms[_SAMPLE_FORMS - 2 :][len(forms) // 2 :][:2])
