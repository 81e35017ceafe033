import json

import pytest


def test_a_line_for_each_input(twolevel):
    status, out, _ = twolevel("inflect", "-f", "Place=From", stdin="Vantaa\nUusi Suomi\nZorkington\n")
    assert (status, out.splitlines()) == (0, ["Vantaalta", "Uudesta Suomesta", "Zorkingtonista"])
    assert twolevel("inflect", "--base", "Euroopan unionille").out == "Euroopan unioni\n"
    assert twolevel("inflect", "--spell", "-f", "Case=Gen", "2 000").out == "kahdentuhannen\n"
    assert twolevel("inflect", "--all", "-f", "Case=Gen", "-f", "Number=Plur", "nainen").out == "naisten\tnaisien\n"


def test_an_input_with_no_form_keeps_its_line(twolevel):
    status, out, err = twolevel("inflect", "--no-guess", "--json", "-f", "Case=Gen", "zorkki", "talo")
    assert [json.loads(line)["forms"] for line in out.splitlines()] == [[], ["talon"]]
    assert status == 1 and "zorkki" in err


def test_without_features_it_prints_the_paradigm(twolevel):
    assert ["Ine", "talossa", "taloissa"] in [line.split() for line in twolevel("inflect", "talo").out.splitlines()]


@pytest.mark.parametrize(
    "arguments", [["-f", "Case=Inn", "talo"], ["--spell", "2,5"], ["iso talo"], ["--base", "-p", "NOUN", "a"]]
)
def test_bad_input_is_one_line(twolevel, arguments):
    status, out, err = twolevel("inflect", *arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
