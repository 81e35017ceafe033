import io
import unicodedata

import pytest

from spacy_twolevel import TwolevelError
from spacy_twolevel.errors import TwolevelWarning
from spacy_twolevel.text.decoding import read_lines, read_text
from spacy_twolevel.text.tables import read_table

TEXT = "lemma\tpos\nkylä\tNOUN\nyö\tNOUN\n"

WESTERN = ["Äiti söi yöllä kylässä.", "hyvää päivää", "Grüße für Jörg", "Un été à la forêt", "Två små öar är blå"]

SAVED = {
    **{name: TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "latin-1")},
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "no final newline": TEXT.strip().encode(),
    "decomposed": unicodedata.normalize("NFD", TEXT).encode(),
}


class Trickle(io.BytesIO):
    def read1(self, size):
        return super().read1(5)


@pytest.mark.parametrize("name", SAVED)
def test_text_is_the_same_however_it_was_saved(tmp_path, name):
    (tmp_path / "file").write_bytes(SAVED[name])
    assert read_text(tmp_path / "file") == TEXT
    assert list(read_lines(Trickle(SAVED[name]), "file")) == TEXT.splitlines()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a\nkylä\n".encode() + "yö\n".encode("latin-1"), "file:3: byte 0xF6 is not UTF-8"),
        ("a\nдеревня\n".encode("cp1251"), "file:2: .*--encoding"),
        (b"PK\3\4\x14\0", "file: this is a spreadsheet"),
        (b"a\nb\0c\n", "file:2: .*NUL"),
        ("kylä".encode("utf-16")[:-1], "file:1: broken UTF-16"),
    ],
)
def test_unclear_text_is_refused_with_line_and_cause(tmp_path, content, message):
    (tmp_path / "file").write_bytes(content)
    with pytest.raises(TwolevelError, match=message):
        read_text(tmp_path / "file")


def test_a_list_of_accented_letters_does_not_hide_that_text_is_western(tmp_path):
    text = 'vowels = "åäöÅÄÖ";\n' + TEXT * 10
    (tmp_path / "file").write_bytes(text.encode("latin-1"))
    assert read_text(tmp_path / "file") == text


def test_the_encoding_can_be_named(tmp_path, monkeypatch):
    monkeypatch.setenv("TWOLEVEL_ENCODING", "cp1251")
    (tmp_path / "file").write_bytes("деревня".encode("cp1251"))
    assert read_text(tmp_path / "file") == "деревня\n"


@pytest.mark.parametrize(
    "text",
    [
        TEXT.replace("\t", ","),
        TEXT.replace("\t", " ; "),
        "My words, 2026\n\n" + TEXT.replace("lemma", "Lemma").replace("\nyö", "\n\t\n\nyö"),
        '"LEMMA","POS",\n"kylä","NOUN",\n"yö","NOUN",\n',
        '"lemma"\t"pos"\n"kylä"\t"NOUN"\n"yö"\t"NOUN"\n',
    ],
)
def test_a_table_is_the_same_however_it_was_saved(tmp_path, text):
    (tmp_path / "file").write_text(text, encoding="utf-8")
    rows = read_table(tmp_path / "file", ["lemma", "pos"]).rows
    assert [row.cells for row in rows] == [{"lemma": "kylä", "pos": "NOUN"}, {"lemma": "yö", "pos": "NOUN"}]
    assert "yö" in text.split("\n")[rows[1].position.line - 1]


def test_a_quotation_mark_that_is_never_closed_swallows_no_rows(tmp_path):
    (tmp_path / "file").write_text('lemma,pos\n"a,NOUN\nb,NOUN\n', encoding="utf-8")
    with pytest.raises(TwolevelError, match=r"file:2: .*never closed"):
        read_table(tmp_path / "file", ["lemma"])


def test_a_table_without_its_headings_names_them(tmp_path):
    (tmp_path / "file").write_text("kylä\tNOUN\n", encoding="utf-8")
    with pytest.raises(TwolevelError, match="file:1: found no header row with the columns lemma, pos"):
        read_table(tmp_path / "file", ["lemma", "pos"])


@pytest.mark.parametrize(
    ("encoding", "name", "text"),
    [
        *(
            (encoding, name, text)
            for encoding, name in [("mac-roman", "Mac Roman"), ("cp850", "CP850")]
            for text in WESTERN
        ),
        ("iso-8859-15", "Latin-9", "Hyvä šakkilauta"),
        ("iso-8859-15", "Latin-9", "Se on 20 €."),
        ("iso-8859-15", "Latin-9", "Tšekki ja Fidži"),
    ],
)
def test_other_western_code_pages_are_told_by_their_words(tmp_path, encoding, name, text):
    (tmp_path / "file").write_bytes(text.encode(encoding))
    with pytest.warns(TwolevelWarning, match=f"read as {name}; .*--encoding"):
        assert read_text(tmp_path / "file") == text + "\n"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [*WESTERN, "”Moi”, don’t…", "šakki Tšekissä, 5 €", "„Tür“ 1½ m² 20°C", "vaa´an", "hän sanoi”ja lähti yöllä kylään"],
)
def test_windows_1252_is_taken_for_no_other(tmp_path, text):
    (tmp_path / "file").write_bytes(text.encode("cp1252"))
    assert read_text(tmp_path / "file") == text + "\n"
