import gzip
import json
import re
import subprocess
from pathlib import Path

import pytest
import spacy
from gold_docs import read_gold
from small_corpus import GRAMMAR, STORED, TEXT, TREEBANK, long_text, rows
from spacy.training import Corpus

from spacy_twolevel import Morphology
from spacy_twolevel.corpus import misc
from spacy_twolevel.corpus.conllu import read_conllu
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.runtime.reading import Reading

AWKWARD = (
    '\n  Talo\tpalaa,\xa0\xa0a|b=c \\ # _ "kuusi" <b> 50 % nyt.\u2028Kylä\ntuli. \n\n\n# text = EU:n 1990-luvulla…\n'
)


def rebuilt(path):
    def spaces(value):
        named = {"s": " ", "t": "\t", "n": "\n", "r": "\r"}
        return re.sub(r"\\(u....|.)", lambda match: named.get(match[1]) or chr(int(match[1][1:], 16)), value)

    text = ""
    for sentence in read_conllu(path):
        for word, space in zip(sentence.words, sentence.spaces, strict=True):
            after = word.get("SpacesAfter")
            form = spaces(word.get("SpacesInToken") or "") or word.form
            text += spaces(word.get("SpacesBefore") or "") + form + (" " * space if after is None else spaces(after))
    return text


def faults(path, level):
    udtools = pytest.importorskip("udtools", reason="needs UD's validator, udtools")
    state = udtools.Validator(lang="fi", level=level, output=None).validate_files([str(path)])
    return [str(incident) for incident in state.error_tracker if incident.is_error()]


def docs(path):
    return list(read_gold(path, spacy.Vocab()))


def test_text_becomes_conllu(annotate):
    output = annotate(stdin=TEXT).out
    assert re.findall("# text = (.*)", output) == [
        "Talo palaa nyt.",
        "Kylässä tuli viikonloppu.",
        "Kuusi palaa talossa!",
    ]
    assert rows(output)[4][1:6] == ["Kylässä", "kylä", "NOUN", "_", "Case=Ine|Number=Sing"]
    assert rows(output)[8][5] == "Case=Nom|Number=Sing|NumType=Card"
    assert rows(output)[6][2] == "viikonloppu"
    assert rows(annotate("--mark-compounds", stdin=TEXT).out)[6][2] == "viikon#loppu"
    assert {row[6] for row in rows(annotate("--no-tree", stdin=TEXT).out)} == {"_"}


@pytest.mark.parametrize("name", ["a.txt", "a.jsonl"])
def test_the_text_is_rebuilt_exactly_from_valid_conllu(annotate, name):
    records = [AWKWARD, "Nyt.", "Talo "]
    content = AWKWARD if name == "a.txt" else "\n".join(json.dumps({"id": "a b\n", "text": text}) for text in records)
    annotate(name, "-o", "out.conllu", "--details", "all", files={name: content})
    assert rebuilt("out.conllu") == (AWKWARD if name == "a.txt" else "".join(records))
    assert faults("out.conllu", level=2) == []


def test_finnish_passes_the_validator_with_its_features(twolevel, tmp_path):
    text = "Ladoin halot pinoon. Kuusi lasta ei ollutkaan syönyt EU:n kolmatta blorkkia, vaikka äitinsä käski!\n"
    output = tmp_path / "out.conllu"
    assert twolevel("annotate", "-o", output, "--details", "all", "--mark-compounds", stdin=text).status == 0
    assert rows(output.read_text())[2][2] == "pino"
    assert faults(output, level=4) == []


def test_conllu_is_filled_in_and_otherwise_untouched(annotate):
    expected = TREEBANK.replace("nyt\t_\t_\t_\t_\t3", "nyt\tnyt\tADV\t_\t_\t3").replace("\t_\tNOUN", "\ttuli\tNOUN")
    assert annotate(stdin=TREEBANK).out == expected


def test_features_are_added_to_a_sentence_that_has_only_pos(annotate):
    assert rows(annotate(stdin=TREEBANK.replace("Case=Ess", "_")).out)[4][5] == "Case=Nom|Number=Sing"


def test_overwriting_never_looks_at_the_input(annotate):
    output = annotate("--overwrite", "--details", "all", stdin=TREEBANK).out
    bare = re.sub(r"(?m)^(\d+\t[^\t]+)\t[^\t]+\t[^\t]+(\t[^\t]+)\t[^\t]+", r"\1\t_\t_\2\t_", TREEBANK)
    assert output == annotate("--details", "all", stdin=bare).out
    assert [row[2] for row in rows(output)] == ["_", "talo", "nyt", "unseen", "tulla", "."]
    assert rows(output)[1][9].startswith("Gloss=a house|Odd|Confidence=1|Deep=talo|Cohort=v1;")
    assert annotate("--overwrite", stdin=output).out == annotate("--overwrite", stdin=TREEBANK).out


