import gzip
import json
import random
import unicodedata
from pathlib import Path

import pytest
import spacy
from small_corpus import TEXT, TREEBANK, rows
from spacy.tokens import Doc, DocBin, Span

from spacy_twolevel.corpus import paragraphs
from spacy_twolevel.corpus.gold import read_gold
from spacy_twolevel.corpus.sentences import mark_sentences

JSON_LINES = '{"id": 7, "text": "Talo palaa.", "source": {"page": [1, null]}}\n{"text": "Kylässä tuli."}\n'


@pytest.fixture(scope="module")
def tokenizer():
    return spacy.blank("fi").tokenizer


@pytest.mark.parametrize(
    "marked",
    [
        "Hei. |Mitä kuuluu? |Hyvää!",
        'Hän sanoi: "Tule." |"Miksi?" kysyin. |(En tiedä.) |No niin',
        "Se oli 6. joulukuuta. |Vuosi oli 1917. |Sitten satoi… |Lunta.",
        "Kutsu esim. Liisa ja J. K. Virtanen. |– Selvä.",
        "\n\nOtsikko\n\n|Rivi jatkuu\nHelsinkiin asti.\n|Loppu.  \n",
    ],
)
def test_sentences_start_at_the_bars(tokenizer, marked):
    text = marked.replace("|", "")
    doc = tokenizer(text)
    mark_sentences(doc, text, lines=False)
    assert [sentence.text_with_ws for sentence in doc.sents] == marked.split("|")


def test_lines_can_be_sentences(annotate):
    assert annotate("--lines", stdin="talo\nnyt\n").out.count("# text") == 2


def test_paragraphs_are_bounded_and_join_up(monkeypatch):
    monkeypatch.setattr(paragraphs, "_LONGEST", 60)
    chance = random.Random(2)
    for _ in range(200):
        text = (
            "a"
            + "".join(chance.choices(["talossa", " ", ". ", "Nyt", "\n", "\n\n"], [9, 6, 2, 2, 1, 0.1], k=80))
            + "\n"
        )
        pieces = list(paragraphs.split_paragraphs(text.split("\n")[:-1]))
        assert "".join(piece for _, piece, _ in pieces) == text
        offset = 0
        for line, piece, _ in pieces:
            assert line == text.count("\n", 0, offset) + 1
            assert len(piece.strip()) <= 60 + max(map(len, piece.split()))
            offset += len(piece)


@pytest.mark.parametrize(("suffix", "content"), [("txt", TEXT), ("jsonl", JSON_LINES), ("conllu", TREEBANK)])
def test_a_file_gives_the_same_however_it_is_saved(annotate, suffix, content):
    expected = annotate(f"a.{suffix}", files={f"a.{suffix}": content}).out
    saved = [
        content.encode("utf-16"),
        content.replace("\n", "\r\n").encode("cp1252"),
        unicodedata.normalize("NFD", content.rstrip()).encode("utf-8-sig"),
    ]
    for variant in saved:
        assert annotate(f"b.{suffix}", files={f"b.{suffix}": variant}).out == expected
    assert annotate("in", files={f"in/c.{suffix}.gz": gzip.compress(content.encode())}).out == expected
    assert annotate("-", stdin=gzip.compress(content.encode())).out == expected


def test_a_folder_is_read_in_order_without_its_other_files(annotate):
    outcome = annotate("in", files={"in/b.txt": "nyt", "in/a.txt": "talo", "in/.c.txt": "kylä", "in/d.png": "tuli"})
    assert [row[1] for row in rows(outcome.out)] == ["talo", "nyt"]
    assert "# newdoc id = in/b.txt" in outcome.out
    assert "d.png" in outcome.err


def test_other_fields_are_kept_in_every_format(annotate):
    fields = {"id": 7, "text": "not this", "source": {"page": 1}}
    files = {"a.jsonl": json.dumps({**fields, "body": "Talo palaa."})}
    arguments = ["a.jsonl", "--text-field", "body"]
    record = json.loads(annotate(*arguments, "--to", "jsonl", files=files).out)
    assert record.pop("twolevel")["sentences"][0]["tokens"][0]["lemma"] == "talo"
    assert record == {**fields, "body": "Talo palaa."}
    assert f"# newdoc id = 7\n# fields = {json.dumps(fields)}\n" in annotate(*arguments).out
    annotate(*arguments, "-o", "a.spacy")
    assert next(read_gold("a.spacy", spacy.Vocab())).user_data["fields"] == fields


