import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from small_grammar import write_grammar

from spacy_twolevel import Morphology, TwolevelError, TwolevelWarning
from spacy_twolevel.runtime.categories import parse_features

CASES = ["Nom", "Gen", "Par", "Ess", "Tra", "Ine", "Ela", "Ill", "Ade", "Abl", "All", "Abe"]
NOMINAL_CELLS = [f"Case={case}|Number={number}" for case in CASES for number in ("Sing", "Plur")]
VERB_CELLS = [
    f"{mood}|Number={number}|Person={person}"
    for mood in ("Mood=Ind|Tense=Pres", "Mood=Ind|Tense=Past", "Mood=Cnd")
    for number in ("Sing", "Plur")
    for person in "123"
]


def rows(text):
    return [line.split() for line in text.strip().splitlines()]


@pytest.mark.parametrize(
    ("lemma", "pos", "feats", "form"),
    rows("""
    zorkki NOUN Case=Gen zorkin
    zorkata VERB Number=Sing|Person=1|Tense=Past zorkkasin
    blorgahtava ADJ Case=Ine|Degree=Cmp blorgahtavammassa
    Zorkington PROPN Case=Ine Zorkingtonissa
    Zorkkimäki PROPN Case=Gen Zorkkimäen
    Margaux PROPN Case=Ine Margaux'ssa
    blorg-käsi NOUN Case=Gen blorg-käden
    viikon#loppu NOUN Case=Ade viikonlopulla
    XQU PROPN Case=Ill XQU:hun
    XQL PROPN Case=Ill XQL:ään
    XQÄ PROPN Case=Ill XQÄ:hän
    XQZ PROPN Case=Ine XQZ:ssa
    xqk NOUN Case=Par xqk:ta
    5. ADJ Case=Ine 5:nnessä
    me PRON Case=Ine meissä
    suurempi ADJ Case=Ine suuremmassa
    """),
)
def test_a_new_word_is_inflected_only_when_guessing(fi, lemma, pos, feats, form):
    assert fi.inflect(lemma, pos, feats, guess=True)[0] == form
    assert fi.inflect(lemma, pos, feats) == []


@pytest.mark.parametrize(
    ("figure", "case", "form"),
    rows("5 Ill 5:een\n1000 Ine 1000:ssa\n20 Ine 20:ssä\n100 Par 100:aa\n13 Ine 13:ssa\n2000000 Ill 2000000:aan"),
)
def test_a_figure_takes_the_ending_of_the_spoken_word(fi, figure, case, form):
    assert fi.inflect(figure, "NUM", f"Case={case}") == [form]


@pytest.mark.parametrize(
    ("lemma", "pos", "feats", "form"),
    rows("""
    perustuslaki NOUN Case=Gen perustuslain
    kurkkulaki NOUN Case=Ine|Number=Plur kurkkulaeissa
    palvelu NOUN Case=Gen|Number=Plur palvelujen/palveluiden
    rehtori NOUN Case=Par|Number=Plur rehtoreita
    varainsiirtoliitto NOUN Case=Gen varainsiirtoliiton
    Kauniainen PROPN Case=Ine Kauniaisissa
    Kauniainen PROPN Case=Nom Kauniainen
    talo NOUN Case=Com|Number=Plur taloineen
    talo NOUN Abbr=Yes|Case=Ine|Number=Sing|Typo=Yes talossa
    housut NOUN Case=Ine|Number=Sing housuissa
    iso ADJ Case=Ine|Number=Sing|NumType=Ord isossa
    kolmas ADJ Case=Ine|Degree=Pos|Number=Sing kolmannessa
    Helsinki PROPN Place=In Helsingissä
    Tampere PROPN Place=In Tampereella
    Vantaa PROPN Place=From Vantaalta
    Seinäjoki PROPN Place=To Seinäjoelle
    rautatieasema NOUN Place=To rautatieasemalle
    """),
)
def test_the_usual_form_comes_first(fi, lemma, pos, feats, form):
    assert fi.inflect(lemma, pos, feats)[0] in form.split("/")


def test_a_new_place_follows_its_last_part(fi):
    forms = [fi.inflect(name, "PROPN", "Place=In", guess=True)[0] for name in ("Zorkkikoski", "Zorkkikylä")]
    assert forms == ["Zorkkikoskella", "Zorkkikylässä"]


@pytest.mark.parametrize("guess", [False, True])
def test_a_cell_that_a_word_lacks_is_empty(fi, guess):
    assert (
        fi.inflect("talo", "NOUN", "Tense=Past", guess=guess) == fi.inflect("", "NOUN", "Case=Gen", guess=guess) == []
    )


@pytest.mark.parametrize(
    ("feats", "nearest"),
    [("Case=Inessive", "Case=Ine"), ("Numbr=Plur", "Number"), ("Place=to", "Place=To"), ("Gen", "Case=Gen")],
)
def test_an_unknown_label_names_the_nearest(fi, feats, nearest):
    calls = [
        lambda: fi.inflect("talo", "NOUN", feats, guess=True),
        lambda: fi.inflect_phrase("iso talo", feats),
        lambda: fi.number_words(5, feats),
    ]
    for call in calls:
        with pytest.raises(TwolevelError, match=f"(nearest is|did you mean) {nearest}"):
            call()
    with pytest.warns(TwolevelWarning, match=nearest):
        assert fi.inflect("talo", "NOUN", feats) == []