def test_conllu_carries_whole_cohorts(annotate):
    annotate("-o", "out.conllu", "--details", "cohort", stdin="tuli viikonloppu")
    for word in next(read_conllu("out.conllu")).words:
        assert misc.decode_cohort(word.get("Cohort")) == Morphology.load(GRAMMAR).analyze(word.form)


def test_any_text_in_a_cohort_is_escaped():
    odd = "a|b=c;d,e/f&g:h %20\t\n"
    texts = dict.fromkeys(["lemma", "marked_lemma", "pos", "deep", "tags"], odd)
    lists = dict.fromkeys(["parts", "morphs", "deep_morphs"], (odd, ""))
    reading = Reading(**texts, **lists, feats="Clitic=Han,Ko|Person[psor]=3", weight=1.5, guessed=True)
    encoded = misc.encode_cohort([reading, reading])
    assert not re.search(r"[\s|=]", encoded)
    assert misc.decode_cohort(encoded) == [reading, reading]


def test_cohorts_of_the_first_version_are_read():
    value = next(read_conllu(STORED / "cohorts-v1.conllu")).words[1].get("Cohort")
    assert [(reading.lemma, reading.morphs) for reading in misc.decode_cohort(value)] == [
        ("tulla", ("tul", "i")),
        ("tuli", ("tuli",)),
    ]
    with pytest.raises(TwolevelError, match="version 'v3'"):
        misc.decode_cohort(value.replace("v1", "v3"))


def test_json_lines_carry_offsets_cohorts_and_confidence(annotate):
    annotate("-o", "out.jsonl.gz", stdin=TEXT)
    records = [json.loads(line) for line in gzip.decompress(Path("out.jsonl.gz").read_bytes()).splitlines()]
    assert "".join(record["text"] for record in records) == TEXT
    token = records[0]["twolevel"]["sentences"][1]["tokens"][1]
    assert (TEXT[token["start"] : token["end"]], token["lemma"], token["deep"]) == ("tuli", "tulla", "tul>i")
    assert [reading["pos"] for reading in token["cohort"]] == ["VERB", "NOUN"]
    assert 0.5 < token["confidence"] < 0.9


def test_vislcg3_reads_every_cohort(annotate, needs):
    needs("vislcg3")
    odd = "".join(f"{number}\t{form}" + "\t_" * 8 + "\n" for number, form in enumerate(['"', "\\", "<b>", 'a" b'], 1))
    files = {
        "a.txt": TEXT,
        "b.conllu": odd,
        "rules.cg3": 'DELIMITERS = "<.>";\nSECTION\nSELECT (NOUN);\nADD (@seen) (*);',
    }
    stream = annotate("a.txt", "b.conllu", "--to", "cg3", files=files).out
    assert (
        '"<tuli>"\n\t"tulla" VERB Person=3 Tense=Past VerbForm=Fin <Deep:tul>i> <W:1.00> <chosen> <Conf:0.6' in stream
    )
    ran = subprocess.run(
        ["vislcg3", "-g", "rules.cg3"], input=stream, capture_output=True, encoding="utf-8", check=True
    )
    assert ran.stderr == ""
    assert '"<tuli>"\n\t"tuli" NOUN' in ran.stdout and '"tulla"' not in ran.stdout
    assert ran.stdout.count("@seen") == stream.count('\n"<') == 16


def test_a_docbin_of_many_shards_has_the_text_and_cohorts(annotate):
    text = long_text(700)
    annotate("-o", "out.spacy", stdin=text)
    written = docs("out.spacy")
    assert "".join(doc.text for doc in written) == text
    assert (written[-1][0].lemma_, written[-1][0]._.deep, len(list(written[-1].sents))) == ("talo", "talo", 2)
    annotate("-o", "bare.spacy", "--details", "none", stdin=TEXT)
    assert docs("bare.spacy")[0].user_data == {}


def test_a_docbin_has_the_trees_of_conllu_but_no_placeholder(annotate):
    annotate("-o", "a.spacy", stdin=TREEBANK + annotate(stdin="Talo palaa.").out)
    parsed, unparsed = docs("a.spacy")
    assert [(token.head.i, token.dep_, token.tag_) for token in parsed][::2] == [(2, "nsubj", "A"), (2, "ROOT", "N")]
    assert parsed[0]._.cohort[0].lemma == "talo"
    assert not unparsed.has_annotation("DEP")


@pytest.mark.parametrize("format", ["conllu", "spacy", "jsonl", "cg3"])
def test_empty_input_gives_an_empty_corpus(annotate, format):
    annotate("-o", f"out.{format}", stdin="\n")
    assert not (docs("out.spacy") if format == "spacy" else Path(f"out.{format}").read_bytes())


def test_an_empty_corpus_is_still_a_gzip_file(annotate, needs):
    needs("gzip")
    annotate("-o", "out.conllu.gz")
    assert subprocess.check_output(["gzip", "-dc", "out.conllu.gz"]) == b""


