import csv
import datetime
import gzip
import json
import random
import sys
import zipfile
from pathlib import Path

import openpyxl
import pyarrow
import pyarrow.parquet
import pytest
from small_corpus import GRAMMAR

ROWS = [["id", "Body"], ["007", 'Talossa, "kylässä"\nnyt'], ["=1+1", "=talon"], ["3", ""]]
LEMMAS = ["lemmas", 'talo , " kylä " nyt', "= talo", ""]
FORMATS = ["csv", "tsv", "xlsx", "parquet"]


@pytest.fixture
def lemmatize(twolevel, annotate):
    return lambda *arguments, stdin="": twolevel("lemmatize", "-g", GRAMMAR, *arguments, stdin=stdin)


def save(name, rows):
    if name.endswith("parquet"):
        pyarrow.parquet.write_table(
            pyarrow.table({head: list(cells) for head, *cells in zip(*rows, strict=True)}), name
        )
    elif name.endswith("xlsx"):
        book = openpyxl.Workbook()
        for number, row in enumerate(rows, 1):
            for column, text in enumerate(row, 1):
                book.active.cell(number, column, text).data_type = "s"
        book.save(name)
    else:
        with open(name, "w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter="," if name.endswith("csv") else "\t").writerows(rows)


def load(name):
    if name.endswith("parquet"):
        table = pyarrow.parquet.read_table(name)
        return [table.column_names, *([cell or "" for cell in row.values()] for row in table.to_pylist())]
    if name.endswith("xlsx"):
        rows = list(openpyxl.load_workbook(name).active)
        assert not any(cell.data_type == "f" for row in rows for cell in row)
        return [[cell.value or "" for cell in row] for row in rows]
    with open(name, encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file, delimiter="," if name.endswith("csv") else "\t"))
    assert not any(row[-1].startswith("=") for row in rows)
    return [[cell.replace("\r", "").removeprefix("'") for cell in row] for row in rows]


@pytest.mark.parametrize("source", FORMATS)
@pytest.mark.parametrize("target", FORMATS)
def test_a_table_comes_back_with_a_column_of_lemmas(annotate, lemmatize, source, target):
    save(f"in.{source}", ROWS)
    arguments = [f"in.{source}", "--text-field", "body", "-o"]
    assert lemmatize(*arguments, f"a.{target}").status == 0
    annotate(*arguments, f"b.{target}", "--tokenizer", "twolevel")
    assert load(f"a.{target}") == load(f"b.{target}") == [[*row, cell] for row, cell in zip(ROWS, LEMMAS, strict=True)]


@pytest.mark.parametrize("source", FORMATS)
def test_rows_are_annotated_as_json_records_are(annotate, source):
    save(f"in.{source}", ROWS)
    lines = "".join(json.dumps(dict(zip(ROWS[0], row, strict=True))) + "\n" for row in ROWS[1:])
    options = ["--text-field", "Body", "--tokenizer", "twolevel"]
    expected = annotate(*options, stdin=lines).out
    assert annotate(f"in.{source}", *options).out == expected
    assert annotate("--from", source, *options, stdin=gzip.compress(Path(f"in.{source}").read_bytes())).out == expected


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (
            '\ufeffNews\r\n\r\n"id"; Text\r\n1;"talon"\r\n\r\n2\r\n',
            '\ufeffNews\r\n\r\n"id"; Text;lemmas\r\n1;"talon";talo\r\n\r\n2;;\r\n',
        ),
        ("text,n\ntalon,-1,,\n", "text,n,lemmas\ntalon,-1,talo\n"),
        ("text\ntalon, nyt\n", 'text,lemmas\n"talon, nyt","talo , nyt"\n'),
        ('n\ttext\n1\t"talon\n2\tnyt"\n', 'n\ttext\tlemmas\n1\t"talon\t""" talo"\n2\tnyt"\t"nyt """\n'),
    ],
)
def test_rows_stay_as_they_were_typed(lemmatize, given, expected):
    assert lemmatize("--from", "csv", stdin=given).out == expected


