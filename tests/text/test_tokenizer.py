import random
import re
import unicodedata

import pytest
from small_grammar import write_grammar

from spacy_twolevel import Lemmatizer, TwolevelError
from spacy_twolevel.tagger.options import Options
from spacy_twolevel.tagger.word_cache import WordCache
from spacy_twolevel.text.sentences import ANY_LINES
from spacy_twolevel.text.token_rules import TokenRules
from spacy_twolevel.text.tokenizer import Tokenizer
from spacy_twolevel.text.tokens import Tokens


def cut(lemmatizer, marked):
    """In `marked`, | parts tokens that touch and _ is a space inside a token."""
    found = [word.text for word in lemmatizer.words(marked.replace("|", "").replace("_", " "))]
    return found, [token.replace("_", " ") for token in re.split(r"[\s|]+", marked.strip())]


@pytest.mark.parametrize(
    "marked",
    [
        "Lain 5 §:ssä on 20 €:oon asti ja 3|%:n EU:n osuus|.",
        "Esim. tämä ja ESIM. tuo sekä mm. Turku|, omenat jne. ja muut|.",
        "Ostin omenoita|, päärynöitä jne|. Sitten lähdin|.",
        "Hän tuli 20. toukokuuta|, mutta heitä oli 20|. Kaikki tulivat|.",
        "Tule 8.4.2010 klo 10:30 tai 4.–5. kesäkuuta klo 9.15|.",
        "Väkeä oli 20_000 tai 1_250_000:een asti|, vuonna 2005 300 ja 2007–2013 vain 1,5|.",
        "Sisä- ja ulko-ovi|, 1990-luvun vaa’an Rolling Stones -yhtye|.",
        "J. K. Virtanen sanoi|: ”|Tule|!|” (|ks. s. 5|)|.",
        "Katso https://example.org/a?b=1|, www.example.fi|. tai nimi@example.org|.",
        "Kiva|:) #kesäloma @nimi1 :D <3 👍🏽|👨‍👩‍👧|🇫🇮",
        "Ett|ei satu|, vaikk|en tiedä miks|eivät Ellen ja kosken ranta|.",
        "Direktiivi 2003/634/EY ja/tai 80 km/h kissa|/|koira|...",
        "Vuonna 88 eaa. Mithridates hyökkäsi|. Sota päättyi 85 eaa|. Rooma voitti|.",
        "Sen kirjoitti T. E. Lawrence asiassa Brown v. Watkins|.",
    ],
)
def test_finnish_tokens(lemmatizer, marked):
    found, expected = cut(lemmatizer, marked)
    assert found == expected


def test_english_tokens():
    found, expected = cut(Lemmatizer.load("en"), "Mr. Smith ca|n't see John|'s well|-|known e-mail|, is|n’t it|?")
    assert found == expected


@pytest.mark.parametrize(
    "marked",
    [
        "Hän sanoi: ”Tule.” |”Miksi?” kysyin. |(En tiedä.) |No niin",
        "Se oli kivaa. :) |Huomenna uudestaan!! |Tuletko?",
        "Otsikko\n|Tämä pitkä rivi on katkaistu keskeltä ja jatkuu vielä aina\nHelsinkiin asti.\n\n|loppu",
        "Osta\n|• maitoa\n|• leipää, p. 040 123",
        "Kävin eilen kaupassa. |ostin maitoa ja leipää.",
        "”Sataa. Tule sisään”, hän sanoi.",
        "Kutsu esim. Liisa ja prof. J. K. Virtanen.|Hän tulee.",
        "Hovioikeus hylkäsi kanteen. |Näillä perusteilla Korkein oikeus katsoo, että tuomio on kumottava.",
        "Ilta pimeni. |Ovi aukesi. |Tulkaa katsomaan! hän huudahti. |Kaikki tulivat.",
    ],
)
def test_finnish_sentences(lemmatizer, marked):
    starts = [word.start for word in lemmatizer.words(marked.replace("|", "")) if word.sentence_start]
    assert starts == [0, *(found.start() - number for number, found in enumerate(re.finditer(r"\|", marked)))]


@pytest.mark.parametrize(
    "typeset",
    [
        lambda text: unicodedata.normalize("NFD", text),
        lambda text: re.sub(r"(?<=[aeiouyäö])(?=[a-z])", "\xad", text),
        lambda text: re.sub(r"(?<=[a-zä.,])\B|\b", "\u200b", text),
        lambda text: text.replace(" ", "\xa0").replace("-", "\u2011"),
    ],
)
def test_typesetting_changes_no_lemma(lemmatizer, typeset):
    text = "Hän asuu 20. toukokuuta kylässä, ettei esim. linja-auto jää. Sitä on 20 000."
    lemmas = [lemma for lemma in lemmatizer.lemmas(typeset(text)) if lemma != "\u200b"]
    assert lemmas == lemmatizer.lemmas(text)


