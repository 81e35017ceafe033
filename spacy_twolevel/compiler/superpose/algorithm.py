# cython: boundscheck=False, wraparound=False
"""SUPERPOSE: the double complement of a context restriction, computed directly.

The paper's figure 2 runs three copies of G, the deterministic automaton of C ∪ P⋄₂. Copy 1 reads the string with no
diamond. Before a centre symbol it must be able to take a diamond (copy 2) and then the symbol. That path is a promise
(copy 3), which must live on to a final state. No complement is formed, so the alphabet need not be known.

Here G is determinized on demand: each of its states is a set of states of the restriction's automata.
"""

from collections.abc import Sequence

import cython

from spacy_twolevel import limits
from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.graph import Graph
from spacy_twolevel.automata.interner import Interner
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.automata.vector import IntVector
from spacy_twolevel.compiler.superpose import underlined
from spacy_twolevel.compiler.superpose.restriction import RestrictionParts

_DIAMOND = cython.declare(cython.int, underlined.DIAMOND)
_ANY = cython.declare(cython.int, underlined.ANY)

# What is true of a state of G, as bits. A state that is always so stays so whatever symbols follow.
_ACCEPTS = cython.declare(cython.int, 1)
_PROHIBITS = cython.declare(cython.int, 2)  # The paper's arc on ⋄₂.
_ALWAYS_ACCEPTS = cython.declare(cython.int, 4)
_ALWAYS_PROHIBITS = cython.declare(cython.int, 8)  # The paper's set B.


def superpose(restriction: RestrictionParts) -> Automaton:
    """The restriction's language, deterministic but neither trim nor minimal. `ANY` is each symbol that it names."""
    superposition: _Superposition = _Superposition(restriction, ())
    result: Graph = Graph()
    most_size: cython.longlong = limits.most_grown_arcs(superposition.contexts.graph.labels.size)
    index: cython.int
    while result.finals.size < superposition.states.count:
        state: cython.int = result.finals.size
        superposition.list_candidates(state)
        for index in range(superposition.candidates.size):
            symbol: cython.int = superposition.candidates.data[index]
            target: cython.int = superposition.step(state, symbol)
            if target >= 0:
                result.add_arc(symbol, target)
        result.end_state(superposition.accepts(state))
        superposition.check_size(result, most_size)
    return result.automaton()


def superpose_within(universe: Automaton, symbols: Sequence[int], restriction: RestrictionParts) -> Automaton:
    """The paths of `universe` that obey the restriction, which reads each label `n` as `symbols[n]`, or skips it if 0.

    This is the paper's superposing composition: only as much of the grammar is built as the universe reaches.
    """
    superposition: _Superposition = _Superposition(restriction, symbols)
    graph: Graph = Graph(universe)
    symbol_of: IntVector = IntVector(symbols)
    states: Interner = Interner()
    steps: Interner = Interner()
    outcomes: IntVector = IntVector()
    result: Graph = Graph()
    most_size: cython.longlong = limits.most_grown_arcs(universe.arc_count + superposition.contexts.graph.labels.size)
    arc: cython.int
    states.add_pair(0, 0)
    while result.finals.size < states.count:
        place: cython.int = states.items.data[2 * result.finals.size]
        state: cython.int = states.items.data[2 * result.finals.size + 1]
        for arc in range(graph.offsets.data[place], graph.offsets.data[place + 1]):
            symbol: cython.int = symbol_of.data[graph.labels.data[arc]]
            target: cython.int = state
            if symbol:
                step: cython.int = steps.add_pair(state, symbol)
                if step == outcomes.size:
                    outcomes.push(superposition.step(state, symbol))
                target = outcomes.data[step]
            if target >= 0:
                result.add_arc(graph.labels.data[arc], states.add_pair(graph.targets.data[arc], target))
        result.end_state(graph.finals.data[place] and superposition.accepts(state))
        superposition.check_size(result, most_size)
    return result.automaton()


