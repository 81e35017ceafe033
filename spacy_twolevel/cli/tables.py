"""What `annotate` and `lemmatize` share: a table in, and the same table out with a column of lemmas."""

import argparse
from typing import TYPE_CHECKING

from spacy_twolevel.atomic import is_stream
from spacy_twolevel.corpus.compression import split_suffix
from spacy_twolevel.corpus.read.inputs import Opened
from spacy_twolevel.corpus.settings import TABLE_FORMATS, TEXT_FIELD, table_format_of
from spacy_twolevel.errors import Position, TwolevelError

if TYPE_CHECKING:
    from spacy_twolevel.corpus.tables.files import LemmasOf

_TABLE_SUFFIXES = ", ".join(f".{name}" for name in TABLE_FORMATS)


def add_table_options(parser: argparse._ActionsContainer, source: str) -> None:
    add = parser.add_argument
    add("--text-field", metavar="NAME", help=f"the {source} that has the text (default: {TEXT_FIELD})")
    add("--lemma-field", default="lemmas", metavar="NAME", help="the column to add to a table (default: lemmas)")


def only_table(files: list[str]) -> str:
    if len(files) > 1:
        raise TwolevelError(f"a table is written from one table, not from {len(files)} files; run once for each")
    return files[0]


def add_lemma_column(opened: Opened, args: argparse.Namespace, lemmas_of: "LemmasOf") -> None:
    from spacy_twolevel.corpus.tables.files import open_table, write_with_lemmas

    source = args.input_format or opened.table_format
    if source not in TABLE_FORMATS:
        cause = f"a column of lemmas needs a table ({_TABLE_SUFFIXES}); if this is one, name its format with --from"
        raise TwolevelError(cause, Position(opened.name))
    target = args.output_format or table_format_of(args.output) or (source if is_stream(args.output) else None)
    if target not in TABLE_FORMATS:
        raise TwolevelError(f"a table's name must end in one of {_TABLE_SUFFIXES}; or give --to", Position(args.output))
    if target in ("xlsx", "parquet") and (suffix := split_suffix(args.output)[1]):
        raise TwolevelError(f"this format is compressed already; leave out {suffix}", Position(args.output))
    with open_table(opened, source, args.text_field or TEXT_FIELD) as table:
        write_with_lemmas(table, args.output, None if target == source else target, args.lemma_field, lemmas_of)
