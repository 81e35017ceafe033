import random
from itertools import product

import pytest

from spacy_twolevel import LimitError
from spacy_twolevel.automata.automaton import Automaton
from spacy_twolevel.automata.minimize import minimize


def random_automaton(rng):
    count = rng.randint(1, 6)
    return Automaton.from_states(
        (rng.random() < 0.3, [(rng.randint(0, 2), rng.randrange(count)) for _ in range(rng.randint(0, 4))])
        for _ in range(count)
    )


def accepts(automaton, word, start=0):
    seen, pending = set(), [(start, 0)]
    while pending:
        state, place = here = pending.pop()
        if here not in seen:
            seen.add(here)
            for label, target in automaton.arcs(state):
                if not label or word[place : place + 1] == (label,):
                    pending.append((target, place + bool(label)))
    return any(automaton.finals[state] and place == len(word) for state, place in seen)


@pytest.mark.parametrize("seed", range(10))
def test_the_language_stays_and_no_two_states_are_alike(seed):
    rng = random.Random(seed)
    for _ in range(10):
        automaton = random_automaton(rng)
        minimal = minimize(automaton)
        words = [word for length in range(8) for word in product((1, 2), repeat=length)]
        futures = [tuple(accepts(minimal, word, state) for word in words) for state in range(minimal.state_count)]
        assert futures[0] == tuple(accepts(automaton, word) for word in words)
        assert len(set(futures)) == len(futures)
        assert minimize(minimal) == minimal


def test_an_explosion_of_states_is_refused_by_the_name_of_its_setting(monkeypatch):
    monkeypatch.setenv("TWOLEVEL_MAX_STATES", "1000")
    twentieth_from_the_end = [(False, [(1, 0), (2, 0), (1, 1)])]
    twentieth_from_the_end += [(False, [(1, state + 1), (2, state + 1)]) for state in range(1, 20)]
    with pytest.raises(LimitError, match="TWOLEVEL_MAX_STATES"):
        minimize(Automaton.from_states([*twentieth_from_the_end, (True, [])]))
