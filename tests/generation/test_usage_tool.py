from spacy_twolevel.grammar.settings import Settings
from spacy_twolevel.morphology.generation.usage import FormUsage
from tools.usage.decisions import Evidence, decide


def test_few_contexts_answer_for_seen_and_unseen_words():
    lakes = [
        Evidence(f"{start}järvi", 0, {"inner": 1, "outer": 30}, "inner") for start in ("Ala", "Kemi", "Ylö", "Evi")
    ]
    towns = [Evidence(name, 0, {"inner": 30, "outer": 1}, "inner") for name in ("Sievi", "Kustavi", "Pyhäjärvi")]
    answers = decide(lakes + towns, shortest_ending=3)
    assert answers == {"rvi": "outer", "#Pyhäjärvi": "inner"}
    text = "".join(f"Place\t{answer}\t{context}\r\n" for context, answer in answers.items())
    usage = FormUsage(Settings(attachments={"generation": {"usage.tsv": text}}))
    found = [usage.answer("Place", name, 0) for name in ("Uusijärvi", "Pyhäjärvi", "Turku")]
    assert found == ["outer", "inner", ""]
