import shutil

import pytest

import spacy_twolevel
from spacy_twolevel import Lemmatizer, Morphology, TwolevelError

pytestmark = pytest.mark.filterwarnings("ignore::spacy_twolevel.TwolevelWarning")


def read(morphology, word):
    return [(reading.lemma, reading.pos, reading.feats) for reading in morphology.analyze(word)]


def test_apertium_analyzes_and_generates_by_its_makefile(apertium):
    morphology = Morphology.load(apertium)
    analyses = morphology.apply_all("s2t", ["ivde", "oda", "tren", "gel", "magel", "Yeni Koy"])
    assert analyses == [["ev<n><sg><loc>"], [], [], ["gel<v>"], ["gel<v><neg>"], ["Yeni Köy<np><nom>"]]
    tags = ["ev<n><sg><loc>", "oda<n><sg><nom>", "gel<v><neg>", "Yeni Köy<np><nom>"]
    assert list(map(morphology.generate, tags)) == [["evde"], ["oda"], ["magel"], ["Yeni Köy"]]


def test_apertium_without_a_makefile_follows_the_conventions(apertium):
    (apertium / "Makefile.am").unlink()
    morphology = Morphology.load(apertium)
    assert morphology.apply_all("s2t", ["ivde", "oda", "magel"]) == [["ev<n><sg><loc>"], [], ["gel<v><neg>"]]
    assert morphology.generate("ev<n><sg><loc>") == ["evde"]


def test_apertium_tags_become_universal(apertium):
    morphology = Morphology.load(apertium)
    assert read(morphology, "evlerdem") == [("ev", "NOUN", "Case=Ine|Number=Plur")]
    assert read(morphology, "kol") == [("kol", "ADP", "Case=Nom|Number=Sing")]
    assert read(morphology, "magel") == [("gel", "VERB", "Polarity=Neg")]
    assert [(each.lemma, each.parts) for each in morphology.analyze("kolevler")] == [("kolev", ("kol", "ev"))]
    assert morphology.inflect("ev", "NOUN", "Case=Ine|Number=Plur") == ["evlerde"]


def test_giellalt_analyzes_descriptively_and_generates_normatively(giellalt):
    morphology = Morphology.load(giellalt)
    assert morphology.apply_all("s2t", ["kotta", "shalo", "xalo", "Rudas", ">", "ain ko", "vana", "nonono"]) == [
        *(["kota+Hom1+N+Err/Orth+Sg+Nom"], ["šalo+N+Sg+Nom"], [], ["Ruta+N+Prop+Sg+Ine"]),
        *([">+PUNCT"], ["ain ko+Adv"], [], []),
    ]
    assert morphology.generate("kota+N+Sg+Ine") == ["kodassa", "kodas"]
    assert morphology.generate("Ruta+N+Prop+Sem/Plc+Sg+Nom") == morphology.generate("Ruta+N+Prop+Sg+Nom") == ["Ruta"]
    assert morphology.generate("šalo+N+Sg+Nom") == ["šalo"]


def test_giellalt_tags_become_universal(giellalt):
    morphology = Morphology.load(giellalt)
    assert read(morphology, "Rudassa") == [("Ruta", "PROPN", "Case=Ine|Number=Sing")]
    assert read(morphology, "šalokodassa") == [("šalokota", "NOUN", "Case=Ine|Number=Sing")]
    (derived,) = morphology.analyze("lukemussa")
    assert (derived.pos, derived.tags) == ("NOUN", "luket+V+TV+Der/mus+N+Sg+Ine")
    assert derived.morphs == ("luke", "mu", "ssa")
    assert morphology.inflect("kota", "NOUN", "Case=Ine") == ["kodassa", "kodas"]


