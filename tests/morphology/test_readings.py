import dataclasses
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from pyfoma import FST
from small_grammar import write_lexc

from spacy_twolevel import LimitError, Morphology, Reading, TwolevelError, TwolevelWarning


def test_a_reading_has_all_three_forms(small):
    assert small.analyze("pavussa") == [
        Reading(
            lemma="papu",
            parts=("papu",),
            pos="NOUN",
            feats="Case=Ine|Number=Sing",
            deep="pa{P}u{W}+ss{A}",
            tags="papu+N+Sg+Ine",
            morphs=("pavu", "ssa"),
            weight=6.0,
            guessed=False,
            deep_morphs=("pa{P}u{W}", "+ss{A}"),
            marked_lemma="papu",
        )
    ]
    assert small.analyze("papussa") == small.analyze("") == []


def test_a_reading_is_immutable_and_readable(small):
    (reading,) = small.analyze("talot")
    with pytest.raises(dataclasses.FrozenInstanceError):
        reading.lemma = "koti"
    assert str(reading) == "talo NOUN Case=Nom|Number=Plur"
    assert {reading, pickle.loads(pickle.dumps(reading))} == {reading}


def test_a_compound_keeps_its_first_part_as_spelled(small):
    (reading,) = small.analyze("pavunkylässä")
    assert (reading.lemma, reading.marked_lemma, reading.parts) == ("pavunkylä", "pavun#kylä", ("papu", "kylä"))
    assert (reading.feats, reading.morphs) == ("Case=Ine|Number=Sing", ("pavu", "n", "kylä", "ssä"))


def test_a_derivation_starts_a_new_lemma_and_endings_set_features(small):
    (reading,) = small.analyze("papulassa")
    assert (reading.lemma, reading.feats) == ("papula", "Case=Ine|Derivation=La|Number=Sing")
    assert small.analyze("Oulussa")[0].pos == "PROPN"


def test_a_feature_can_have_several_values(small):
    assert small.analyze("talokinko")[0].feats == "Case=Nom|Clitic=Kin,Ko|Number=Sing"


@pytest.mark.parametrize("word", ["Kylässä", "KYLÄSSÄ", "kyla\u0308ssa\u0308", "ky\xadlässä", "kylä\u200bssä"])
def test_case_and_typesetting_do_not_change_the_readings(small, word):
    assert [reading.tags for reading in small.analyze(word)] == ["kylä+N+Sg+Ine"]


def test_morphs_keep_the_case_of_the_word(small):
    assert small.analyze("OULUSSA")[0].morphs == ("OULU", "SSA")


def test_a_name_in_lower_case_is_only_a_guess(small):
    assert small.analyze("oulussa") == []
    assert ("Oulu", True) in [(reading.lemma, reading.guessed) for reading in small.analyze("oulussa", guess=True)]


def test_an_unknown_start_before_a_known_part_is_guessed(small):
    assert ("xyz", "papu") in [reading.parts for reading in small.analyze("xyz-pavussa", guess=True)]


@pytest.mark.parametrize(
    ("name", "text", "results"),
    [
        ("s2d", "pavun", ["pa{P}u{W}+n"]),
        ("d2t", "pa{P}u{W}+n", ["papu+N+Sg+Gen"]),
        ("t2d", "papu+N+Sg+Gen", ["pa{P}u{W}+n"]),
        ("d2s", "pa{P}u{W}+n", ["pavun"]),
        ("s2t", "pavun", ["papu+N+Sg+Gen"]),
        ("s2t", "Pavun", []),
    ],
)
def test_the_five_transducers(small, name, text, results):
    assert small.apply(name, text) == results


def test_an_unknown_transducer_names_the_choices(small):
    with pytest.raises(TwolevelError, match="s2d, d2t, t2d, d2s, s2t"):
        small.apply("s2x", "talo")


@pytest.mark.parametrize(
    ("lemma", "feats", "forms"),
    [
        ("papu", "Case=Ine|Number=Sing", ["pavussa"]),
        ("papu", "Case=Ine", ["pavussa"]),
        ("papu", "", ["papu"]),
        ("papu", "Number=Plur", ["pavut"]),
        ("papu", {"Case": "Nom", "Number": "Sing", "Clitic": "Kin,Ko"}, ["papukinko"]),
        ("talonpapu", "Case=Nom|Number=Plur", ["talonpavut"]),
        ("papula", "Case=Gen|Derivation=La|Number=Sing", ["papulan"]),
        ("papu", "Case=Ine|Number=Plur", []),
        ("pavun", "Case=Nom", []),
    ],
)
def test_inflect(small, lemma, feats, forms):
    assert small.inflect(lemma, "NOUN", feats) == forms
    assert small.inflect(lemma, "PROPN", feats) == []


