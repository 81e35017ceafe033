import gzip
import json
import random
import tracemalloc
import unicodedata
import zlib
from pathlib import Path

import pytest
import spacy
import srsly
from gold_docs import read_gold
from small_corpus import GRAMMAR, TEXT, TREEBANK, rows
from spacy.tokens import Doc, DocBin, Span

from spacy_twolevel.corpus.read import paragraphs
from spacy_twolevel.corpus.read.records import Records
from spacy_twolevel.corpus.spacy_tools import SpacyTools

JSON_LINES = '{"id": 7, "text": "Talo palaa.", "source": {"page": [1, null]}}\n{"text": "Kylässä tuli."}\n'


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
def test_sentences_start_at_the_bars(twolevel, marked, tmp_path):
    (tmp_path / "in.jsonl").write_text(json.dumps({"text": marked.replace("|", "")}))
    assert twolevel("annotate", tmp_path / "in.jsonl", "-o", tmp_path / "out.spacy").status == 0
    (doc,) = read_gold(tmp_path / "out.spacy", spacy.Vocab())
    assert [sentence.text_with_ws for sentence in doc.sents] == marked.split("|")


def test_typeset_text_is_cut_and_read_as_plain_text_is_and_kept_as_it_was(twolevel):
    def annotated(text):
        record = json.loads(twolevel("annotate", "--to", "jsonl", "--details", "deep", stdin=text).out)
        sentences = [sentence["tokens"] for sentence in record["twolevel"]["sentences"]]
        assert "".join(token["text"] for tokens in sentences for token in tokens) == "".join(text.split())
        return [[(token["lemma"], token["feats"], token["deep"]) for token in tokens] for tokens in sentences]

    typeset = "Vaa’an luo\xadta\u200b. Se \u200b(linja\u2011auto),\u200b et\xadtei.\u200b Se\xa0on\xad."
    assert annotated(typeset) == annotated("Vaa'an luota. Se (linja-auto), ettei. Se on.")


def test_any_mix_of_invisible_characters_is_kept():
    chance, tools = random.Random(4), SpacyTools("fi")
    for _ in range(300):
        text = "".join(chance.choices("a. \n’\xa0\xad\u200b\u2011\u0308", k=chance.randrange(9)))
        assert tools.tokenize(text).text == text


def test_a_json_array_is_not_taken_for_prose(annotate):
    for indent in (None, 2):
        assert "on each line" in annotate(stdin=json.dumps([{"text": "talo"}], indent=indent), status=2).err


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


def test_capitals_before_a_curly_quotation_mark_are_not_taken_for_utf8(annotate):
    text = "”KYLÄ” palaa kylässä.\n"
    assert annotate(stdin=text.encode("cp1252")).out == annotate(stdin=text).out


def test_a_huge_line_is_never_held_whole(tmp_path):
    (tmp_path / "a.txt").write_text("Kylässä palaa talossa. " * 300_000, encoding="utf-8")
    tracemalloc.start()
    length = sum(len(record.content) for record in Records([str(tmp_path / "a.txt")]))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert length == 23 * 300_000 + 1 and peak < length / 4


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("content", [TEXT.replace(" t", " \ufefft") * 3, JSON_LINES, TREEBANK], ids=len)
def test_lines_that_come_in_parts_give_the_same(annotate, monkeypatch, content, encoding):
    monkeypatch.setattr(paragraphs, "_LONGEST", 30)
    arguments = ["--from", {JSON_LINES: "jsonl", TREEBANK: "conllu"}.get(content, "text")]
    expected = annotate(*arguments, stdin=content).out
    for size in (4, 5, 7):
        monkeypatch.setattr("spacy_twolevel.text.decoding._CHUNK", size)
        assert annotate(*arguments, stdin=content.replace("\n", "\r\n").encode(encoding)).out == expected


@pytest.mark.parametrize("run", ["!", "a:", "a", "\n", " "])
def test_a_long_run_of_one_character_goes_through(annotate, run):
    """Most of these would take time in the square of their length."""
    text = f"Talo palaa {run * 200_000}\n"
    records = list(map(json.loads, annotate("--to", "jsonl", stdin=text).out.splitlines()))
    assert "".join(record["text"] for record in records) == text
    assert records[0]["twolevel"]["sentences"][0]["tokens"][0]["lemma"] == "talo"


def test_a_record_over_the_limit_is_refused(annotate, monkeypatch):
    monkeypatch.setenv("TWOLEVEL_MAX_RECORD_LENGTH", "12")
    assert "<stdin>:2: the text has more than 12 characters; set" in annotate(stdin=JSON_LINES, status=2).err
    assert "TWOLEVEL_MAX_RECORD_LENGTH" in annotate(stdin=TREEBANK, status=2).err


def test_a_table_is_not_taken_for_prose_in_silence(annotate):
    assert "read as running text" in annotate("a.csv", files={"a.csv": "id,body\n1,talo\n"}).err
    assert "warning" not in annotate("a.csv", "--from", "text").err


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
    ("a.jsonl", GOOD + '{"text": "", "a": ' + "[" * 500 + "]" * 500 + "}\n" + GOOD, 2, "TWOLEVEL_MAX_NESTING"),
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


def test_a_docbin_that_lacks_a_string_is_refused(annotate):
    doc = Doc(spacy.Vocab(), ["Talo"], lemmas=["mökki"])
    fields = srsly.msgpack_loads(zlib.decompress(DocBin(docs=[doc]).to_bytes()))
    fields["strings"].remove("mökki")
    assert "a damaged one" in annotate(stdin=zlib.compress(srsly.msgpack_dumps(fields)), status=2).err


@pytest.mark.parametrize("name", ["a.conllu.gz", "a.spacy"])
def test_train_and_evaluate_read_what_annotate_writes_from_files_and_pipes(annotate, twolevel, name):
    annotate("-o", name, stdin=TEXT)
    for source in (name, "-"):
        arguments, content = ["-g", GRAMMAR, source], Path(name).read_bytes()
        assert json.loads(twolevel("evaluate", *arguments, "--json", "--raw", stdin=content).out)["words"] == 12
        assert "12 words" in twolevel("train", *arguments, "-o", "model", stdin=content).err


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