def test_nothing_is_lost(lemmatizer):
    chance = random.Random(0)
    pieces = [
        *"aÄ5.,:;-–'’\"”()#@/%€\0\1\x7f\xad\u200b\u200d\u0308\ud800😀中",
        *" \n\r\t\xa0\u2028",
        "ettei",
        "esim",
        "000",
    ]
    for _ in range(2000):
        text, done = "".join(chance.choices(pieces, k=chance.randrange(12))), 0
        for word in lemmatizer.words(text):
            assert word.text == text[word.start : word.end] == word.text.strip() != ""
            assert word.start >= done and not text[done : word.start].strip()
            done = word.end
        assert not text[done:].strip()


@pytest.mark.parametrize("piece", ["a", ".", "a.", "(", "\0", "\u200b", "1 000 ", "a-", '". A', "www.", ":)", "(A. "])
def test_a_long_heap_of_one_thing_is_cut_whole(lemmatizer, piece):
    text = piece * 50_000
    assert "".join(word.text for word in lemmatizer.words(text)).replace(" ", "") == text.replace(" ", "")


@pytest.fixture
def with_settings(tmp_path):
    def load(text):
        folder = write_grammar(tmp_path)
        (folder / "grammar.toml").write_text('tokenizer = ["t.toml"]\n' + (folder / "grammar.toml").read_text())
        (folder / "t.toml").write_text(text, encoding="utf-8")
        return Lemmatizer.load(folder)

    return load


def test_a_grammar_without_settings_has_sound_defaults(small_folder):
    found, expected = cut(Lemmatizer.load(small_folder), "«|Привет|»|, l'été 3.14 हिन्दी|। a@b.org well-known|...")
    assert found == expected


def test_the_manuals_settings(with_settings, request):
    page = (request.config.rootpath / "docs/tokenizer.md").read_text(encoding="utf-8")
    lemmatizer = with_settings(page.partition("```toml\n")[2].partition("```")[0])
    found, expected = cut(lemmatizer, "Dr. Who aime l'|eau d|u puits DU etc. etc|. Oui")
    assert found == expected


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("colour = 1", "t.toml:1: unknown key"),
        ("\n[patterns]\nx = '(a'", "t.toml:3: .*never closed"),
        ("[patterns]\nx = 'a*'", "empty text"),
        ("[patterns]\nx = '{y}'", "not among the definitions"),
        ("[definitions]\ny = 'a{y}'\n[patterns]\nx = '{y}'", "refers to itself"),
        ("[patterns]\nx = '((a{99}){99}){99}'", "more than 5,000"),
        ("[patterns]\nx = 'a(?=b)c'", "look ahead"),
        ("[patterns]\nx = '[z-a]'", "not a set"),
        ("[[fused]]\nseconds = 'x'", "a list of strings"),
    ],
)
def test_bad_settings_name_their_line(with_settings, settings, message):
    with pytest.raises(TwolevelError, match=message):
        with_settings(settings)


def test_patterns_match_what_pythons_do(small):
    chance = random.Random(1)

    def pattern(depth):
        if not depth:
            return chance.choice(["a", "b", "[ab]", "[^a]", "c"])
        left, right = pattern(depth - 1), pattern(chance.randrange(depth))
        return chance.choice(
            [left + right, f"({left}|{right})", f"({left}){chance.choice(['*', '+', '?', '{2}', '{1,3}'])}{right}"]
        )

    cache = WordCache(small._engine.transducers.analyzer(), Options.parse({}))
    # The last has more states than the scanner keeps at a time.
    for source in [*(pattern(2) for _ in range(40)), "[ab]*a[ab]{12}"]:
        tokenizer = Tokenizer(TokenRules({"t": f"[patterns]\nword = '{source}'"}))
        tokenizer.consult(cache)
        for _ in range(400 if "12" in source else 20):
            text, tokens = "".join(chance.choices("ab" if "12" in source else "abc", k=30)), Tokens()
            tokenizer.cut([text], tokens, ANY_LINES)
            longest = max([end for end in range(1, 31) if re.fullmatch(source, text[:end])], default=1)
            assert tokens.ends.as_array()[0] == longest, (source, text)