@cython.final
@cython.cclass
class _Contexts:
    """G. Its states are numbered as they are reached, and -1 is the dead one."""

    graph: Graph
    alphabet: IntVector
    member_traits: IntVector
    subsets: Interner
    traits: IntVector
    members: IntVector

    def __init__(self, restriction: RestrictionParts, symbols: Sequence[int]) -> None:
        # Minimizing takes ANY for one more symbol, so it leaves two arcs to follow at most, and sorts them.
        parts = [minimize(part) for part in (*restriction.contexts, *restriction.prohibited)]
        automaton, starts = underlined.side_by_side(parts)
        self.graph = Graph(automaton)
        alphabet = {*automaton.labels, *symbols, *restriction.centres}
        self.alphabet = IntVector(sorted(symbol for symbol in alphabet if symbol > _ANY))
        self.member_traits, self.traits = IntVector(), IntVector()
        first_prohibiting: cython.int = [*starts, automaton.state_count][len(restriction.contexts)]
        state: cython.int
        for state in range(self.graph.finals.size):
            traits: cython.int = 0
            if self.graph.finals.data[state]:
                traits = _ACCEPTS | _ALWAYS_ACCEPTS * self.loops_on_all(state)
            self.member_traits.push(traits if state < first_prohibiting else traits * _PROHIBITS)
        self.subsets = Interner()
        self.members = IntVector(starts)
        self.number_members()

    @cython.cfunc
    def loops_on_all(self, state: cython.int) -> cython.bint:
        loops: cython.int = 0
        arc: cython.int
        for arc in range(self.graph.offsets.data[state], self.graph.offsets.data[state + 1]):
            if self.graph.targets.data[arc] == state and self.graph.labels.data[arc] != _DIAMOND:
                loops += self.alphabet.size if self.graph.labels.data[arc] == _ANY else 1
        return loops >= self.alphabet.size

    @cython.cfunc
    @cython.exceptval(-2)
    def step(self, subset: cython.int, label: cython.int) -> cython.int:
        index: cython.int
        self.members.size = 0
        for index in range(self.subsets.starts.data[subset], self.subsets.starts.data[subset + 1]):
            self.follow(self.subsets.items.data[index], label)
            if label != _DIAMOND:
                self.follow(self.subsets.items.data[index], _ANY)
        return self.number_members() if self.members.size else -1

    @cython.cfunc
    def follow(self, state: cython.int, label: cython.int) -> cython.int:
        low: cython.int = self.graph.offsets.data[state]
        high: cython.int = self.graph.offsets.data[state + 1]
        while low < high:
            middle: cython.int = low + (high - low) // 2
            if self.graph.labels.data[middle] == label:
                return self.members.push(self.graph.targets.data[middle])
            if self.graph.labels.data[middle] < label:
                low = middle + 1
            else:
                high = middle
        return 0

    @cython.cfunc
    def number_members(self) -> cython.int:
        _sort_distinct(self.members)
        subset: cython.int = self.subsets.add(self.members)
        index: cython.int
        if subset == self.traits.size:
            traits: cython.int = 0
            for index in range(self.members.size):
                traits |= self.member_traits.data[self.members.data[index]]
            self.traits.push(traits)
        return subset

    @cython.cfunc
    def list_symbols(self, subset: cython.int, symbols: IntVector) -> cython.int:
        """Append the symbols that the state has arcs for."""
        index: cython.int
        arc: cython.int
        for index in range(self.subsets.starts.data[subset], self.subsets.starts.data[subset + 1]):
            state: cython.int = self.subsets.items.data[index]
            for arc in range(self.graph.offsets.data[state], self.graph.offsets.data[state + 1]):
                if self.graph.labels.data[arc] == _ANY:
                    symbols.copy(self.alphabet, 0, self.alphabet.size)
                elif self.graph.labels.data[arc] != _DIAMOND:
                    symbols.push(self.graph.labels.data[arc])
        return 0


