"""Against the real Hunspell, on random dictionaries and on Debian's."""

import random
from itertools import product

import pytest

from spacy_twolevel.grammar.readers.hunspell.reader import read_hunspell
from spacy_twolevel.morphology.engine import Engine

WORDS = ["".join(letters) for length in range(1, 8) for letters in product("abc", repeat=length)]


def random_dictionary(rng, compounds):
    def letters(least, most):
        return "".join(rng.choices("abc", k=rng.randint(least, most)))

    def flags(choices, chance):
        chosen = "".join(flag for flag in choices if rng.random() < chance)
        return f"/{chosen}" if chosen else ""

    aff = ["NEEDAFFIX N", "CIRCUMFIX X", "ONLYINCOMPOUND O", *["FULLSTRIP"] * (rng.random() < 0.3)]
    if compounds:
        aff += ["COMPOUNDFLAG C", "COMPOUNDPERMITFLAG W", "COMPOUNDBEGIN B", "COMPOUNDEND E", "COMPOUNDMIN 2"]
    for kind, flag in [("PFX", "P"), ("PFX", "Q"), ("SFX", "S"), ("SFX", "T"), ("SFX", "U")]:
        aff.append(f"{kind} {flag} {rng.choice('YYYN')} 2")
        for _ in range(2):
            strip = letters(0, 2) if rng.random() < (0.5 if kind == "SFX" else 0.3) else ""
            context = "".join(rng.choices(["a", "[ab]", "[^a]", "[abc]"], k=rng.randint(0, 2)))
            condition = (context + strip if kind == "SFX" else strip + context) or "."
            following = flags("NXWWS" if kind == "PFX" else "NXOWW" + "PQSTU" * (not compounds), 0.15)
            aff.append(f"{kind} {flag} {strip or 0} {letters(kind == 'PFX', 2) or 0}{following} {condition}")
    stems = {letters(2, 4): flags("PQSTUPQSTUN" + "CCBE" * compounds, 0.25) for _ in range(8)}
    return "\n".join(aff), [word + flags for word, flags in stems.items()]


@pytest.mark.parametrize("seed", range(30))
def test_random_dictionaries_accept_the_same_words(dictionary, peer, seed):
    path = dictionary(*random_dictionary(random.Random(seed), compounds=seed % 3 == 0))
    hunspell, ours = peer.Hunspell(path), Engine.from_grammar(read_hunspell(path))
    accepted = set(filter(hunspell.accepts, WORDS))
    assert accepted
    assert set(filter(ours.analyze, WORDS)) == accepted


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["en_US", "sw_TZ"])
def test_debians_dictionaries(peer, name):
    from benchmarks.hunspell_agreement import compare

    path = peer.dic_path(name)
    if not path.exists():
        pytest.skip(f"needs {path}, which is not installed")
    hunspell = peer.Hunspell(path)
    words = peer.Sampler(path, hunspell, seed=7).sample(20_000)
    differences = compare(Engine.load(path), hunspell, words)
    assert sum(map(len, differences.values())) <= 20, differences