@pytest.mark.parametrize(
    ("request_", "forms"),
    [
        (("talo",), ["talo"]),
        (("talo", "NOUN", "Case=Ine"), ["talossa"]),
        (("housut", "NOUN", "Case=Ine"), ["housuissa"]),
        (("sanoa", "VERB", "Number=Sing|Person=1"), ["sanon"]),
        (("sanoa", "VERB", "Tense=Past"), ["sanoi"]),
    ],
)
def test_features_left_out_are_the_dictionary_forms_or_the_likeliest(fi, request_, forms):
    assert fi.inflect(*request_) == forms


@pytest.mark.parametrize(
    ("pos", "feats", "choices"),
    [("noun", "", "NOUN, PROPN"), ("", "Case=Inessive", "Gen, Ine, Nom"), ("", "case=Ine", "Case, Clitic")],
)
def test_inflect_names_the_choices_for_a_label_that_the_grammar_lacks(small, pos, feats, choices):
    with pytest.warns(TwolevelWarning, match=choices):
        assert small.inflect("papu", pos, feats) == []


def test_one_text_is_not_taken_for_a_list_of_letters(small):
    with pytest.raises(TwolevelError, match="list of texts"):
        small.apply_all("s2t", "talo")


def test_a_grammar_says_which_small_letter_a_capital_has(tmp_path):
    lexicon = write_lexc(tmp_path, "LEXICON Root\nkitap # ;\nırmak # ;\nAydın # ;\n")
    assert [len(Morphology.load(lexicon).analyze(word)) for word in ("KİTAP", "Irmak")] == [1, 0]
    (tmp_path / "grammar.toml").write_text('sources = ["words.lexc"]\nlower_case = { I = "ı" }\n', encoding="utf-8")
    turkish = Morphology.load(tmp_path)
    assert [turkish.analyze(word)[0].lemma for word in ("KİTAP", "Irmak", "AYDIN")] == ["kitap", "ırmak", "Aydın"]


def test_any_form_names_a_paradigm(small):
    cells = small.paradigm("pavussa")
    assert cells == small.paradigm("papu")
    assert (cells[0][0].tags, cells[0][1]) == ("papu+N+Sg+Nom", ["papu"])
    assert len(cells) == 16


@pytest.mark.parametrize(
    ("symbols", "tags"), [("+N +Pl", "+N+Pl"), ("%<n%> %<pl%>", "%<n%>%<pl%>"), ("+Other", "+N+Pl")]
)
@pytest.mark.filterwarnings("ignore::spacy_twolevel.TwolevelWarning")
def test_without_a_tag_map_there_is_still_a_lemma(tmp_path, symbols, tags):
    path = write_lexc(tmp_path, f"Multichar_Symbols {symbols}\nLEXICON Root\ncat{tags}:cats # ;\nC++:C++ # ;\n")
    morphology = Morphology.load(path)
    (reading,) = morphology.analyze("cats")
    assert (reading.lemma, reading.tags, reading.pos) == ("cat", "cat" + tags.replace("%", ""), "")
    assert morphology.analyze("C++")[0].lemma == "C++"


def test_rules_alone_pass_unnamed_characters_through(tmp_path):
    path = tmp_path / "rules.twolc"
    path.write_text('Alphabet a b a:b ;\nRules\n"voicing" a:b <=> _ b ;\n')
    morphology = Morphology.load(path)
    assert morphology.generate("xab€a") == ["xbb€a"]
    assert morphology.apply("s2d", "€bb") == ["€ab", "€bb"]


def test_to_and_from_pyfoma(small):
    fst = small.to_pyfoma()
    assert list(fst.generate("papu+N+Sg+Ine", weights=True)) == [("pavussa", 6.0)]
    assert Morphology.load(fst).analyze("pavussa")[0].tags == "papu+N+Sg+Ine"
    assert Morphology.load(FST.re(r"a:b \. .")).generate("a.x") == ["b.x"]


def test_a_word_past_the_limit_is_refused_by_the_name_of_its_setting(small):
    with pytest.raises(LimitError, match="TWOLEVEL_MAX_WORD_LENGTH"):
        small.analyze("talo" * 300)
    assert len(small.analyze("talo" * 250)[0].parts) == 250


def test_threads_get_the_same_results(small):
    words = [first + last for first in ("talo", "pavun", "kylän") for last in ("pavut", "talossa", "x")] * 200
    expected = small.apply_all("s2t", words), [small.analyze(word) for word in words]
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda _: (small.apply_all("s2t", words), list(map(small.analyze, words))), range(8))
        assert list(found) == [expected] * 8


@pytest.mark.parametrize("text", [" ", "\n", "\xa0", "\u200b", "¤", "→→"])
def test_space_and_signs_get_no_guesses(text):
    assert Morphology.load("en").analyze(text, guess=True) == []


def test_of_endless_results_the_shortest_come_first(tmp_path):
    assert Morphology.load(FST.re("('':a)* b")).generate("b")[:2] == ["b", "ab"]
    path = tmp_path / "rules.twolc"
    path.write_text('Alphabet f o x %^:0 ;\nRules\n"any" %^:0 => _ ;\n')
    assert Morphology.load(path).analyze("fox")[0].lemma == "fox"
