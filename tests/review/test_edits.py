"""Edits of tokens and sentences, judged by UD's validator."""

import io
import random

import pytest
from small_corpus import GRAMMAR, rows

from spacy_twolevel.corpus.conllu import read_conllu
from spacy_twolevel.corpus.pipeline import Pipeline
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.settings import UNIVERSAL_POS
from spacy_twolevel.morphology.engine import Engine
from spacy_twolevel.review.calls import page_calls
from spacy_twolevel.review.corpus_file import CorpusFile
from spacy_twolevel.review.editing.sentences import text_of

udtools = pytest.importorskip("udtools", reason="needs UD's validator")

TREES = """\
# newdoc id = d
# sent_id = a
# text = Talo, kylä ja loppu ovat nyt talossa.
# text_en = A remark.
1 Talo talo NOUN N Case=Nom|Number=Sing 8 nsubj:cop 8:nsubj:cop SpaceAfter=No
2 , , PUNCT Punct _ 3 punct 3:punct _
3 kylä kylä NOUN N Case=Nom|Number=Sing 1 conj 1:conj|8:nsubj:cop _
4 ja ja CCONJ C _ 5 cc 5:cc _
5 loppu loppu NOUN N Case=Nom|Number=Sing 1 conj 1:conj|8:nsubj:cop Gloss=end
6 ovat olla AUX V Mood=Ind|VerbForm=Fin 8 cop 8:cop _
7 nyt nyt ADV Adv _ 8 advmod 8:advmod _
8 talossa talo NOUN N Case=Ine|Number=Sing 0 root 0:root SpaceAfter=No
9 . . PUNCT Punct _ 8 punct 8:punct _

# newpar
# sent_id = b
# text = Kuusi palaa, ettei 10 000 tuli nyt.
1 Kuusi kuusi NOUN N Case=Nom|Number=Sing 2 nsubj 2:nsubj _
2 palaa palaa VERB V Mood=Ind|VerbForm=Fin 0 root 0:root SpaceAfter=No
3 , , PUNCT Punct _ 8 punct 8.1:punct _
4-5 ettei _ _ _ _ _ _ _ _
4 että että SCONJ C _ 8 mark 8.1:mark _
5 ei ei AUX V Polarity=Neg 8 aux 8.1:aux _
6 10 10 NUM Num NumType=Card 7 compound 7:compound _
7 000 000 NUM Num NumType=Card 8 nummod 8:nummod _
8 tuli tuli NOUN N Case=Nom|Number=Sing 2 advcl 8.1:nsubj _
8.1 pala palaa VERB V _ _ _ 2:advcl _
9 nyt nyt ADV Adv _ 8 orphan 8.1:advmod SpaceAfter=No
10 . . PUNCT Punct _ 2 punct 2:punct _

"""
TREES = "".join(line if line[0] == "#" else line.replace(" ", "\t") for line in TREES.splitlines(keepends=True))


@pytest.fixture(scope="module")
def errors():
    validator = udtools.Validator(lang="fi", output=None)

    def find(path):
        state = validator.validate_end(validator.validate_file_handle(io.StringIO(path.read_text(encoding="utf-8"))))
        return [f"{found.testid}: {found.message}" for found in state.error_tracker if found.is_error()]

    return find


@pytest.fixture(scope="module")
def start():
    pipeline = Pipeline(Engine.load(GRAMMAR))
    return lambda path, validate=True: page_calls(
        CorpusFile(path, path), lambda _: pipeline, "small", path.with_name("words.tsv"), 0.9, validate
    )


@pytest.fixture
def path(tmp_path):
    (tmp_path / "a.conllu").write_text(TREES, encoding="utf-8")
    return tmp_path / "a.conllu"


def shown(path, sentence, *columns):
    lines = rows(path.read_text(encoding="utf-8").split("\n\n")[sentence])
    return [" ".join(row[column] for column in columns) for row in lines]


def random_edit(calls, chance):
    view = calls["view"](rank=chance.randrange(calls["view"]()["sentences"]))
    place = {"sentence": view["sentence"], "word": chance.randrange(len(view["words"]))}
    word = view["words"][place["word"]]
    cut = chance.randrange(len(word["form"]))
    pieces = f"{word['form'][:cut]} {word['form'][cut:]}"
    typed = {"lemma": "olla", "pos": chance.choice(UNIVERSAL_POS), "feats": "", "deep": ""}
    return chance.choice(
        [
            ("decide", place | typed),
            ("decide", place | chance.choice(word["choices"] or [typed])),
            ("decide-alike", place | chance.choice(word["choices"] or [typed]) | {"rank": 0}),
            ("split-word", place | {"pieces": pieces}),
            ("split-word", place | {"pieces": pieces + chance.choice(["", "a"]), "multiword": True}),
            *[(name, place) for name in ("merge-words", "merge-words", "group-words", "split-sentence")],
            ("join-sentences", {"sentence": place["sentence"]}),
            ("undo", {}),
            ("redo", {}),
        ]
    )


def letters(path):
    return "".join("".join(sentence.comment("text").split()) for sentence in read_conllu(path))


