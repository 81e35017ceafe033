"""Each limit's setting, and its row in the manual."""

import re
from pathlib import Path

import pytest

from spacy_twolevel import TwolevelError, limits

PAPU = Path(__file__).parent / "samples" / "papu"


def test_the_manual_has_each_limit_with_its_default():
    page = (Path(__file__).parent.parent / "docs" / "limits.md").read_text(encoding="utf-8")
    defined = {limit.setting: f"{limit.default:,}" for limit in vars(limits).values() if type(limit) is limits.Limit}
    assert dict(re.findall(r"^\| `(\w+)` \| ([\d,]+) \|", page, re.MULTILINE)) == defined


@pytest.mark.parametrize(
    "text", ["0", "-1", "many", "1.5", "1,5", "1e6", "2000000000", "9" * 5000], ids=lambda text: text[:10]
)
def test_a_bad_value_names_the_setting(monkeypatch, text):
    monkeypatch.setenv("TWOLEVEL_MAX_STATES", text)
    with pytest.raises(TwolevelError, match="TWOLEVEL_MAX_STATES must be a whole number"):
        limits.STATES.check(1, "it")


def test_a_value_may_be_written_as_messages_write_it(monkeypatch):
    monkeypatch.setenv("TWOLEVEL_MAX_STATES", "40,000,000")
    assert limits.STATES.value == 40_000_000


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("WORD_LENGTH", ["why", "papua"]),
        ("WORD_LENGTH", ["trace", "papua"]),
        ("WORD_LENGTH", ["stats", "papua"]),
        ("RULE_STATES", ["pairs", "a"]),
        ("STATES", ["export"]),
        ("PARSE_STEPS", ["why", "papua"]),
        ("DRAWN_STATES", ["export", "--to", "dot"]),
    ],
)
def test_past_a_limit_a_command_names_its_setting(twolevel, monkeypatch, name, command):
    monkeypatch.setenv(f"TWOLEVEL_MAX_{name}", "2")
    status, _, error = twolevel(*command, "-g", PAPU)
    assert status == 2
    assert f"set TWOLEVEL_MAX_{name} to allow more" in error
