"""The page in real browsers."""

import shutil
import subprocess

import pytest
import spacy
from small_corpus import COMMAND, GRAMMAR
from spacy.tokens import Doc

import spacy_twolevel
from spacy_twolevel.corpus import misc
from spacy_twolevel.runtime.reading import Reading


def test_keys_pick_apply_type_undo_and_redo(page, serve, corpus):
    served = serve(corpus)
    page.open(served.server.url)
    page.press("22")  # With no wait between them: the second is for the next word.
    assert served.on_disk("kuusi") + served.on_disk("tuli") == ["kuusi NOUN ✓", "tulla VERB", "tuli NOUN ✓"]
    assert page.texts("#cohort .chosen .morphs div > span") == ["Tultul", "i>i"]

    page.press("a")
    page.expect("#cases", "Tuli palaa talossa")
    page.press(" ", "ENTER")
    page.expect("#cases-dialog .error", "no case is ticked")
    page.press(" ", "ENTER")
    page.expect("#counts", "3 reviewed · 0 doubtful left")
    page.press("uuy")
    assert served.on_disk("tuli") == ["tulla VERB", "tuli NOUN ✓"]

    page.press("st")
    page.press("Tuli", "TAB", "prop", "TAB", "Case=Inee", "ENTER")
    page.expect("#type-dialog .error", "did you mean Case=Ine?")
    page.press(*["BACKSPACE"] * 4, "no", "TAB", " sin", "TAB", "ENTER")
    page.expect("#status", "Tuli PROPN Case=Nom Number=Sing")
    assert served.on_disk("tuli") == ["Tuli PROPN ✓", "tuli NOUN ✓"]


def test_keys_search_go_edit_and_retrain(page, serve, corpus):
    served, original = serve(corpus), corpus.read_text()
    page.open(served.server.url)
    page.press("/", "talo*", "ENTER", "n")
    page.expect("#found-title", "2 hits")
    page.press("n")
    assert page.texts("#form") == ["talossa"]
    page.press("lo", "UP")
    assert page.texts("#where, #order") == ["Document order", "Sentence 1 of 3 · id 1.1"]
    page.press("g", "1.3", "ENTER")
    page.press("RIGHT", "RIGHT", "x")
    page.press(*["LEFT"] * 5, " ", "ENTER")
    assert page.texts("#sentence span")[-3:] == ["viikon", "loppu", "."]
    page.press("c")
    assert page.texts("#sentence .multiword") == ["viikon", "loppu"]
    page.press("mb")
    assert page.texts("#sentence span") == ["viikonloppu", "."]
    page.press("UP", "e", "ENTER", "r")
    page.expect("#status", "Retrained on 1 decision")
    page.press("u" * 6)
    assert corpus.read_text() == original


def test_the_mouse_does_as_the_keys_do(page, serve, corpus):
    served = serve(corpus)
    page.open(served.server.url)
    page.click("#list button", "Tuli palaa")
    page.actions().click(page.find("#cohort tr", "NOUN")).pause(0.15).click().perform()
    page.expect("#counts", "1 reviewed")  # The second click of the two settles nothing.
    page.command("likeCases")
    page.click("#cases-dialog [type=submit]")
    assert served.on_disk("tuli") == ["tuli NOUN ✓"] * 2
    page.command("undo")
    page.command("redo")

    page.click("#sentence span", "kuusi")
    page.command("typeReading")
    page.fill("#type-dialog [name=feats]", "gen")
    page.click("#type-dialog [role=option]", "Case=Gen")
    page.click("#type-dialog [type=submit]")
    page.expect("#status", "kuusi NUM Case=Gen")

    page.command("search")
    page.click("#search option", "reviewed")
    page.click("#search [type=submit]")
    page.click("#hits button", "Case=Gen")
    page.command("splitWord")
    page.fill("[name=pieces]", "kuu si")
    page.click("#split-dialog [type=submit]")
    page.expect("#found-title", "2 hits")
    for name, sentence in [
        ("groupWords", "Kylässä tuli kuu si viikonloppu."),
        ("mergeWords", "Kylässä tuli kuusi viikonloppu."),
        ("splitSentence", "kuusi viikonloppu."),
        ("previous", "Kylässä tuli"),
        ("joinSentences", "Kylässä tuli kuusi viikonloppu."),
    ]:
        page.command(name)
        assert "".join(page.texts("#sentence")) == sentence
    page.command("goTo")
    page.fill("[name=sentence]", "1.1")
    page.click("#go-dialog [type=submit]")
    for name, selector, text in [
        ("sentences", "#where", "id 1.1"),
        ("reorder", "#where", "Sentence 1 of"),
        ("skip", "#form", "kuusi"),
        ("retrain", "#status", "Retrained"),
    ]:
        page.command(name)
        page.expect(selector, text)


