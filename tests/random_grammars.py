"""Small seeded grammars with weights, cycles, insertions and deletions, and a direct reading of what they mean."""

import random
from functools import cache
from itertools import product

from spacy_twolevel.errors import Position
from spacy_twolevel.grammar.expressions import ANY_PAIR, NOTHING, Boundary, Operation, Operator, PairSet, Repeat
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.rules import Arrow, Context, Rule, RuleSet
from spacy_twolevel.grammar.symbols import EMPTY, OTHER, Pair

LETTERS = "abc"
INSERTION = Pair(EMPTY, "e")
_ALTERNATIONS = [Pair("a", "b"), Pair("a", "c"), Pair("b", "a"), Pair("c", EMPTY), Pair("b", EMPTY), Pair("K", "a")]
_EDGE = None


def random_grammar(seed):
    """Each deep form has finitely many surface forms, and each tag form finitely many deep forms.

    A cycle may be deleted whole, so a surface form can have endless readings. A few grammars have no words.
    """
    rng = random.Random(seed)
    return Grammar(lexicon=random_lexicon(rng), rules=random_rules(rng))


def random_lexicon(rng):
    names = ["Root", "Middle", "Last"]

    def entry(number):
        onward = rng.random() < 0.85
        continuation = rng.choice([*names[number + 1 :], END] if onward else names[: number + 1])
        deep = tuple(rng.choices("aaabbbcccKKz", k=rng.randint(0 if onward and number else 1, 3 - bool(number))))
        tags = (rng.choice(["+A", "+B", "+C"]),) if number else tuple(rng.choices("xyw", k=rng.randint(1, 2)))
        return Entry(tags, deep, continuation, rng.choice([0.0, 0.0, 0.5, 1.25]), Position("random.lexc", number + 1))

    classes = {name: [entry(number) for _ in range(rng.randint(2, 3))] for number, name in enumerate(names)}
    classes["Last"].append(Entry((), (), END))
    return Lexicon(classes)


def random_rules(rng):
    changes = rng.sample(_ALTERNATIONS, rng.randint(2, 4))
    pairs = [*(Pair(letter, letter) for letter in LETTERS), Pair("K", "c"), *changes, Pair(OTHER, OTHER)]

    def one(pair):
        return PairSet(frozenset([pair.deep]), frozenset([pair.surface]))

    def letters():
        return frozenset(rng.sample(LETTERS, rng.randint(1, 2)))

    def term(depth):
        kind = rng.random()
        if kind < 0.65 or not depth:
            choices = [one(rng.choice(pairs[:-1])), PairSet(letters(), None), PairSet(None, letters()), ANY_PAIR]
            return rng.choices([*choices, Boundary()], [4, 4, 4, 1, 2])[0]
        if kind < 0.75:
            return Repeat(term(depth - 1), *rng.choice([(0, None), (1, None), (0, 1)]))
        if kind < 0.82:
            return Operation(Operator.OTHER_PAIR, (term(0),))
        operator = rng.choice([Operator.UNION, Operator.CONCATENATE, Operator.CONCATENATE, Operator.SUBTRACT])
        return Operation(operator, (term(depth - 1), term(depth - 1)))

    def contexts(count):
        return tuple(Context(*(term(2) if rng.random() < 0.65 else NOTHING for _ in "LR")) for _ in range(count))

    rules = []

    def add(centre, arrow, *where):
        number = len(rules) + 1
        rules.append(Rule(f"rule {number}", centre, arrow, where[0], Position("random.twolc", number), *where[1:]))

    for _ in range(rng.randint(1, 3)):
        centre = Operation(Operator.UNION, tuple(map(one, rng.sample(changes, rng.choice([1, 1, 1, 2])))))
        add(centre, rng.choice(list(Arrow)), contexts(rng.randint(1, 2)), contexts(rng.random() < 0.2))
    if rng.random() < 0.4:
        # A deep letter on its left keeps the insertion from repeating.
        pairs.append(INSERTION)
        right = rng.choice([PairSet(letters(), None), Boundary()])
        add(one(INSERTION), rng.choice([Arrow.RESTRICT, Arrow.BOTH]), (Context(PairSet(letters(), None), right),))
    return RuleSet(pairs, rules)


