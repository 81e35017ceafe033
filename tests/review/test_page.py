"""The page in a real browser."""

import subprocess

import pytest
from small_corpus import COMMAND, GRAMMAR

expect = pytest.importorskip("playwright.sync_api", reason="needs playwright to drive a browser").expect
expect.set_options(timeout=30_000)


def test_keys_pick_apply_type_and_undo(page, serve, corpus):
    served = serve(corpus)
    page.goto(served.server.url)
    expect(page.locator("#form")).to_have_text("kuusi")
    for key in "22":  # With no wait between them: the second is for the next word.
        page.keyboard.press(key)
    expect(page.locator("#form")).to_have_text("Tuli")
    assert served.on_disk("kuusi") + served.on_disk("tuli") == ["kuusi NOUN ✓", "tulla VERB", "tuli NOUN ✓"]
    expect(page.locator("#cohort .chosen .morphs div > span")).to_have_text(["Tultul", "i>i"])

    expect(page.locator("#alike")).to_contain_text("1 like case")
    page.keyboard.press("a")
    expect(page.locator("#counts")).to_have_text("3 reviewed · 0 doubtful left")
    page.keyboard.press("u")
    expect(page.locator("#status")).to_contain_text("Undone")
    assert served.on_disk("tuli") == ["tulla VERB", "tuli NOUN ✓"]

    page.keyboard.press("t")
    form = page.locator("#type-dialog")
    form.get_by_label("Lemma").fill("Tuli")
    form.get_by_label("Part of speech").select_option("PROPN")
    form.get_by_label("Features").fill("nominative")
    page.keyboard.press("Enter")
    expect(form.get_by_role("alert")).to_contain_text("written like Case=Ine")
    form.get_by_label("Features").fill("Case=Nom")
    page.keyboard.press("Enter")
    expect(form).to_be_hidden()
    assert served.on_disk("tuli") == ["Tuli PROPN ✓", "tuli NOUN ✓"]

    page.reload()
    expect(page.locator("#sentence .reviewed")).to_have_text(["Tuli"])
    expect(page.locator("#current")).to_have_text("Tuli PROPN Case=Nom")


def test_the_mouse_does_as_the_keys_do(page, serve, corpus):
    served = serve(corpus)
    page.goto(served.server.url)
    page.locator("#list").get_by_text("Tuli palaa").click()
    expect(page.locator("#form")).to_have_text("Tuli")
    page.locator("#cohort tr", has_text="NOUN").click()
    expect(page.locator("#form")).to_have_text("kuusi")
    page.locator("#sentence").get_by_text("Kylässä").click()
    page.keyboard.press("Enter")
    expect(page.locator("#counts")).to_contain_text("2 reviewed")
    assert served.on_disk("tuli")[0] == "tuli NOUN ✓" and served.on_disk("kylässä") == ["kylä NOUN ✓"]


def test_a_decision_survives_a_killed_server(page, serve, corpus):
    command = [*COMMAND, "review", "-g", GRAMMAR, corpus, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            page.goto(server.stdout.readline().strip())
            expect(page.locator("#form")).to_have_text("kuusi")
            page.keyboard.press("2")
            expect(page.locator("#status")).to_contain_text("Saved")
        finally:
            server.kill()
    page.keyboard.press("1")
    expect(page.locator("#status")).to_contain_text("does not answer")
    page.goto(serve(corpus).server.url)
    expect(page.locator("#sentence .reviewed")).to_have_text(["kuusi"])


def test_corpus_text_stays_text(page, serve, tmp_path):
    markup = "<b/class='made'>&amp;</b>"
    cohort = "v1;" + ",".join(["<i>a</i>"] * 9 + ["0", ""])
    path = tmp_path / "a.conllu"
    path.write_text(
        f"# sent_id = {markup}\n# text = {markup}\n1\t{markup}\t{markup}\tX" + "\t_" * 5 + f"\tCohort={cohort}\n"
    )
    page.goto(serve(path).server.url)
    for place in ["#sentence", "#form", "#where", "#list", "#tokens", "#current"]:
        expect(page.locator(place)).to_contain_text(markup)
    expect(page.locator("#cohort .lemma b")).to_have_text("<i>a</i>")
    expect(page.locator(".made, i")).to_have_count(0)


def test_the_playground_shows_a_cohort_a_paradigm_or_a_refusal(page, serve, corpus):
    page.goto(serve(corpus).server.url)
    expect(page.locator("#form")).to_have_text("kuusi")
    page.get_by_role("tab", name="Playground").click()
    page.keyboard.type("kylässä")
    expect(page.locator("#word-cohort .lemma b")).to_have_text(["kylä"])
    expect(page.locator("#paradigms")).to_contain_text("kylän")
    page.get_by_label("A word").fill("kylässa")
    expect(page.locator("#why")).to_contain_text("Harmony")
    expect(page.locator("#readings")).to_be_hidden()
