"""Follows the HFST commands of a makefile on paper, to learn which files they compose, in what order and which way."""

import os
import re
import shlex
from dataclasses import dataclass, replace
from pathlib import Path

from spacy_twolevel.grammar.readers.checkouts.layout import StepValues
from spacy_twolevel.grammar.readers.checkouts.makefile import Makefile
from spacy_twolevel.grammar.readers.steps import is_twolc


@dataclass(frozen=True)
class Product:
    """What a command gives: a lexicon with the steps done to it so far, or rules that are still to be applied."""

    lexicons: tuple[Path, ...] = ()
    skipped: tuple[str, ...] = ()
    steps: tuple[StepValues, ...] = ()
    rules: tuple[Path, ...] = ()
    inverted: bool = False
    resolve: bool = False
    notes: tuple[str, ...] = ()

    def noting(self, note: str) -> "Product":
        return replace(self, notes=(*self.notes, note))


_CONVERTING = re.compile(
    r"cat|cp|mv|ln|z?cat|g(un)?zip|lexd|lt-comp|lt-print|foma|"
    r"hfst-(lexc|twolc|regexp2fst|xfst|fst2fst|fst2txt|txt2fst|minimi[sz]e|determini[sz]e|remove-epsilons|push-\w+|"
    r"prune-alphabet|eliminate-flags)"
)
_DEEPEST = 40


class Pipelines:
    def __init__(self, folder: Path, makefile: Makefile) -> None:
        self._folder, self._makefile = folder, makefile
        self._made: dict[str, Product | None] = {}
        self._depth = 0

    def product(self, name: str) -> Product | None:
        name = os.path.normpath(name).replace(os.sep, "/")
        if name not in self._made and self._depth < _DEEPEST:
            self._made[name] = None
            self._depth += 1
            for recipe in self._makefile.recipes(name):
                for command in recipe.commands if self._made[name] is None else ():
                    self._follow(command, name)
            self._depth -= 1
            self._made[name] = self._made[name] or self._source(self._folder / name)
        return self._made.get(name)

    def _source(self, path: Path) -> Product | None:
        if not os.path.isfile(path):
            return None
        if path.suffix in (".lexc", ".lexd"):
            return Product(lexicons=(path,))
        is_rules = re.search(r"\.(twol|twolc|twoc|regexp?|xfscript|xfst|foma|spellrelax)$", path.name)
        return Product(rules=(path,)) if is_rules else None

    def _follow(self, line: str, target: str) -> None:
        lexer = shlex.shlex(re.sub(r"`echo ([^`]*)`", r"\1", line.lstrip("@-+")), posix=True, punctuation_chars=True)
        lexer.whitespace_split = True
        try:
            tokens = list(lexer)
        except ValueError:
            return
        piped, words = None, []
        for token in [*tokens, ";"]:
            if token not in ("|", ";", "&&", "||"):
                words.append(token)
                continue
            result = self._command(words, piped, target) if words else None
            piped, words = result if token == "|" else None, []

    def _command(self, words: list[str], piped: Product | None, target: str) -> Product | None:
        program, *arguments = words
        program = Path(program).name
        outputs = [name for option, name in zip(words, arguments, strict=False) if option in ("-o", "--output", ">")]
        if program in ("cp", "mv", "ln", "lt-comp") or (program == "lexd" and arguments[-1:] == [target]):
            outputs = arguments[-1:]
        named = {option: name for option, name in zip(words, arguments, strict=False) if option in ("-1", "-2")}
        files = [name for name in arguments if name not in outputs and name not in named.values() and "." in name]
        files = [name for name in files if not name.startswith("-") and ("grep" not in program or self.product(name))]
        operands = [piped if name == "-" else self.product(name) for name in files]
        if re.search("compose|union|disjunct|subtract|concat|intersect|conjunct", program):
            rest = iter(operands if len(operands) + len(named) > 1 and "-" not in arguments else [piped, *operands])
            if "-" in arguments and len(named) == 2:
                rest = iter([])
            operands = [
                (piped if named[option] == "-" else self.product(named[option]))
                if option in named
                else next(rest, None)
                for option in ("-1", "-2")
            ]
        result = _outcome(program, [word for word in arguments if word not in files], operands or [piped], target)
        for name in outputs:
            self._made[os.path.normpath(name).replace(os.sep, "/")] = result
        return result


def _outcome(program: str, options: list[str], operands: list[Product | None], target: str) -> Product | None:
    known = [operand for operand in operands if operand]
    if not known:
        return None
    first = known[0]
    if program.startswith("hfst-compose"):
        return _composed(operands[0], operands[1], target) or first
    if program in ("hfst-union", "hfst-disjunct"):
        # Lines that only another branch reads are still words of the language.
        alike = [other for other in known if other.lexicons == first.lexicons]
        skipped = tuple(text for text in first.skipped if all(text in other.skipped for other in alike))
        return replace(first, skipped=skipped).noting(f"of the union that makes {target}, only the first part is built")
    if program == "hfst-invert":
        return replace(first, inverted=not first.inverted)
    if not _CONVERTING.fullmatch(program) and not program.endswith("grep"):
        return first.noting(f"`{program}` in the rule for {target} is left out")
    first = replace(first, lexicons=tuple(path for operand in known for path in operand.lexicons))
    if program.endswith("grep"):
        return _filtered(first, options, target)
    return replace(first, resolve=first.resolve or (program == "hfst-twolc" and bool({"-R", "--resolve"} & {*options})))


def _filtered(product: Product, options: list[str], target: str) -> Product:
    options = options[: options.index(">")] if ">" in options else options
    patterns = [part for word in options if word[:1] not in ("-", "<") for part in re.split(r"\\?\|", word)]
    if not any(re.fullmatch(r"-\w*v\w*", word) for word in options) or any(re.search(r"[][*^$(]", p) for p in patterns):
        return product.noting(f"`grep {' '.join(options)}` in the rule for {target} is left out")
    return replace(product, skipped=(*product.skipped, *(text.replace("\\", "") for text in patterns if text)))


def _composed(upper: Product | None, lower: Product | None, target: str) -> Product | None:
    lexicon_first = bool(upper and upper.lexicons)
    lexicon, other = (upper, lower) if lexicon_first else (lower, upper)
    if upper and lower and not upper.lexicons and not lower.lexicons and upper.inverted == lower.inverted:
        return replace(upper, rules=lower.rules + upper.rules if upper.inverted else upper.rules + lower.rules)
    if not lexicon or not lexicon.lexicons:
        return None
    if not other or other.lexicons:
        return lexicon.noting(f"a composition in the rule for {target} is left out")
    on_tags, reads_lower = lexicon_first == lexicon.inverted, lexicon_first == other.inverted
    steps = [
        {"tag_rules" if on_tags else "surface_rules": path}
        | ({"invert": True} if reads_lower != (on_tags and not is_twolc(path)) else {})
        for path in (other.rules[::-1] if reads_lower else other.rules)
    ]
    return replace(lexicon, steps=(*lexicon.steps, *steps), resolve=lexicon.resolve or other.resolve)
