"""Holds the chooser against brute force. It runs on the uncompiled kernel, whose fields Python can read."""

import itertools
import math
import random
import sys
from array import array
from collections import Counter

from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.tagger.chooser.evidence import Evidence
from spacy_twolevel.tagger.chooser.features import FEATURES
from spacy_twolevel.tagger.chooser.model import Model
from spacy_twolevel.tagger.chooser.training import Trainer
from spacy_twolevel.tagger.options import Options
from spacy_twolevel.tagger.workspace import Workspace

WORDS = ["kuusi", "tuli", "tuli", "nyt", "outo", "kuusi", "palaa", "tuli"]

chance, options = random.Random(0), Options.parse({"relax": False})
model = Model(FEATURES, array("h", [chance.randint(-300, 300) for _ in range(4096)]))
transducers = Engine.load(sys.argv[1]).transducers


def batch_of(workspace):
    batch = workspace.new_batch()
    workspace.tokenizer.take(WORDS, [True] * len(WORDS), batch.tokens, 0)
    return batch


def paths(lattice):
    """Every way through the lattice, as its nodes, with its unnormalized probability."""
    starts = lattice.node_starts.data
    for nodes in itertools.product(*(range(starts[at], starts[at + 1]) for at in range(lattice.size))):
        weight = math.exp(sum(lattice.scores.data[node] for node in nodes) / 1024)
        for at, pair in enumerate(itertools.pairwise(nodes)):
            candidates = [lattice.firsts.data[at + side] + pair[side] - starts[at + side] for side in (0, 1)]
            weight *= lattice.weigh_pair(*(lattice.candidates.side_rows.data[candidate] for candidate in candidates))
        yield nodes, weight


def check_probabilities():
    workspace = Workspace(transducers, model, options)
    batch = batch_of(workspace)
    workspace.chooser.choose(batch)
    lattice, sums = workspace.chooser.lattice, Counter()
    for nodes, weight in paths(lattice):
        sums.update(dict.fromkeys([*nodes, "all"], weight))
    _, firsts, probabilities = batch.undecoded(0)
    assert len(probabilities) == 12
    for token, (first, end) in enumerate(itertools.pairwise(firsts)):
        for rank, probability in enumerate(probabilities[first:end]):
            expected = sums[lattice.node_starts.data[token] + rank] / sums["all"]
            assert math.isclose(probability / sum(probabilities[first:end]), expected, rel_tol=1e-5)


def check_gradient():
    trainer = Trainer(transducers, options, model)
    batch = batch_of(trainer.workspace)
    batch.evidence.update({0: Evidence("", "NOUN", ""), 2: Evidence("", "VERB", ""), 7: Evidence("", "NOUN", "")})
    (instance,) = trainer.instances(batch)
    learner, weights, gradient = trainer._learner, trainer.model.weights, Counter()
    learner.optimizer.add = lambda key, amount, rate: gradient.update({key: amount})
    learner.sampler.teach = lambda: None
    learner.learn(instance, 1.0)

    def log_likelihood(key, change):
        weights[key] += change
        learner.score(instance.words, False)
        found = list(paths(learner.lattice))
        weights[key] -= change
        allowed = sum(weight for nodes, weight in found if all(instance.allowed.data[node] for node in nodes))
        return math.log(allowed / sum(weight for _, weight in found))

    assert sum(abs(gradient) > 0.1 for gradient in gradient.values()) > 50
    for key in [*chance.sample(sorted(gradient), 150), *chance.sample(range(len(weights)), 30)]:
        expected = (log_likelihood(key, 16) - log_likelihood(key, -16)) / (32 / 1024)
        assert abs(gradient[key] - expected) < 0.01, (key, gradient[key], expected)


check_probabilities()
check_gradient()
print("checked")