def paths(lexicon, longest):
    """(tag symbols, deep symbols, weight) for each path with at most `longest` deep symbols."""
    stack = [(lexicon.root, (), (), 0.0)]
    while stack:
        name, tags, deep, weight = stack.pop()
        if name == END:
            yield tags, deep, weight
        for entry in lexicon.classes.get(name, ()):
            if len(deep + entry.deep) <= longest:
                stack.append((entry.continuation, tags + entry.tags, deep + entry.deep, weight + entry.weight))


def realizations(rules, deep):
    """The surface forms of a deep form, by trying every pairing with at most one insertion at each gap."""
    gap = [(), *((pair,) for pair in rules.pairs if pair.deep == EMPTY)]
    choices = [gap]
    for symbol in deep:
        choices += [[(pair,) for pair in rules.pairs if pair.deep == symbol] or [(Pair(symbol, symbol),)], gap]
    strings = (sum(choice, ()) for choice in product(*choices))
    return {"".join(pair.surface for pair in string) for string in strings if obeys(rules, string)}


def obeys(rules, string):
    """Whether a pair string is well formed, by the definitions of the four arrows and no automaton."""
    word = (_EDGE, *string, _EDGE)

    @cache
    def ends(expression, start):
        match expression:
            case PairSet():
                return {start + 1} if start < len(word) and word[start] and expression.matches(word[start]) else set()
            case Boundary():
                return {start + 1} if word[start : start + 1] == (_EDGE,) else set()
            case Repeat(operand, least, most):
                found, reached = set(), {start}
                for times in range((len(word) + least if most is None else most) + 1):
                    found |= reached if times >= least else set()
                    reached = {end for place in reached for end in ends(operand, place)}
                return found
            case Operation(Operator.UNION, operands):
                return {end for operand in operands for end in ends(operand, start)}
            case Operation(Operator.SUBTRACT, (kept, dropped)):
                return ends(kept, start) - ends(dropped, start)
            case Operation(Operator.OTHER_PAIR, (operand,)):
                return {start + 1} - ends(operand, start) if start < len(word) else set()
            case Operation(Operator.CONCATENATE, operands):
                reached = {start}
                for operand in operands:
                    reached = {end for place in reached for end in ends(operand, place)}
                return reached
        raise NotImplementedError(expression)

    def within(contexts, start, end):
        return any(
            ends(right, end) and any(start in ends(left, i) for i in range(start + 1)) for left, right in contexts
        )

    def applies(rule, start, end):
        return within(rule.contexts, start, end) and not within(rule.exceptions, start, end)

    def centre(rule):
        sets = rule.centre.operands if isinstance(rule.centre, Operation) else [rule.centre]
        return [pair for pair in rules.pairs if any(pairs.matches(pair) for pairs in sets)]

    for place, pair in enumerate(string, 1):
        permissions = [
            applies(rule, place, place + 1)
            for rule in rules.rules
            if rule.arrow in (Arrow.RESTRICT, Arrow.BOTH) and pair in centre(rule)
        ]
        if permissions and not (all if rules.conjunctive else any)(permissions):
            return False
    for rule in rules.rules:
        pairs = centre(rule)
        coerced = {pair.deep for pair in pairs} if rule.arrow in (Arrow.COERCE, Arrow.BOTH) else set()
        for place, pair in enumerate(string, 1):
            wrong = pair in pairs if rule.arrow is Arrow.FORBID else pair.deep in coerced and pair not in pairs
            if wrong and applies(rule, place, place + 1):
                return False
        if EMPTY in coerced and any(applies(rule, gap, gap) for gap in range(1, len(word))):
            return False
    return True