def test_their_own_tests_pass_and_no_script_runs(twolevel, apertium, giellalt, monkeypatch):
    monkeypatch.chdir(apertium)
    assert twolevel("test", "--strict", "-g", ".")[:2] == (0, "7 examples: passed\n")
    assert twolevel("test", "--strict", "-g", giellalt)[:2] == (0, "6 examples: passed\n")
    assert not list(apertium.parent.rglob("ran-a-script"))


def test_their_own_tests_can_fail(twolevel, apertium, giellalt):
    (apertium / "apertium-xyz.xyz.twoc").write_text("Alphabet %[%-neg%]:0 %[%+neg%]:0 ;")
    status, out, _ = twolevel("test", "-g", apertium)
    assert status == 1 and "a.txt:2: magel is also analyzed as gel<v>" in out
    (giellalt / "src/fst/morphology/phonology.twolc").write_text("Alphabet %^WG:0 ;")
    status, out, _ = twolevel("test", "-g", giellalt)
    assert status == 1 and "N-kota_gt-norm.yaml:7: kota+Hom1+N+Sg+Ine gives kotassa, kotas, not kodassa" in out


def test_what_is_left_out_is_named(twolevel, giellalt, tmp_path):
    shutil.rmtree(tmp_path / "shared-mul")
    status, _, err = twolevel("compile", giellalt, "-o", tmp_path / "xyz.twolevel")
    assert status == 0
    assert "not used: src/fst/filters/spare.regex, src/fst/morphology/stems/old.lexc\n" in err
    assert "clone giellalt/shared-mul beside the checkout" in err
    compiled = Morphology.load(tmp_path / "xyz.twolevel")
    assert compiled.analyze("kotta") and compiled.generate("kota+N+Sg+Nom") == ["kota"]


def test_the_steps_can_be_written_out_and_edited(twolevel, giellalt, tmp_path):
    config = tmp_path / "grammar.toml"
    assert twolevel("compile", giellalt, "--write-steps", config).status == 0
    assert twolevel("test", "-g", config)[:2] == (0, "6 examples: passed\n")
    config.write_text(config.read_text(encoding="utf-8") + '[[steps]]\nforbid_tags = ["+Err/*"]\n', encoding="utf-8")
    assert not Morphology.load(config).analyze("kotta")


def test_an_edit_of_a_step_or_a_makefile_is_seen(apertium):
    assert Morphology.load(apertium).analyze("Yeni Koy")
    (apertium / "dev/loose.spellrelax").write_text("ö (->) o e ;")
    assert Morphology.load(apertium).analyze("Yeni Koey")
    makefile = apertium / "Makefile.am"
    makefile.write_text(makefile.read_text().replace("-e 'Use/MT'", "-e 'Use/Other'"))
    assert Morphology.load(apertium).analyze("tren")


def test_why_sees_past_the_boundaries(twolevel, giellalt):
    out = twolevel("why", "-g", giellalt, "kodassa", "kotassa").out
    assert "kodassa is accepted" in out and "Right form: kodassa" in out


def test_a_checkout_of_dictionaries_says_how_to_convert_them(tmp_path):
    (tmp_path / "apertium-xyz.xyz.dix").write_text("<dictionary/>")
    with pytest.raises(TwolevelError, match="lt-comp lr"):
        Morphology.load(tmp_path)


def test_raw_text_is_lemmatized_and_an_entry_may_have_several_words(apertium, giellalt):
    doc = spacy_twolevel.load(apertium)("Evlerdem Yeni Köyde, Yeni ev.")
    assert [(token.lemma_, token.pos_) for token in doc][:3] == [("ev", "NOUN"), ("Yeni", "PROPN"), ("Köy", "PROPN")]
    assert (doc[2].morph.get("Case"), doc[2]._.reading.lemma, doc[4].pos_) == (["Ine"], "Köy", "")
    words = Lemmatizer.load(giellalt).words("Ain ko kodassa")
    assert [(word.lemma, word.pos) for word in words] == [("ain", "ADV"), ("ko", "ADV"), ("kota", "NOUN")]