def test_only_confident_sentences_are_kept(annotate):
    text = "Tuli palaa. Talossa palaa.\n\nKuusi palaa.\n"
    outcome = annotate("--min-confidence", "0.9", stdin=text)
    assert re.findall("# text = (.*)", outcome.out) == ["Talossa palaa."]
    assert "3 (2 of them dropped)" in outcome.err
    annotate("--min-confidence", "0.9", "-o", "out.spacy", stdin=text)
    assert [(doc.text, doc[0]._.deep) for doc in docs("out.spacy")] == [("Talossa palaa.\n\n", "talo>ssA")]
    record = json.loads(annotate("--min-confidence", "0.9", "--to", "jsonl", stdin=text).out)
    assert [sentence["start"] for sentence in record["twolevel"]["sentences"]] == [12]


def test_spacy_trains_on_a_docbin_and_takes_blank_tokens_as_missing(annotate):
    text = "Talo palaa nyt.\n\nKylässä tuli palaa.\n\nKuusi palaa talossa.\n"
    assert rows(annotate("--blank-doubtful", stdin=text).out)[5][1:6] == ["tuli", "_", "_", "_", "_"]
    annotate("--blank-doubtful", "-o", "train.spacy", stdin=text)
    spacy.util.fix_random_seed(1)
    nlp = spacy.blank("fi")
    morphologizer = nlp.add_pipe("morphologizer")
    nlp.add_pipe("trainable_lemmatizer", config={"min_tree_freq": 1})
    examples = list(Corpus("train.spacy")(nlp))
    optimizer = nlp.initialize(lambda: examples)
    _, (gradient,) = morphologizer.get_loss(examples[1:2], morphologizer.model.predict([examples[1].predicted]))
    assert [bool(row.any()) for row in gradient[:3]] == [True, False, True]
    for _ in range(30):
        nlp.update(examples, sgd=optimizer)
    token = nlp("Kuusi palaa talossa.")[2]
    assert (token.lemma_, token.pos_, str(token.morph)) == ("talo", "NOUN", "Case=Ine|Number=Sing")


def test_the_summary_counts_and_lists_unknown_words(annotate):
    outcome = annotate("--unknown", "unknown.tsv", stdin="Talo tuli, mökki ja mökki nyt palaa.")
    assert re.search(
        r"tokens +9\n.*\nguessed +0 \(0.0%\)\ndoubtful +4 \(44.4%\)\nunknown +mökki 2, ja 1\n", outcome.err
    )
    assert Path("unknown.tsv").read_text() == "mökki\t2\nja\t1\n"
    assert annotate("--quiet", stdin=TEXT).err == ""


@pytest.mark.parametrize("tokenizer", ["spacy", "twolevel"])
def test_damaged_text_gives_valid_rows_that_keep_it(annotate, tokenizer):
    text = "Ky-\nlässä&nbsp;palaa talos-\n  sa, kylÃ¤n\xa0€ 😀.\n"
    annotate("-o", "a.conllu", "--tokenizer", tokenizer, stdin=text)
    (sentence,) = read_conllu("a.conllu")
    assert [word.lemma for word in sentence.words[:5]] == ["kylä", "palaa", "talo", ",", "kylä"]
    assert (sentence.words[2].form, sentence.words[2].get("SpacesInToken")) == ("talos-sa", r"talos-\n\s\ssa")
    assert rebuilt("a.conllu") == text and faults("a.conllu", 2) == []
    assert "kylä" not in [row[2] for row in rows(annotate("--lines", "--tokenizer", tokenizer, stdin="ky-\nlä").out)]


def test_no_output_has_what_its_format_forbids(annotate):
    line = annotate("--to", "jsonl", stdin='{"text": "talo", "a": [NaN, 1e999]}').out
    assert json.loads(line)["a"] == [None, None]
    content = spacy.tokens.DocBin(docs=[spacy.tokens.Doc(spacy.Vocab(), ["a\0b", "a\u0308"])]).to_bytes()
    assert [row[1] for row in rows(annotate(stdin=content).out)] == ["a\ufffdb", "ä"]


def test_an_untidy_word_gets_its_standard_spelling(twolevel):
    text, own = "En tieda, mita han sanoi.", ("--tokenizer", "twolevel")
    output = twolevel("annotate", *own, stdin=text).out
    assert rows(output)[1][9] == "SpaceAfter=No|CorrectForm=tiedä"
    assert rows(twolevel("annotate", stdin=output.replace("=tiedä", "=mine")).out)[1][9].endswith("CorrectForm=mine")
    record = json.loads(twolevel("annotate", *own, "--to", "jsonl", stdin=text).out)
    assert [token.get("standard") for token in record["twolevel"]["sentences"][0]["tokens"][:2]] == [None, "tiedä"]
