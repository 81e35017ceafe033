"""Compares our readers and rule compiler with HFST: its results and ours, as automata."""

import subprocess
from collections import defaultdict

from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.grammar.lexicon import END
from spacy_twolevel.grammar.symbols import EMPTY, OTHER

_NAMES = {"@0@": EMPTY, "@_EPSILON_SYMBOL_@": EMPTY, "@_UNKNOWN_SYMBOL_@": OTHER, "@_SPACE_@": " "}
_BOUNDARY = ("@#@", EMPTY)


def run_hfst(program, source, *options):
    """What the program makes of a source file, as AT&T text; None if it refuses the file or does not end."""
    output = source.with_suffix(".hfst")
    output.unlink(missing_ok=True)
    try:
        subprocess.run([program, "-q", *options, source, "-o", output], capture_output=True, timeout=10, check=True)
    except subprocess.SubprocessError:
        return None
    return subprocess.run(["hfst-fst2txt", output], capture_output=True, encoding="utf-8", timeout=60).stdout or None


def read_networks(att):
    """For each network, its arcs by state as (pair, weight, target), and its final weights."""
    networks = []
    for text in att.split("--\n"):
        arcs, finals = defaultdict(list), {}
        for fields in (line.split("\t") for line in text.splitlines() if line):
            if len(fields) < 4:
                finals[int(fields[0])] = float(fields[-1]) if len(fields) > 1 else 0.0
            else:
                pair = tuple(_NAMES.get(symbol, symbol) for symbol in fields[2:4])
                arcs[int(fields[0])].append((pair, float(fields[4]) if len(fields) > 4 else 0.0, int(fields[1])))
        networks.append((arcs, finals))
    return networks


def canonical(start, arcs, is_final):
    """A value that is equal for equal languages. `arcs(state)` gives (pair, target); the empty pair is ε."""
    numbers, queue, rows = {start: 0}, [start], []
    for state in queue:
        rows.append(list(arcs(state)))
        for _, target in rows[-1]:
            if numbers.setdefault(target, len(queue)) == len(queue):
                queue.append(target)
    pairs = sorted({(EMPTY, EMPTY)} | {tuple(pair) for row in rows for pair, _ in row})
    labels = {pair: label for label, pair in enumerate(pairs)}
    states = [
        (is_final(state), [(labels[pair], numbers[target]) for pair, target in row])
        for state, row in zip(queue, rows, strict=True)
    ]
    minimal = minimize(Automaton.from_states(states))
    return [
        (bool(minimal.finals[state]), [(pairs[label], target) for label, target in minimal.arcs(state)])
        for state in range(minimal.state_count)
    ]


def _intersection(tables, start, is_final):
    def arcs(states):
        rows = [table.get(state, {}) for table, state in zip(tables, states, strict=True)]
        shared = [pair for pair in rows[0] if pair != _BOUNDARY and all(pair in row for row in rows)]
        return [(pair, tuple(row[pair] for row in rows)) for pair in shared]

    return canonical(start, arcs, is_final)


def language_of_att_rules(att):
    """The pair strings that all of hfst-twolc's automata accept between two word boundaries."""
    networks = read_networks(att)
    tables = [{state: {pair: to for pair, _, to in row} for state, row in arcs.items()} for arcs, _ in networks]

    def across_boundary(states):
        return tuple(table.get(state, {}).get(_BOUNDARY) for table, state in zip(tables, states, strict=True))

    def is_final(states):
        return all(state in finals for state, (_, finals) in zip(across_boundary(states), networks, strict=True))

    return _intersection(tables, across_boundary([0] * len(tables)), is_final)


def language_of_rules(compiled):
    automata = [rule.automaton for rule in compiled.automata]
    tables = [
        {state: {compiled.pairs[label]: to for label, to in rule.arcs(state)} for state in range(rule.state_count)}
        for rule in automata
    ]

    def is_final(states):
        return all(rule.finals[state] for rule, state in zip(automata, states, strict=True))

    return _intersection(tables, (0,) * len(tables), is_final)


def accepts(language, pairs):
    state = 0
    for pair in pairs:
        state = dict(language[state][1]).get(pair)
        if state is None:
            return False
    return language[state][0]


def network_of_lexicon(lexicon):
    """A lexicon with no expressions, in the shape that `read_networks` gives."""
    arcs = defaultdict(list, {0: [((EMPTY, EMPTY), 0.0, lexicon.root)]})
    for name, entries in lexicon.classes.items():
        for number, entry in enumerate(entries):
            state = name
            for place in range(max(len(entry.tags), len(entry.deep))):
                pair = tuple("".join(side[place : place + 1]) for side in (entry.tags, entry.deep))
                arcs[state].append((pair, 0.0, state := (name, number, place)))
            arcs[state].append(((EMPTY, EMPTY), entry.weight, entry.continuation))
    return arcs, {END: 0.0}


def short_paths(network, longest):
    """The lightest weight of each (tag symbols, deep symbols) that has at most `longest` symbols on each side."""
    arcs, finals = network
    best, queue, found = {(0, (), ()): 0.0}, [(0, (), ())], {}
    for key in queue:
        state, tags, deep = key
        if state in finals:
            found[tags, deep] = min(found.get((tags, deep), float("inf")), round(best[key] + finals[state], 3))
        for (tag, symbol), weight, target in arcs[state]:
            after = (target, tags + (tag,) * bool(tag), deep + (symbol,) * bool(symbol))
            if max(map(len, after[1:])) <= longest and best[key] + weight < best.get(after, float("inf")) - 1e-4:
                best[after] = best[key] + weight
                queue.append(after)
    return found
