"""Forms generated a second, beside hfst-optimized-lookup on our own transducer from tag forms to words."""

import argparse
import tempfile
from pathlib import Path

from hfst_optimized_lookup import TransducerFile

from benchmarks.measure import best_seconds, run, running_words, seconds, write_lines
from spacy_twolevel import Morphology
from spacy_twolevel.export.att import att_text
from spacy_twolevel.export.projection import project
from spacy_twolevel.runtime.plan import tapes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--words", type=int, default=20_000, help="nouns, adjectives and verbs, drawn as in running text"
    )
    count = parser.parse_args().words
    fi = Morphology.load("fi")
    likeliest = (reading for word in running_words(4 * count, str.isalpha) for reading in fi.analyze(word)[:1])
    readings = [reading for reading in likeliest if reading.pos in ("NOUN", "ADJ", "VERB")][:count]
    tag_forms = [reading.tags for reading in readings]
    nouns = [reading for reading in readings if reading.pos == "NOUN"][: count // 10]

    def inflect() -> list[list[str]]:
        return [fi.inflect(reading.lemma, reading.pos, reading.feats) for reading in readings]

    def guess() -> list[list[str]]:
        return [fi.inflect(f"zb{reading.lemma[1:]}", reading.pos, reading.feats, guess=True) for reading in nouns]

    def phrases() -> list[list[str]]:
        return [fi.inflect_phrase(f"uusi {reading.lemma}", reading.feats) for reading in nouns]

    with tempfile.TemporaryDirectory() as folder:
        text = write_lines(Path(folder, "fi.att"), att_text(project(fi._engine.machine, tapes("t2s"))))
        run("hfst-txt2fst", text, "-o", f"{folder}/fi.hfst")
        run("hfst-fst2fst", "-O", f"{folder}/fi.hfst", "-o", f"{folder}/fi.hfstol")
        hfst = TransducerFile(f"{folder}/fi.hfstol")
        ours = [fi.generate(tags) for tags in tag_forms[:2_000]]
        agreeing = sum(set(hfst.lookup(tags)) == set(forms) for tags, forms in zip(tag_forms, ours, strict=False))
        print(f"HFST gives the same forms for {agreeing} of {len(ours)} tag forms")
        first = {name: seconds(job) for name, job in [("inflect", inflect), ("guess", guess), ("phrases", phrases)]}
        times = best_seconds(
            {
                "hfst": lambda: [hfst.lookup(tags) for tags in tag_forms],
                "generate": lambda: [fi.generate(tags) for tags in tag_forms],
                "inflect": inflect,
            }
        )
    rates = {
        "hfst-optimized-lookup, Python": len(readings) / times["hfst"],
        "generate": len(readings) / times["generate"],
        "inflect, first pass": len(readings) / first["inflect"],
        "inflect, later passes": len(readings) / times["inflect"],
        "inflect, guessing new nouns, first pass": len(nouns) / first["guess"],
        "inflect_phrase, two words, first pass": len(nouns) / first["phrases"],
    }
    print("call\tcalls/s\t÷ HFST's")
    for name, rate in rates.items():
        print(f"{name}\t{rate:,.0f}\t{rate * times['hfst'] / len(readings):.3f}")


if __name__ == "__main__":
    main()
