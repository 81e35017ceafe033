import json
from functools import cache
from importlib.resources import files

import pytest

from spacy_twolevel.compiler.build import full_lexicon
from spacy_twolevel.grammar.lexicon import END
from spacy_twolevel.grammar.readers.sources import locate
from spacy_twolevel.runtime.categories import TagMap, parse_features


def tag_sets(lexicon, settings):
    """Every set of tags that the last part of a word can have, and more: no rule has had its say."""
    mapped = {tag for row in settings.tag_map for tag in row.tags}
    restarts = {*settings.compound_boundaries, *settings.derivations}

    @cache
    def tags_of(symbols):
        start = max([at for at, symbol in enumerate(symbols) if symbol in restarts], default=0)
        return restarts.isdisjoint(symbols), frozenset(mapped.intersection(symbols[start:]))

    steps = {
        name: {
            (*tags_of(tuple(s for s in entry.tags if len(s) > 1 or s in restarts)), entry.continuation)
            for entry in entries
        }
        for name, entries in lexicon.classes.items()
    }
    seen = {(lexicon.root, frozenset())}
    pending = list(seen)
    for name, tags in pending:
        for goes_on, more, following in steps.get(name, ()):
            if (state := (following, tags | more if goes_on else more)) not in seen:
                seen.add(state)
                pending.append(state)
    return {tags for name, tags in seen if name == END}


def test_every_feature_of_every_reading_is_one_that_the_validator_allows():
    validator = files(pytest.importorskip("udtools"))
    allowed = json.loads((validator / "data" / "feats.json").read_text(encoding="utf-8"))["features"]["fi"]
    grammar = locate(["fi"]).read()
    tag_map, rows = TagMap(grammar.settings, withholds=True), grammar.settings.tag_map
    categories, tried = set(), set()
    for numbers in {tuple(tag_map.rows_for(tags)) for tags in tag_sets(full_lexicon(grammar), grammar.settings)}:
        categories.add(plain := tag_map.category(list(numbers), ""))
        # What a lemma's ending adds is the same in every cell, so once for each part of speech is enough.
        for number in numbers:
            if rows[number].endings and (plain.pos, number) not in tried:
                tried.add((plain.pos, number))
                categories.add(tag_map.category(list(numbers), rows[number].endings[0]))
    given = {
        (pos, name, value)
        for pos, feats in categories
        for name, values in parse_features(feats).items()
        for value in values.split(",")
    }
    assert len(categories) > 10_000
    assert sorted(label for label in given if not allowed[label[1]]["byupos"].get(label[0], {}).get(label[2])) == []


@pytest.mark.parametrize(
    ("lemma", "pos", "feats", "form", "withheld"),
    [
        ("Helsinki", "PROPN", "Case=Abe", "Helsingittä", "Case"),
        ("kaatua", "VERB", "InfForm=5|Number[psor]=Sing|Person[psor]=1", "kaatumaisillani", "InfForm"),
    ],
)
def test_a_withheld_feature_can_still_be_generated(fi, lemma, pos, feats, form, withheld):
    assert fi.inflect(lemma, pos, feats) == [form]
    assert withheld not in fi.analyze(form)[0].feats
