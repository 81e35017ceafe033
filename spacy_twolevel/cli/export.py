"""twolevel export: a grammar in another tool's format."""

import argparse
from collections.abc import Iterable
from pathlib import Path

from spacy_twolevel.atomic import STANDARD_STREAM, atomic_writer
from spacy_twolevel.cli.options import add_grammar_options, grammar_files, load_grammar, load_morphology, load_parts
from spacy_twolevel.cli.outputs import check_outputs
from spacy_twolevel.errors import Position, TwolevelError
from spacy_twolevel.export.att import att_text
from spacy_twolevel.export.drawing import dot_text, draw
from spacy_twolevel.export.kimmo import kimmo_text
from spacy_twolevel.export.projection import project, rule_transducer
from spacy_twolevel.export.svg import svg_text
from spacy_twolevel.runtime.compiled_rules import CompiledRules, RuleAutomaton
from spacy_twolevel.runtime.plan import TRANSDUCERS, tapes

_FORMATS = ("att", "foma", "dot", "svg", "kimmo", "lexc")
_FORMAT_BY_SUFFIX = {".dot": "dot", ".gv": "dot", ".svg": "svg", ".rul": "kimmo", ".lexc": "lexc"}
_OTHER_SUFFIXES = (".png", ".jpg", ".pdf", ".html", ".json", ".gz", ".hfst", ".hfstol", ".twolc", ".twolevel")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", type=Path, default=STANDARD_STREAM, metavar="FILE", help="where to write (default: stdout)"
    )
    parser.add_argument("--to", choices=_FORMATS, help="the format (default: by the output's suffix, or else att)")
    what = parser.add_mutually_exclusive_group()
    what.add_argument(
        "-t", "--transducer", choices=[*TRANSDUCERS, "t2s"], default="s2t", help="which one to write (default: s2t)"
    )
    what.add_argument("--rule", metavar="NAME", help="one rule: its name, a part of its name, or its number")
    add_grammar_options(parser)


def run(args: argparse.Namespace) -> int:
    check_outputs(grammar_files(args), [args.output])
    text = _text(args, args.to or _format_of(args.output))
    with atomic_writer(args.output) as stream:
        stream.writelines(piece.encode() for piece in text)
    return 0


def _format_of(output: Path) -> str:
    if output.suffix.lower() in _OTHER_SUFFIXES:
        cause = f"export writes no {output.suffix} files; give --to with one of {', '.join(_FORMATS)}"
        raise TwolevelError(cause, Position(str(output)))
    return _FORMAT_BY_SUFFIX.get(output.suffix.lower(), "att")


def _text(args: argparse.Namespace, format_name: str) -> Iterable[str]:
    if format_name == "lexc":
        return _lexc(args)
    if format_name == "kimmo":
        parts = load_parts(args)
        chosen = [_find_rule(parts.rules, args.rule)] if args.rule else parts.rules.automata
        return [kimmo_text(parts.rules, chosen, {label.deep for label in parts.lexicon.labels})]
    if args.rule:
        rules = load_parts(args).rules
        rule = _find_rule(rules, args.rule)
        title, transducer = rule.name, rule_transducer(rules, rule)
    else:
        title, transducer = (
            args.transducer,
            project(load_morphology(args).compiled.machine_for(args.transducer), tapes(args.transducer)),
        )
    if format_name in ("att", "foma"):
        return att_text(transducer, foma=format_name == "foma")
    drawing = draw(transducer, title, is_rule=bool(args.rule))
    return [dot_text(drawing) if format_name == "dot" else svg_text(drawing)]


def _lexc(args: argparse.Namespace) -> Iterable[str]:
    from spacy_twolevel.compiler.build import full_lexicon
    from spacy_twolevel.export.lexc import lexc_text

    if args.rule or args.lexicon:
        raise TwolevelError("lexc holds the grammar's own lexicon: --rule and --lexicon do not go with it")
    lexicon = full_lexicon(load_grammar(args))
    if not lexicon:
        raise TwolevelError("the grammar has no lexicon to write as lexc")
    return lexc_text(lexicon)


def _find_rule(rules: CompiledRules, wanted: str) -> RuleAutomaton:
    numbered = {str(number): rule for number, rule in enumerate(rules.automata, 1)}
    found = (
        [number for number, rule in numbered.items() if rule.name == wanted]
        or [number for number in numbered if number == wanted]
        or [number for number, rule in numbered.items() if wanted.casefold() in rule.name.casefold()]
    )
    if len(found) == 1:
        return numbered[found[0]]
    choices = ", ".join(f'{number} "{numbered[number].name}"' for number in found or numbered) or "none"
    raise TwolevelError(f"{len(found) or 'no'} rules match {wanted!r}; the choices are {choices}")
