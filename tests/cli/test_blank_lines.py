"""Commands that answer line by line answer blank lines too, so that their output lines up with their input."""

import json

import pytest


@pytest.mark.parametrize("options", [[], ["--guess"]])
def test_analyze(twolevel, small_folder, options):
    command = ["analyze", "-g", small_folder, *options]
    answers = list(map(json.loads, twolevel(*command, "--json", stdin="talo\n\n \npapu\n").out.splitlines()))
    assert [(answer["word"], bool(answer["readings"])) for answer in answers] == [
        ("talo", True),
        ("", False),
        ("", False),
        ("papu", True),
    ]
    assert twolevel(*command, stdin="\n").out == "\t+?\tinf\n\n"  # As hfst-lookup has it.


def test_generate(twolevel, small_folder):
    answers = twolevel("generate", "-g", small_folder, "--json", stdin="\npapu+N+Sg+Gen\n").out.splitlines()
    assert [json.loads(answer)["forms"] for answer in answers] == [[], ["pavun"]]
    assert twolevel("generate", "-g", small_folder, "--paradigm", stdin="\npapu\n").status == 0


def test_inflect(twolevel, small_folder):
    outcome = twolevel("inflect", "-g", small_folder, "--feats", "Case=Gen", stdin="talo\n\npapu\n")
    assert outcome == (0, "talon\n\npavun\n", "")
