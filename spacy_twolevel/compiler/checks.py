"""Warnings about parts of a grammar that cannot do what their author meant. Conflicts are found with the rules."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase

from spacy_twolevel.errors import Position, warn
from spacy_twolevel.grammar.classes import ClassTable
from spacy_twolevel.grammar.expressions import Expression, Operation, Operator, PairSet, Repeat, parts_of
from spacy_twolevel.grammar.flags import parse_flag
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon
from spacy_twolevel.grammar.rules import Rule, RuleSet
from spacy_twolevel.grammar.symbols import EMPTY, OTHER, Pair
from spacy_twolevel.runtime.compiled_rules import CompiledRules

_SHOWN, _SHOWN_APART = 10, 3
_SYMBOL_OPENERS = frozenset("+<{@")
_SPELLED_SYMBOL = re.compile(r"\+[A-Z][A-Za-z0-9]*|<\w+>|\{\w+\}|@[PNRDCU]\.[^@\s]+@")


def check_grammar(
    lexicon: Lexicon | None, rules: RuleSet | None, compiled: CompiledRules | None, table: ClassTable | None = None
) -> None:
    """Warn of what is undefined, unreachable, undeclared or idle. Expressions must have been expanded.

    A class that `table` can lead to is reachable, though no word may use it yet.
    """
    if rules:
        _check_declarations(rules)
    if lexicon:
        _check_classes(lexicon, table)
        entries = [entry for name in _reachable(lexicon, [lexicon.root]) for entry in lexicon.classes.get(name, ())]
        _check_spelled_symbols(entries, {position.file for position in lexicon.headings.values()})
        if rules and compiled:
            symbols = _deep_symbols(entries)
            _check_deep_symbols(symbols, compiled)
            _check_idle_rules(rules, symbols, compiled)


def _reachable(lexicon: Lexicon, starts: list[str]) -> list[str]:
    """Some classes and those that they lead to, defined or not, nearest first."""
    names, seen = list(starts), {*starts, END}
    for name in names:
        for continuation in dict.fromkeys(entry.continuation for entry in lexicon.classes.get(name, ())):
            if continuation not in seen:
                seen.add(continuation)
                names.append(continuation)
    return names


def _deep_symbols(entries: Iterable[Entry]) -> dict[str, Position | None]:
    """Each deep symbol that the rules will see, and where it first stands."""
    first: dict[str, Position | None] = {}
    seen: set[str] = set()
    for entry in entries:
        if not seen.issuperset(entry.deep):
            first.update((symbol, entry.position) for symbol in entry.deep if symbol not in seen)
            seen.update(first)
    return {symbol: position for symbol, position in first.items() if symbol and not parse_flag(symbol)}


def unrealizable(symbols: Iterable[str], pairs: list[Pair]) -> list[str]:
    """The deep symbols that no feasible pair realizes."""
    deep, named = {pair.deep for pair in pairs}, {symbol for pair in pairs for symbol in pair}
    return [symbol for symbol in symbols if symbol not in deep and (symbol in named or OTHER not in deep)]


def _visible(name: object) -> str:
    """As in HFST, a non-breaking space is a symbol, and its author may not know that it is there."""
    return "".join(letter if letter.isprintable() else f"<U+{ord(letter):04X}>" for letter in str(name))


def _listed(names: Iterable[object]) -> str:
    shown = list(map(_visible, names))
    return " ".join(shown[:_SHOWN]) + (f" and {len(shown) - _SHOWN} more" if len(shown) > _SHOWN else "")


def _check_declarations(rules: RuleSet) -> None:
    declared = {symbol for pair in rules.pairs if pair not in rules.undeclared for symbol in pair} | {EMPTY}
    pairs = []
    for pair, position in rules.undeclared.items():
        if pair.deep == pair.surface and pair.deep not in declared:
            cause = "it is not in the Alphabet, and names no set or definition"
            warn(f"undeclared symbol {_visible(pair)}: {cause}", position)
        else:
            pairs.append(pair)
    if pairs:
        warn(
            f"undeclared pair{'s' * (len(pairs) > 1)} {_listed(pairs)}: not in the Alphabet, "
            "but feasible everywhere because a rule has them",
            rules.undeclared[pairs[0]],
        )


def _check_classes(lexicon: Lexicon, table: ClassTable | None) -> None:
    missing: dict[str, Position | None] = {}
    for entries in lexicon.classes.values():
        for entry in entries:
            if entry.continuation not in lexicon.classes and entry.continuation != END:
                missing.setdefault(entry.continuation, entry.position)
    _warn_of_each("LEXICON", missing, "undefined, so no word continues there")
    patterns = {name for row in table.rows for name in (row.joins, row.continuation)} - {"", "*"} if table else ()
    waiting = [name for name in lexicon.classes if any(fnmatchcase(name, pattern) for pattern in patterns)]
    reachable = set(_reachable(lexicon, [lexicon.root, *waiting]))
    unreachable = {
        name: lexicon.headings.get(name) or entries[0].position
        for name, entries in lexicon.classes.items()
        if name not in reachable and (name in lexicon.headings or (entries and not lexicon.headings))
    }
    _warn_of_each("LEXICON", unreachable, f"unreachable: nothing leads to it from {lexicon.root}")


def _warn_of_each(kind: str, positions: dict[str, Position | None], fault: str) -> None:
    """A few get a warning each, and more share one."""
    names = list(positions)
    for name in names if len(names) <= _SHOWN_APART else names[:1]:
        others = f"; so are {_listed(names[1:])}" * (len(names) > _SHOWN_APART)
        warn(f"{kind} {_visible(name)} is {fault}{others}", positions[name])


def _check_spelled_symbols(entries: list[Entry], lexc_files: set[str]) -> None:
    """Find tags, morphophonemes and flags that were cut into characters for want of a declaration."""
    found: dict[str, Position | None] = {}
    for entry in (entry for entry in entries if entry.position and entry.position.file in lexc_files):
        for side, is_tags in (entry.tags, True), (entry.deep, False):
            if not _SYMBOL_OPENERS.isdisjoint(side):
                characters = "".join(symbol if len(symbol) == 1 else " " for symbol in side)
                for symbol in _SPELLED_SYMBOL.findall(characters):
                    # In a deep form, + is a morpheme boundary and a capital is a morphophoneme.
                    if symbol[0] != "+" or (is_tags and symbol not in "".join(entry.deep)):
                        found.setdefault(symbol, entry.position)
    symbols = list(found)
    for group in [symbols] if len(symbols) > _SHOWN_APART else ([symbol] for symbol in symbols):
        named = f"symbols {_listed(group)}: they are" if group[1:] else f"symbol {group[0]}: it is"
        warn(f"undeclared {named} not in Multichar_Symbols, so each character is a symbol", found[group[0]])


def _check_deep_symbols(symbols: dict[str, Position | None], compiled: CompiledRules) -> None:
    lost = unrealizable(symbols, compiled.pairs)
    for symbol in lost:
        warn(f"no feasible pair has the deep symbol {symbol}, so words with it have no surface form", symbols[symbol])
    deep = {pair.deep for pair in compiled.pairs}
    unknown = [symbol for symbol in symbols if symbol not in deep and symbol not in lost and symbol != OTHER]
    # Digits and punctuation are seldom declared, and no rule misses them.
    suspect = [symbol for symbol in unknown if len(symbol) > 1 or symbol.isalpha()]
    if suspect:
        warn(
            f"undeclared symbol{'s' * (len(suspect) > 1)} {_listed(suspect)}: "
            "in the lexicon but not in the rules' Alphabet, so written unchanged",
            symbols[suspect[0]],
        )


def _check_idle_rules(rules: RuleSet, symbols: dict[str, Position | None], compiled: CompiledRules) -> None:
    if OTHER in symbols:
        return
    absent = {pair.deep for pair in compiled.pairs} - {EMPTY, OTHER, *symbols}
    present = [pair for pair in compiled.pairs[1:] if pair.deep not in absent]
    written: dict[tuple[str, Position], list[Rule]] = {}
    for rule in rules.rules:
        if isinstance(rule, Rule):
            written.setdefault(rule.identity, []).append(rule)
    for (name, position), cases in written.items():
        if not any(_may_apply(case, present) for case in cases) and _may_apply(cases[0], compiled.pairs[1:]):
            sets = [part for part in parts_of(*cases[0].expressions) if isinstance(part, PairSet)]
            needed = [part for part in sets if not any(map(part.matches, present))]
            lacking = sorted({pair.deep for pair in compiled.pairs[1:] for part in needed if part.matches(pair)})
            warn(f'rule "{name}" can never apply: the lexicon has no deep {_listed(lacking)}', position)


def _may_apply(rule: Rule, pairs: list[Pair]) -> bool:
    """False only where the centre, or each context, plainly needs a pair that is not among these."""
    possible: dict[int, bool] = {}

    def may_match(part: Expression) -> bool:
        match part:
            case PairSet():
                return any(map(part.matches, pairs))
            case Repeat(operand, least):
                return not least or possible[id(operand)]
            case Operation(Operator.UNION, operands):
                return any(possible[id(operand)] for operand in operands)
            case Operation(Operator.CONCATENATE | Operator.INTERSECT | Operator.CONTAIN, operands):
                return all(possible[id(operand)] for operand in operands)
            case Operation(Operator.SUBTRACT | Operator.IGNORE, operands):
                return possible[id(operands[0])]
        return True

    for part in parts_of(*rule.expressions):
        possible[id(part)] = may_match(part)
    return possible[id(rule.centre)] and any(
        possible[id(left)] and possible[id(right)] for left, right in rule.contexts
    )