@pytest.mark.parametrize("mouse", [False, True], ids=["keys", "mouse"])
def test_variation_is_listed_and_a_word_is_saved(page, serve, twolevel, tmp_path, mouse):
    grammar, path = shutil.copytree(GRAMMAR, tmp_path / "grammar"), tmp_path / "a.conllu"
    with (grammar / "grammar.toml").open("a") as config:
        config.write('[guesser]\nclasses = ["Nouns"]\n')
    text = "Nyt tuli palaa. Nyt tuli palaa. Valo palaa valossa."
    assert twolevel("annotate", "-g", grammar, "-o", path, stdin=text).status == 0
    served = serve(path, grammar=grammar)
    served.call("decide", sentence=1, word=1, lemma="tuli", pos="NOUN", feats="", deep="")
    page.open(served.server.url)
    page.command("variation") if mouse else page.press("v")
    assert page.texts("#hits h3") == ["nyt tuli palaa"] and len(page.all("#hits button")) == 2

    page.command("saveWord") if mouse else page.press("w")
    page.press("valo", "TAB", "TAB", "talo")
    page.click("#save-dialog [type=submit]") if mouse else page.press("ENTER")
    page.expect("#found-title", "2 tokens of valo")
    assert served.on_disk("valossa") == ["valo NOUN"]
    page.command("nextHit") if mouse else page.press("n")
    page.command("saveWord") if mouse else page.press("w")
    page.click("#remove-word") if mouse else page.press(*["TAB"] * 5, "ENTER")
    page.expect("#status", "Removed valo")
    assert "valo" not in served.word_list.read_text()


def test_a_killed_server_loses_nothing_and_an_old_tab_damages_nothing(page, serve, corpus, tmp_path):
    other = shutil.copy(corpus, tmp_path / "other.conllu")
    command = [*COMMAND, "review", "-g", GRAMMAR, corpus, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            page.open(url := server.stdout.readline().strip())
            page.press("2")
        finally:
            server.kill()
    page.press("1")
    page.expect("#status", "does not answer")
    assert serve(corpus).on_disk("kuusi") == ["kuusi NOUN ✓"]
    serve(other, port=int(url.strip("/").rpartition(":")[2]))
    page.press("1")
    page.expect("#status", "out of date")
    page.expect("#file", "other.conllu")
    assert "Reviewed" not in other.read_text()


def test_text_stays_text_and_any_reading_is_reached_in_a_narrow_window(page, serve, tmp_path):
    markup, path = "<b/class='made'>&amp;</b>", tmp_path / "a.conllu"
    readings = [Reading(f"<i>{n}</i>", (), "X", "", "<i>", "<i>", ("<i>",), 0, False, ("<i>",)) for n in range(12)]
    row = f"1\t{markup}\t{markup}\tX" + "\t_" * 5 + f"\tCohort={misc.encode_cohort(readings)}"
    path.write_text(f"# sent_id = {markup}\n# text = {markup}\n{row}\n")
    served = serve(path)
    page.driver.set_window_size(500, 800)
    page.open(served.server.url)
    page.press("l")
    for place in ["#sentence", "#form", "#where", "#list", "#tokens", "#current"]:
        page.expect(place, markup)
    page.press("/", "ENTER")
    page.expect("#hits", markup)
    assert not page.all(".made, i")
    overflowing = (
        "return [...document.querySelectorAll('html, main, .card')].some((e) => e.scrollWidth > e.clientWidth)"
    )
    assert not page.driver.execute_script(overflowing)
    page.press("kk", "ENTER")
    assert served.on_disk(markup) == ["<i>10</i> X ✓"]


def test_the_playground_shows_a_cohort_a_paradigm_or_a_refusal(page, serve, corpus):
    page.open(serve(corpus).server.url)
    page.click("#playground-tab")
    page.press("kylässä")
    page.expect("#paradigms", "kylän")
    assert page.texts("#word-cohort .lemma b") == ["kylä"]
    page.press("BACKSPACE", "a")
    page.expect("#why", "Harmony")
    assert not page.texts("#readings")


def test_render_shows_every_cohort_and_text_as_text(page, tmp_path):
    nlp = spacy.blank("fi")
    nlp.add_pipe("twolevel", config={"grammar": str(GRAMMAR)})
    path = tmp_path / "cohorts.html"
    path.write_text(spacy_twolevel.render(nlp(Doc(nlp.vocab, ["Talossa", "tuli", "<i>x</i>"])), page=True), "utf-8")
    page.open(path.as_uri())
    assert page.texts(".word:nth-of-type(1) .morphs code") == ["talo", ">ssA"]
    assert page.texts(".word:nth-of-type(2) .lemma b") == ["tulla", "tuli"]
    assert page.texts(".word:nth-of-type(2) .chosen .pos") == ["VERB"]
    assert page.texts(".word:nth-of-type(3) h4") == ["<i>x</i>"] and not page.all("i, script")