def check_random_edits(start, errors, path, seed, steps):
    """Gives the reasons why edits were refused."""
    original, text, chance, calls, refusals = path.read_bytes(), letters(path), random.Random(seed), start(path), []
    for _ in range(steps):
        name, arguments = random_edit(calls, chance)
        try:
            calls[name](**arguments)
        except TwolevelError as error:
            refusals.append(str(error))
        if chance.random() < 0.1:
            calls = start(path)
    assert path.read_bytes() != original and len(refusals) < steps * 0.7
    assert errors(path) == [] and letters(path) == text
    assert all(text_of(sentence) == sentence.comment("text") for sentence in read_conllu(path))
    while calls["view"]()["can_undo"]:
        calls["undo"]()
    assert path.read_bytes() == original
    return refusals


@pytest.mark.parametrize("seed", range(3))
def test_random_edits_leave_a_valid_treebank_and_are_undone(start, errors, path, seed):
    refusals = check_random_edits(start, errors, path, seed, 50)
    # The trees are mended, so the validator is left only with what is particular to the language.
    assert all("Typo" in cause or "whitespace" in cause for cause in refusals if "validator" in cause)


def test_random_edits_of_annotated_text(start, errors, corpus):
    check_random_edits(start, errors, corpus, 0, 50)


def test_random_edits_of_a_real_treebank(start, errors, shared, path):
    sentences = (shared / "data/ud/fi_tdt-ud-dev.conllu").read_text(encoding="utf-8").split("\n\n")
    path.write_text("\n\n".join([*sentences[:8], ""]), encoding="utf-8")
    check_random_edits(start, errors, path, 0, 50)


@pytest.mark.parametrize(
    "content",
    [
        TREES.replace("\n", "\r\n").encode("utf-8-sig"),
        TREES.encode("cp1252"),
        TREES.encode("utf-16"),
        TREES.encode()[:-2],
    ],
    ids=["windows", "legacy", "wide", "unended"],
)
def test_an_untidy_file_comes_back_as_it_was(start, errors, path, content):
    path.write_bytes(content)
    start(path)["merge-words"](sentence=0, word=0)
    assert errors(path) == []
    start(path)["undo"]()
    assert path.read_bytes() == content


def test_words_are_merged_and_split(start, path):
    calls = start(path)
    calls["merge-words"](sentence=0, word=7)
    assert shown(path, 0, 0, 1, 6, 9)[-1] == "8 talossa. 0 Confidence=0"
    view = calls["split-word"](sentence=0, word=7, pieces="talossa .")
    assert shown(path, 0, 1, 2, 3, 4, 6, 7, 8)[-2:] == [
        "talossa talo NOUN N 0 root 0:root",
        ". . PUNCT Punct 8 punct 8:punct",
    ]
    assert [word["open"] for word in view["words"][-2:]] == [True, True]
    calls["merge-words"](sentence=1, word=5)
    assert shown(path, 1, 0, 1, 6)[6] == "6 10 000 7"


def test_the_parts_of_a_wrongly_spaced_word_are_linked(start, errors, twolevel, path):
    assert twolevel("annotate", "-g", GRAMMAR, "-o", path, stdin="Nyt viikon loppu").status == 0
    start(path)["merge-words"](sentence=0, word=1)
    assert shown(path, 0, 1, 2, 5, 6, 7)[1:] == [
        "viikon viikonloppu Case=Nom|Number=Sing|Typo=Yes 1 dep",
        "loppu _ _ 2 goeswith",
    ]
    assert errors(path) == []


def test_multiword_tokens_are_made_and_unmade(start, errors, path):
    calls = start(path)
    calls["merge-words"](sentence=1, word=3)
    assert shown(path, 1, 0, 1)[3:5] == ["4 ettei", "5 10"]
    with pytest.raises(TwolevelError, match="do not spell"):
        calls["split-word"](sentence=1, word=3, pieces="että ei")
    calls["split-word"](sentence=1, word=3, pieces="ett ei")
    calls["group-words"](sentence=1, word=3)
    calls["split-word"](sentence=1, word=3, pieces="että")
    assert shown(path, 1, 0, 1)[3:6] == ["4-5 ettei", "4 että", "5 ei"] and errors(path) == []


def test_sentences_are_joined_and_split(start, path):
    calls = start(path)
    assert calls["join-sentences"](sentence=0)["sentences"] == 1
    assert shown(path, 0, 1, 6, 7, 8)[10] == "palaa 8 parataxis 8:parataxis"
    calls["split-sentence"](sentence=0, word=9)
    assert path.read_text(encoding="utf-8").replace("FormerDeprel=parataxis", "").replace("No|", "No") == TREES.replace(
        "id = b", "id = a-2"
    )


def test_a_relation_that_the_new_reading_forbids_is_kept_aside(start, errors, path):
    calls, word = start(path), {"sentence": 0, "word": 5, "lemma": "olla", "feats": "", "deep": ""}
    assert calls["decide"](**word, pos="VERB")["former_relation"] == "cop"
    assert shown(path, 0, 7, 8, 9)[5] == "dep 8:dep Reviewed=Yes|FormerDeprel=cop" and errors(path) == []
    calls["decide"](**word, pos="AUX")
    assert shown(path, 0, 7, 8, 9)[5] == "cop 8:cop Reviewed=Yes"


def test_the_validator_refuses_what_the_language_lacks_unless_it_is_turned_off(start, path):
    word = {"sentence": 0, "word": 0, "lemma": "talo", "pos": "NOUN", "feats": "Case=Erg", "deep": ""}
    with pytest.raises(TwolevelError, match=r"validator would refuse.*Erg"):
        start(path)["decide"](**word)
    start(path, validate=False)["decide"](**word)
    assert shown(path, 0, 5)[0] == "Case=Erg"
