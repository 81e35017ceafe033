import pytest


@pytest.mark.parametrize(
    ("word", "lemma", "pos"),
    [
        ("kahdellatoistatuhannella", "kaksitoistatuhatta", "NUM"),
        ("viidentoistasadan", "viisitoistasataa", "NUM"),
        ("cd:ltä", "cd", "NOUN"),
        ("qxz:ltä", "qxz", "NOUN"),
        ("iPhone:n", "iPhone", "PROPN"),
        ("EU:N", "EU", "PROPN"),
        ("eu:ssa", "EU", "PROPN"),
        ("EUn", "EU", "PROPN"),
        ("NHL-PELAAJA", "NHL-pelaaja", "NOUN"),
        ("Aalto-yliopistossa", "Aalto-yliopisto", "NOUN"),
        ("hyväksyntiin", "hyväksyntä", "NOUN"),
        ("paremmin", "hyvin", "ADV"),
        ("Sisä-", "sisä", "NOUN"),
        ("Lahden", "lahti", "NOUN"),
        ("Varkaus", "varkaus", "NOUN"),
        ("Kolari", "kolari", "NOUN"),
        ("toimivaltaan", "toimivalta", "NOUN"),
        ("aamupaloja", "aamupala", "NOUN"),
        ("olosuhteissa", "olosuhteet", "NOUN"),
        ("kiehtovia", "kiehtova", "ADJ"),
        ("-levy-yhtiön", "levy-yhtiö", "NOUN"),
        ("#kesäloma", "#kesäloma", "NOUN"),
        ("*", "*", "PUNCT"),
        ("however", "however", "X"),
        ("However", "However", "X"),
        ("-tv-ohjelmassa", "tv-ohjelma", "NOUN"),
        ("-->", "-->", "SYM"),
        ("<3<3", "<3<3", "SYM"),
        ("t.co/x1", "t.co/x1", "SYM"),
        ("KOM(2005)", "KOM(2005)", "NUM"),
        ("yle.fi:ssä", "yle.fi", "PROPN"),
        ("QXZV", "QXZV", "PROPN"),
        ("havaijipaitoja", "havaijipaita", "NOUN"),
    ],
)
def test_the_lightest_reading_is_the_treebanks(fi, word, lemma, pos):
    lightest = fi.analyze(word, guess=True)[0]
    assert (lightest.lemma, lightest.pos) == (lemma, pos)


@pytest.mark.parametrize(
    ("word", "name"),
    [("Sammalselän", "Sammalselkä"), ("Liisantiellä", "Liisantie"), ("Zorbansaaressa", "Zorbansaari")],
)
def test_a_new_name_inflects_as_the_noun_that_it_ends_in(fi, word, name):
    names = [reading.marked_lemma for reading in fi.analyze(word, guess=True) if reading.pos == "PROPN"]
    assert names[0] == name


@pytest.mark.parametrize(
    ("word", "marked"),
    [
        ("viranomaisen", "viran#omainen"),
        ("eduskunnassa", "edus#kunta"),
        ("maakuntia", "maa#kunta"),
        ("yliopistoon", "yli#opisto"),
        ("yhteistyökumppanit", "yhteis#työ#kumppani"),
        ("valvontaviranomaisille", "valvonta#viran#omainen"),
        ("elokuvarooli", "elo#kuva#rooli"),
        ("isolleveljelle", "iso#veli"),
        ("raaka-aineita", "raaka#aine"),
        ("kahdellakymmenellä", "kaksi#kymmentä"),
        ("mg/kg", "mg/kg"),
        ("heinäkuussa", "heinäkuu"),
        ("käyttöönoton", "käyttöönotto"),
        ("Itä-Euroopassa", "Itä-Eurooppa"),
        ("Seinäjoella", "Seinäjoki"),
    ],
)
def test_compounds_are_cut_where_the_treebank_cuts_them(fi, word, marked):
    assert fi.analyze(word)[0].marked_lemma == marked


def test_a_listed_compound_keeps_its_tag_form(fi):
    assert fi.generate("viranomainen+N+Sg+Gen") == ["viranomaisen"]
    reading = fi.analyze("yliopistossa")[0]
    assert (reading.tags, reading.parts) == ("yliopisto+N+Sg+Ine", ("yli", "opisto"))


def test_annotate_shows_the_cuts(twolevel, tmp_path):
    (tmp_path / "text.txt").write_text("Viranomainen kävi eduskunnassa.", encoding="utf-8")
    status, out, _ = twolevel("annotate", tmp_path / "text.txt", "--mark-compounds")
    assert status == 0
    assert "\tviran#omainen\t" in out
    assert "\tedus#kunta\t" in out


@pytest.mark.parametrize(
    ("word", "derivation"),
    [("hunajaa", ""), ("papuja", ""), ("armeijan", ""), ("ikärajan", ""), ("ensiapua", "U"), ("opettajan", "Ja")],
)
def test_a_word_that_only_looks_derived_has_no_derivation(fi, word, derivation):
    features = dict(feature.split("=") for feature in fi.analyze(word)[0].feats.split("|"))
    assert features.get("Derivation", "") == derivation


def test_paremmin_is_read_only_as_a_comparative(fi):
    assert "paremmin" not in {reading.lemma for reading in fi.analyze("paremmin")}
    assert fi.generate("paremmin+Adv") == ["paremmin"]