def test_a_workbook_keeps_all_else(lemmatize):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Answers")
    for row in [["Survey"], [], ["text", "day", "sum"], ["talon\r", datetime.date(2024, 2, 1), "=1+1"], [], [5]]:
        sheet.append(row)
    for place in ("A4", "D4", "F4"):
        sheet[place].font = openpyxl.styles.Font(bold=True)
    book.save("a.xlsx")
    assert lemmatize("a.xlsx", "-o", "b.xlsx").status == 0
    sheet = openpyxl.load_workbook("b.xlsx")["Answers"]
    assert [cell.value for cell in sheet["D"]] == [None, None, "lemmas", "talo", None, "5"]
    assert (sheet["B4"].value.day, sheet["C4"].value, sheet["A4"].font.b) == (1, "=1+1", True)
    with zipfile.ZipFile("a.xlsx") as before, zipfile.ZipFile("b.xlsx") as after:
        assert [name for name in before.namelist() if before.read(name) != after.read(name)] == [
            "xl/worksheets/sheet2.xml"
        ]


def test_parquet_keeps_its_types_over_batches_and_processes(annotate, monkeypatch):
    monkeypatch.setattr("spacy_twolevel.corpus.tables.parquet._BATCH_ROWS", 2)
    monkeypatch.setattr("spacy_twolevel.corpus.run.shards._SHARD_LENGTH", 30)
    times = pyarrow.array(range(5), pyarrow.timestamp("ns"))
    table = pyarrow.table({"text": ["talon", None, "", "kylän", "nyt"], "at": times, "tags": [[1]] * 5})
    pyarrow.parquet.write_table(table, "a.parquet")
    annotate("a.parquet", "-o", "b.parquet", "--jobs", "2")
    written = pyarrow.parquet.read_table("b.parquet")
    assert written["lemmas"].to_pylist() == ["talo", None, "", "kylä", "nyt"]
    assert written.drop_columns("lemmas") == table


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        (
            "a.csv",
            "id,body\n1,talo\n",
            "a.csv: no column 'text' (found: 'id', 'body'); name the text's with --text-field",
        ),
        ("a.csv", "id,text\n1,talo\n2,talo, nyt\n", "a.csv:3: the row has 3 cells"),
        ("a.csv", "text,lemmas\n", "--lemma-field"),
        ("a.csv", "text\nkylä\n".encode() + b"\xff\n", "a.csv:3: byte 0xFF"),
        ("a.txt", "talo\n", "needs a table"),
        ("a.xlsx", "text\n", "not an XLSX workbook"),
        ("a.parquet", "text\n", "not a Parquet file"),
        ("a.csv", "text\n" + "talo " * 7000, "out.xlsx:2: a cell of XLSX holds only"),
    ],
    ids=range(8),
)
def test_a_bad_table_is_named_and_nothing_is_written(annotate, name, content, message):
    assert message in annotate(name, "-o", "out.xlsx", "--tokenizer", "twolevel", files={name: content}, status=2).err
    assert [path.name for path in Path().iterdir()] == [name]


def test_a_bad_row_can_be_set_aside(annotate):
    outcome = annotate("a.csv", "--set-aside", "bad", files={"a.csv": "id,text\n1,talo,nyt\n2,kylä\n"})
    assert "# text = kylä" in outcome.out and json.loads(Path("bad").read_text())["line"] == 2


@pytest.mark.parametrize(
    ("module", "name", "extra"), [("openpyxl", "a.xlsx", "excel"), ("pyarrow.parquet", "a.parquet", "parquet")]
)
def test_a_missing_library_is_named_by_its_extra(annotate, monkeypatch, module, name, extra):
    monkeypatch.setitem(sys.modules, module, None)
    assert f"[{extra}]" in annotate(name, files={name: "x"}, status=2).err


@pytest.mark.parametrize("format", FORMATS)
def test_damaged_tables_never_crash(lemmatize, format):
    save(f"a.{format}", ROWS)
    chance, sound = random.Random(1), Path(f"a.{format}").read_bytes()
    for _ in range(25):
        damaged = bytearray(sound)
        damaged[chance.randrange(len(sound))] = chance.choice(b'\0\n",\t\xff7')
        assert lemmatize(
            "--from", format, "--text-field", "Body", "-o", f"b.{format}", stdin=bytes(damaged)
        ).status in (0, 2)