def test_a_docbin_keeps_its_own_annotation(annotate):
    doc = Doc(spacy.Vocab(), ["Talo", "tuli"], lemmas=["mökki", ""], heads=[1, 1], deps=["nsubj", "ROOT"])
    doc.ents, doc.cats, doc.user_data["mine"] = [Span(doc, 0, 1, "PLACE")], {"news": 1.0}, 5
    files = {"a.spacy": DocBin(docs=[doc], store_user_data=True).to_bytes()}
    annotate("a.spacy", "-o", "b.spacy", files=files)
    (written,) = read_gold("b.spacy", spacy.Vocab())
    assert [token.lemma_ for token in written] == ["mökki", "tulla"]
    assert (written.ents[0].label_, written.cats, written.user_data["mine"]) == ("PLACE", doc.cats, 5)
    overwritten = rows(annotate("a.spacy", "--overwrite").out)
    assert [(row[2], row[6], row[7]) for row in overwritten] == [("talo", "2", "nsubj"), ("tulla", "0", "root")]


GOOD = '{"text": "kylä"}\n'
ROW = "1\tkylä" + "\t_" * 8 + "\n\n"
BAD_RECORDS = [
    ("a.jsonl", GOOD + '{"text": "talo\n' + GOOD, 2, "not JSON"),
    ("a.jsonl", GOOD + '\n{"body": "talo"}\n' + GOOD, 3, "no field 'text' (found: 'body')"),
    ("a.jsonl", GOOD + '{"text": null}\n' + GOOD, 2, "is not text"),
    ("a.jsonl", GOOD + "[1]\n" + GOOD, 2, "expected a JSON object"),
    ("a.jsonl", GOOD + '{"text": "\\ud800"}\n' + GOOD, 2, "surrogate"),
    ("a.jsonl", GOOD + "[" * 100_000 + "\n" + GOOD, 2, "nested too deeply"),
    ("a.conllu", ROW + "# text = talo\n1\ttalo\n\n" + ROW, 4, "expected 10 columns"),
    ("a.txt", "kylä\n".encode() + b"\xff\n" + "kylä\n".encode(), 2, "not UTF-8"),
]


@pytest.mark.parametrize(("name", "content", "line", "cause"), BAD_RECORDS, ids=[case[3] for case in BAD_RECORDS])
def test_a_bad_record_stops_the_run_or_is_set_aside(annotate, name, content, line, cause):
    message = annotate(name, "-o", "out.conllu", files={name: content}, status=2).err
    assert f"{name}:{line}" in message and cause in message
    assert not Path("out.conllu").exists()
    outcome = annotate(name, "--set-aside", "bad.jsonl")
    assert [row[2] for row in rows(outcome.out)] == ["kylä", "kylä"]
    bad = json.loads(Path("bad.jsonl").read_text())
    assert (bad["file"], bad["line"]) == (name, line) and cause in bad["error"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.txt.gz", gzip.compress(TEXT.encode())[:-12], "cannot be unzipped"),
        ("a.spacy", b"talo", "not a spaCy DocBin"),
    ],
    ids=["gzip", "docbin"],
)
def test_a_damaged_file_is_named(annotate, name, content, cause):
    message = annotate(name, files={name: content}, status=2).err
    assert name in message and cause in message


def test_damaged_records_never_crash(annotate):
    chance = random.Random(3)
    files = {}
    for number in range(150):
        suffix, content = chance.choice([("jsonl", JSON_LINES), ("conllu", TREEBANK)])
        letters = list(content)
        letters[chance.randrange(len(letters))] = chance.choice(["", *'\t\n"\\{|=9_ \xa0\0'])
        files[f"in/{number}.{suffix}"] = "".join(letters)
    for format in ["conllu", "spacy", "jsonl", "cg3"]:
        annotate("in", "-o", f"out.{format}", "--set-aside", "bad.jsonl", files=files)
        assert 0 < len(Path("bad.jsonl").read_text().splitlines()) < 150


@pytest.mark.parametrize(
    "arguments",
    [
        ["in/a.conllu", "-o", "in/a.conllu", "--overwrite"],
        ["in/a.conllu", "-o", "link.conllu"],
        ["in", "-o", "in/../in/a.conllu"],
        ["in/a.conllu", "--unknown", "in/a.conllu"],
        ["in/a.conllu", "-o", "b.jsonl", "--set-aside", "b.jsonl"],
    ],
)
def test_the_input_is_never_written_over(annotate, arguments):
    Path("link.conllu").symlink_to("in/a.conllu")
    assert "would replace" in annotate(*arguments, files={"in/a.conllu": TREEBANK}, status=2).err
    assert Path("in/a.conllu").read_text() == TREEBANK
