"""The shipped model on sentences that it was not trained on. A word in question is written word/lemma/POS."""

import re

import pytest
from spacy.tokens import Doc

IN_CONTEXT = [
    "Pihalla kasvaa suuri kuusi/kuusi/NOUN.",
    "Ostin kuusi/kuusi/NUM omenaa.",
    "Hän tuli/tulla/VERB kotiin.",
    "Takassa paloi iloinen tuli/tuli/NOUN.",
    "Kapeilla teillä/tie/NOUN on liukasta.",
    "Onko teillä/sinä/PRON lapsia?",
    "Hän ei voi/voida/AUX tulla.",
    "En tule/tulla/VERB huomenna.",
    "Kissa nukkuu pöydän alla/alla/ADP.",
]

IN_RAW_TEXT = [
    "Kolari/kolari/NOUN sattui risteyksessä, ja varkaus yöllä.",
    "Varkaus/varkaus/NOUN tapahtui yöllä.",
    "Nyt menee paremmin/hyvin/ADV.",
    "Lahden/lahti/NOUN rannalla kasvaa ruokoa.",
    "Opiskelen Aalto-yliopistossa/Aalto-yliopisto/NOUN.",
    "Tämä liittyy hyväksyntiin/hyväksyntä/NOUN.",
    "Sisä-/sisä/NOUN ja ulkopolitiikka ovat eri asioita.",
    "Se on EU:n/EU/PROPN asia.",
    "Hän syntyi 1990-luvulla/1990-luku/NOUN.",
    "Astuin vaa'an/vaaka/NOUN päälle.",
    "Astuin vaa/vaaka/NOUN|’an päälle.",
    "1/1./ADJ|. Ota omena.",
    "Hän sanoi, ett/että/SCONJ|ei/ei/AUX tule.",
    "Tulen, ell/jos/SCONJ|en/ei/AUX sairastu.",
    "Ota esim./esim./ADV omena.",
    "Hän syntyi 20/20./ADJ|././PUNCT toukokuuta.",
    "Heitä oli 20/20/NUM|././PUNCT Kaikki tulivat.",
]


@pytest.mark.parametrize("marked", IN_CONTEXT + IN_RAW_TEXT)
def test_lemma_and_part_of_speech(finnish, marked):
    mark = re.compile(r"([^ /|]+)/([^ /]+)/([A-Z]+)\|?")
    doc = finnish(mark.sub(r"\1", marked))
    found = {(token.text, token.lemma_, token.pos_) for token in doc}
    assert found >= set(mark.findall(marked)) != set()


def test_a_lone_guess_is_not_certain(finnish):
    known, guessed = finnish("ja xqzwrtissä")
    assert known._.confidence > 0.95 > guessed._.confidence


def test_sentences_are_found_or_taken_as_set(finnish, analysis):
    first, second = "Sitten hän tuli.", "Kuusi kaatui."
    assert analysis(finnish(f"{first} {second}")) == analysis(finnish(first)) + analysis(finnish(second))
    words = ["iloinen", "tuli", "kotiin"]
    parted = finnish(Doc(finnish.vocab, words=words, sent_starts=[True, True, False]))
    assert analysis(parted[1:]) == analysis(finnish("tuli kotiin")) != analysis(finnish(" ".join(words))[1:])
