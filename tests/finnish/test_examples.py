import re
from pathlib import Path

import pytest

from spacy_twolevel.grammar.readers.examples import read_examples
from spacy_twolevel.morphology.examples import failed_examples
from spacy_twolevel.text.tables import read_table

FILES = sorted((Path(__file__).parents[2] / "grammars" / "fi" / "examples").glob("*.tsv"))
KOTUS_CLASSES = [*range(1, 50), *range(52, 79)]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_examples_hold(fi, path):
    assert [fault for _, fault in failed_examples(fi, read_examples(path))] == []


def test_every_class_and_gradation_type_has_right_and_wrong_examples():
    shown = {
        (row.cells["note"], form.startswith("*"))
        for path in FILES
        for row in read_table(path, ["tags", "surface"], comment="!").rows
        for form in row.cells["surface"].split()
    }
    notes = [f"class {number}" for number in KOTUS_CLASSES] + [f"gradation {letter}" for letter in "ABCDEFGHIJKLM"]
    assert {(note, wrong) for note in notes for wrong in (False, True)} - shown == set()


def test_every_rule_has_an_example_that_fails_without_it(twolevel):
    status, out, err = twolevel("test", "--strict")
    assert status == 0, out + err
    assert re.search(r"(\d+) rules \(\1 with an example that fails without it\)", out + err)
