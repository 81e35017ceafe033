import pytest

from spacy_twolevel import Morphology

PREFIXING = """
Multichar_Symbols Sg+ Pl+ +N
LEXICON Root
Sg+:ki Stems ; Pl+:vi Stems ;
LEXICON Stems
tabu Noun ; su Noun ; kombe Noun ;
LEXICON Noun
+N:0 # ; +N%#:0 Stems ;
"""


def lexc_grammar(folder, config):
    (folder / "words.lexc").write_text(PREFIXING, encoding="utf-8")
    (folder / "grammar.toml").write_text(f'sources = ["words.lexc"]\n{config}', encoding="utf-8")
    return Morphology.load(folder)


@pytest.mark.parametrize(
    ("word", "lemma", "pos"),
    [
        ("Zorbaman", "Zorbama", "PROPN"),
        ("Blashingtonissa", "Blashington", "PROPN"),
        ("Čorbekille", "Čorbek", "PROPN"),
        ("snorglettelimme", "snorgletella", "VERB"),
        ("kvärnyilee", "kvärnyillä", "VERB"),
        ("zorbatiivisten", "zorbatiivinen", "ADJ"),
    ],
)
def test_an_unknown_finnish_word_is_guessed(fi, word, lemma, pos):
    assert fi.analyze(word) == []
    guesses = fi.analyze(word, guess=True)
    assert all(guess.guessed for guess in guesses)
    assert (lemma, pos) in [(guess.lemma, guess.pos) for guess in guesses[:3]]


def test_the_end_of_a_guessed_lemma_keeps_harmony(fi):
    assert "kvärnyilla" not in {guess.lemma for guess in fi.analyze("kvärnyilee", guess=True)}


def test_guesses_obey_the_rules(small):
    assert "kapu+N+Sg+Ine" in [guess.tags for guess in small.analyze("kavussa", guess=True)]
    assert not any("+Ine" in guess.tags for guess in small.analyze("kavussä", guess=True))


def test_prefixes_stay_and_compounding_goes(tmp_path):
    grammar = lexc_grammar(tmp_path, '[guesser]\nclasses = ["Stems"]')
    assert [guess.tags for guess in grammar.analyze("viatu", guess=True)] == ["Pl+atu+N"]
    assert grammar.analyze("atu", guess=True) == []


def test_a_grammar_without_open_classes_guesses_nothing(tmp_path):
    assert lexc_grammar(tmp_path, "").analyze("viatu", guess=True) == []


def test_a_morphophoneme_is_no_letter_of_a_guessed_stem(tmp_path):
    (tmp_path / "words.lexc").write_text("LEXICON Root\nStems ;\nLEXICON Stems\nkitap:kitaP # ; ev # ;")
    (tmp_path / "rules.twolc").write_text('Alphabet a e i k p t v P:p ;\nRules\n"last" P:p => _ .#. ;')
    (tmp_path / "grammar.toml").write_text('[guesser]\nclasses = ["Stems"]')
    assert {guess.lemma for guess in Morphology.load(tmp_path).analyze("tip", guess=True)} == {"tip"}