def requests(fi, count):
    chance = random.Random(0)
    words = [word for word in fi._engine.compiled.vocabulary().words if word.pos in ("NOUN", "ADJ", "VERB", "PROPN")]
    for word in chance.sample(words, count):
        yield word.lemma, word.pos, chance.choice(VERB_CELLS if word.pos == "VERB" else NOMINAL_CELLS)


def reads_as(reading, lemma, pos, feats):
    """A plural-only word or name may stand in for a singular. UD has no abessive of names, so that is withheld."""
    found = ({"Case": "Abe"} if pos == "PROPN" else {}) | parse_features(reading.feats)
    wanted = (parse_features(each).items() for each in (feats, feats.replace("Sing", "Plur")))
    return (reading.lemma, reading.pos) == (lemma, pos) and any(each <= found.items() for each in wanted)


def test_every_generated_form_analyzes_back(fi):
    """However unlikely the reading is: `analyze` leaves out those that are far heavier than a homograph."""
    engine, tried = fi._engine, 0
    for lemma, pos, feats in requests(fi, 3_000):
        for form in engine.generator.forms(lemma, pos, parse_features(feats), False):
            readings = fi.analyze(form.text)
            if not any(reads_as(reading, lemma, pos, feats) for reading in readings):
                readings = [r for tags in fi.apply("s2t", form.text) for r in engine.readings_of(form.text, tags)]
            assert any(reads_as(reading, lemma, pos, feats) for reading in readings), (lemma, feats, form)
            tried += 1
    assert tried > 3_000


def test_the_first_guess_for_a_new_word_nearly_always_analyzes_back(fi):
    right = []
    for lemma, pos, feats in requests(fi, 200):
        new = ("Zb" if lemma[0].isupper() else "zb") + lemma[1:]
        if lemma[1:].islower() and lemma.isalpha() and (forms := fi.inflect(new, pos, feats, guess=True)):
            right.append(any(reads_as(reading, new, pos, feats) for reading in fi.analyze(forms[0], guess=True)))
    assert len(right) > 170 and sum(right) > 0.85 * len(right)


def test_threads_and_saved_files_give_the_same_forms(fi, tmp_path):
    fi.save(tmp_path / "fi.twolevel")
    saved = Morphology.load(tmp_path / "fi.twolevel")
    asked = [(f"zb{lemma}", pos, feats) for lemma, pos, feats in requests(fi, 60)] + [("Tampere", "", "Place=In")]
    with ThreadPoolExecutor(4) as pool:
        forms = list(pool.map(lambda request: saved.inflect(*request, guess=True), asked))
    assert forms == [fi.inflect(*request, guess=True) for request in asked]


def test_a_paradigm_is_in_the_order_of_a_grammar_book(fi):
    cells = fi.paradigm("käsi", "NOUN")
    assert [forms[0] for _, forms in cells[:4]] == ["käsi", "käden", "kättä", "kätenä"]
    assert ["Gen", "käden", "käsien,", "kätten"] in rows(str(cells))
    assert [forms[0] for _, forms in fi.paradigm("sanoa")[:4]] == ["sanon", "sanot", "sanoo", "sanomme"]
    assert fi.paradigm("zorkki") == []
    assert [forms[0] for _, forms in fi.paradigm("zorkki", guess=True)[:3]] == ["zorkki", "zorkin", "zorkkia"]


def test_a_paradigm_shows_its_words_as_text_in_a_notebook(fi):
    page = fi.paradigm("<b>zorkki", "NOUN", guess=True)._repr_html_()
    assert "<table" in page and "&lt;b&gt;zorkin" in page and "<b>" not in page


def test_english():
    en = Morphology.load("en")
    assert en.inflect("zorble", "VERB", "VerbForm=Ger", guess=True)[0] == "zorbling"
    assert en.inflect("go", "VERB", "Mood=Ind|Number=Plur|Person=3|Tense=Pres|VerbForm=Fin") == ["go"]
    assert en.inflect("be", "AUX", "Mood=Ind|Number=Sing|Person=3|Tense=Past|VerbForm=Fin") == ["was"]
    assert en.inflect_phrase("A mother of the bride", "Number=Plur") == ["Mothers of the bride"]
    assert en.base_form("these old mice") == "this old mouse"
    assert en.number_value("one hundred and twenty-first") == 121


def with_generation(folder, name, text):
    write_grammar(folder)
    config = folder / "grammar.toml"
    config.write_text(f'generation = ["{name}"]\n' + config.read_text(encoding="utf-8"), encoding="utf-8")
    (folder / name).write_text(text, encoding="utf-8")
    return Morphology.load(folder)


def test_a_grammar_with_no_generation_files_still_guesses(small):
    assert small.inflect_phrase("iso papu", "Case=Ine") == ["iso pavussa"]
    with pytest.raises(TwolevelError, match="no rules for writing cardinal numbers"):
        small.number_words(5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[words]\nbsae = {}\n", r"writing.toml:2: unknown key 'bsae'"),
        ("[words]\n\nalike = 3\n", r"writing.toml:3: alike has 3 where it must have a list"),
        ("[words\n", r"writing.toml:1"),
        ("[words]\nabbreviation = '('\n", r"no regular expression"),
        ("[numbers.rules.cardinal]\n0 = '=='\n9 = 'x'\n", r"cannot write 5"),
        ("[numbers.rules.cardinal]\nfive = 'x'\n", r"must be whole numbers"),
        ("[numbers.rules.cardinal]\n5 = '>other>'\n", r"cannot have 'other'"),
    ],
)
def test_a_bad_generation_file_is_named(tmp_path, text, cause):
    with pytest.raises(TwolevelError, match=cause):
        with_generation(tmp_path, "writing.toml", text).number_words(5)