@cython.final
@cython.cclass
class _Superposition:
    """The result. A state is copy 1's state of G, then the promises that are still open, in order."""

    contexts: _Contexts
    is_centre: IntVector
    all_are_centres: cython.bint
    states: Interner
    candidates: IntVector
    promises: IntVector
    following: IntVector

    def __init__(self, restriction: RestrictionParts, symbols: Sequence[int]) -> None:
        self.contexts = _Contexts(restriction, symbols)
        alphabet = self.contexts.alphabet.as_array()
        self.is_centre = IntVector(symbol in restriction.centres for symbol in range(max(alphabet, default=0) + 1))
        self.all_are_centres = restriction.centres.issuperset(alphabet)
        self.candidates, self.promises, self.following = IntVector(), IntVector(), IntVector([0])
        self.states = Interner()
        self.states.add(self.following)

    @cython.cfunc
    def accepts(self, state: cython.int) -> cython.bint:
        index: cython.int
        for index in range(self.states.starts.data[state], self.states.starts.data[state + 1]):
            if self.contexts.traits.data[self.states.items.data[index]] & (_ACCEPTS | _PROHIBITS) != _ACCEPTS:
                return False
        return True

    @cython.cfunc
    def check_size(self, result: Graph, most_size: cython.longlong) -> cython.int:
        """With many contexts, the sets of their states take more room than the arcs."""
        if result.labels.size + self.contexts.subsets.items.size // 8 + self.states.items.size // 8 > most_size:
            raise limits.GROWTH.exceeded("the superposition")
        return 0

    @cython.cfunc
    def list_candidates(self, state: cython.int) -> cython.int:
        """The symbols worth trying. Where each needs a diamond, they are few however large the alphabet is."""
        subset: cython.int = self.states.items.data[self.states.starts.data[state]]
        if self.all_are_centres:
            subset = self.contexts.step(subset, _DIAMOND)
        self.candidates.size = 0
        if subset >= 0:
            self.contexts.list_symbols(subset, self.candidates)
        return _sort_distinct(self.candidates)

    @cython.cfunc
    @cython.exceptval(-2)
    def step(self, state: cython.int, symbol: cython.int) -> cython.int:
        """The state after a symbol, or -1."""
        first: cython.int = self.states.starts.data[state]
        plain: cython.int = self.contexts.step(self.states.items.data[first], symbol)
        if plain < 0 or self.contexts.traits.data[plain] & _ALWAYS_PROHIBITS:
            return -1
        self.promises.size = 0
        if self.is_centre.data[symbol]:
            marked: cython.int = self.contexts.step(self.states.items.data[first], _DIAMOND)
            if marked < 0 or not self.keep_promise(marked, symbol):
                return -1
        index: cython.int
        for index in range(first + 1, self.states.starts.data[state + 1]):
            if not self.keep_promise(self.states.items.data[index], symbol):
                return -1
        _sort_distinct(self.promises)
        self.following.size = 0
        self.following.push(plain)
        self.following.copy(self.promises, 0, self.promises.size)
        return self.states.add(self.following)

    @cython.cfunc
    def keep_promise(self, promise: cython.int, symbol: cython.int) -> cython.bint:
        """Whether the promise outlives the symbol. One that can no longer fail is forgotten."""
        subset: cython.int = self.contexts.step(promise, symbol)
        if subset >= 0 and not self.contexts.traits.data[subset] & _ALWAYS_ACCEPTS:
            self.promises.push(subset)
        return subset >= 0


@cython.cfunc
def _sort_distinct(values: IntVector) -> cython.int:
    values.sort()
    kept: cython.int = 0
    index: cython.int
    for index in range(values.size):
        if not kept or values.data[index] != values.data[kept - 1]:
            values.data[kept] = values.data[index]
            kept += 1
    values.size = kept
    return 0
