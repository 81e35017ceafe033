"""The state machine operations of section 5.4, on `pyfoma.FST`.

A same-length transducer is an acceptor whose letters are pairs (section 3.5), and here a letter is a label of pyfoma's.
Unless it says otherwise, every result is trim, deterministic and minimal. Machines declare no alphabet, so that
pyfoma takes no symbol for its wildcard.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from functools import reduce

from pyfoma import FST, State

from spacy_twolevel import limits

Letter = tuple[str, ...]
EPSILON: Letter = ("",)

_STEPS = 20  # How many arcs may be followed for each arc that may be built.


class TooManyArcs(Exception):
    """A machine outgrew `limits.PYFOMA_ARCS`. The caller knows what to blame."""


def machine(start: Hashable, arcs: Iterable[tuple[Hashable, Letter, Hashable]], finals: Iterable[Hashable]) -> FST:
    """A machine from its (source, letter, target) arcs, with any values for states. It is left as it is given."""
    fst, spend = FST(), arc_budget()
    states: dict[Hashable, State] = defaultdict(State, {start: fst.initialstate})
    for source, letter, target in arcs:
        spend(1)
        states[source].add_transition(states[target], letter)
    for final in finals:
        states[final].finalweight = 0.0
        fst.finalstates.add(states[final])
    fst.states = set(states.values())
    return fst


def arcs_of(fst: FST) -> list[tuple[State, Letter, State]]:
    return [(state, letter, arc.targetstate) for state in fst.states for letter, arc in state.all_transitions()]


def letters_of(fst: FST) -> set[Letter]:
    return {letter for state in fst.states for letter in state.transitions}


def one_of(letters: Iterable[Letter]) -> FST:
    return minimal(machine(0, ((0, letter, 1) for letter in letters), [1]))


def any_string(letters: Iterable[Letter]) -> FST:
    return machine(0, ((0, letter, 0) for letter in letters), [0])


def is_empty(fst: FST) -> bool:
    return not fst.finalstates


def overlap(*parts: FST) -> bool:
    """Whether the intersection has a string. It stops at the first, and builds nothing."""
    queue, follow = [tuple(part.initialstate for part in parts)], arc_budget(_STEPS)
    reached = set(queue)
    for states in queue:
        if all(state in part.finalstates for state, part in zip(states, parts, strict=True)):
            return True
        for letter in set(states[0].transitions).intersection(*(state.transitions for state in states[1:])):
            follow(1)
            targets = tuple([arc.targetstate for state in states for arc in state.transitions[letter]])
            if targets not in reached:
                reached.add(targets)
                queue.append(targets)
    return False


def concatenate(*parts: FST) -> FST:
    return _combine(FST.concatenate, parts) if parts else FST(EPSILON)


def union(*parts: FST) -> FST:
    return _combine(FST.union, parts) if parts else FST()


def star(fst: FST) -> FST:
    return minimal(fst.kleene_star())


def intersect(*parts: FST) -> FST:
    return reduce(lambda first, second: _product(first, second, all, lambda ours, theirs: ours & theirs), parts)


def subtract(first: FST, second: FST) -> FST:
    return _product(first, second, lambda finals: finals[0] and not finals[1], lambda ours, _: ours)


def substitute(fst: FST, choices: Callable[[Letter], Iterable[Letter]]) -> FST:
    """Each letter replaced by any one of its choices."""
    chosen = {letter: set(choices(letter)) for letter in letters_of(fst)}
    arcs = ((source, new, target) for source, letter, target in arcs_of(fst) for new in chosen[letter])
    return minimal(machine(fst.initialstate, arcs, fst.finalstates))


def ignore(fst: FST, noise: FST) -> FST:
    """The strings of `fst` with strings of `noise` anywhere: each state gets a copy of `noise` as a loop."""
    arcs: list[tuple[Hashable, Letter, Hashable]] = [*arcs_of(fst)]
    loop = arcs_of(noise)
    arc_budget()(len(fst) * len(loop))
    for state in fst.states if loop else ():
        arcs += [(state, EPSILON, (state, noise.initialstate))]
        arcs += [((state, source), letter, (state, target)) for source, letter, target in loop]
        arcs += [((state, final), EPSILON, state) for final in noise.finalstates]
    return minimal(machine(fst.initialstate, arcs, fst.finalstates))


def compose(first: FST, second: FST) -> FST:
    """pyfoma's composition joins the last tape of `first` to the first of `second`. The result is only trim."""
    build = arc_budget()

    class Counted(float):
        """pyfoma adds two weights for each arc that it builds, and offers no other place to stop it."""

        def __radd__(self, other: float) -> float:
            build(1)
            return other + float(self)

    return _trim(first.compose(second.copy_mod(modweight=lambda _, weight: Counted(weight))))


def minimal(fst: FST) -> FST:
    if any(not any(letter) for letter in letters_of(fst)):
        fst = fst.epsilon_remove()
    follow, build = arc_budget(_STEPS), arc_budget()

    # pyfoma calls the first for each arc that it follows, and the second for each arc and final state that it builds.
    def member(state: State, _: float) -> tuple[State, float]:
        follow(1)
        return state, 0.0

    def weight(_: object) -> float:
        build(1)
        return 0.0

    return _trim(fst.determinize(member, weight)).minimize()


def _product(first: FST, second: FST, is_final: Callable[..., bool], letters: Callable[..., object]) -> FST:
    build = arc_budget()

    def weight(*_: float) -> float:
        build(1)
        return 0.0

    return _trim(first.product(second, finalf=is_final, oplus=weight, pathfollow=letters)).minimize()


def _combine(operation: Callable[[FST, FST], FST], parts: tuple[FST, ...]) -> FST:
    """Half by half, since pyfoma copies both operands."""
    if len(parts) == 1:
        return parts[0]
    middle = len(parts) // 2
    return minimal(operation(_combine(operation, parts[:middle]), _combine(operation, parts[middle:])))


def _trim(fst: FST) -> FST:
    """Drop the states that lead to no final state, in place. `FST.trim` takes time in the square of the states."""
    sources = defaultdict(list)
    for state in fst.states:
        state.name = None  # A product names its states after those of its operands, and the names would pile up.
        for target in state.all_targets():
            sources[target].append(state)
    alive, queue = set(fst.finalstates), list(fst.finalstates)
    for state in queue:
        queue += [source for source in sources[state] if source not in alive]
        alive.update(sources[state])
    dead = fst.states - alive
    fst.states = alive | {fst.initialstate}
    for state in {source for target in dead for source in sources[target]} & fst.states:
        state.remove_transitions_to_targets(dead)
    return fst


def arc_budget(times: int = 1) -> Callable[[int], None]:
    """A function to report arcs to, which raises `TooManyArcs` once they add up to more than the limit."""
    left = times * limits.PYFOMA_ARCS.value

    def spend(arcs: int) -> None:
        nonlocal left
        left -= arcs
        if left < 0:
            raise TooManyArcs

    return spend
