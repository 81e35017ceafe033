"""Agreement with the real Hunspell on acceptance and stems, and the speed of both.

python -m benchmarks.hunspell_agreement [NAME_OR_PATH ...] [--words 20000] [--seed 1]
"""

import argparse
import re
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

from benchmarks.hunspell_peer import NAMES, Hunspell, Sampler, dic_path
from spacy_twolevel import Morphology


def compare(ours: Morphology, hunspell: Hunspell, words: list[str]) -> dict[tuple[str, str], list[str]]:
    """The words that differ, by what differs and why. Stems count where both accept and Hunspell gives any."""
    differences = defaultdict(list)
    for word in words:
        readings = ours.analyze(word)
        lemmas = {reading.lemma for reading in readings}
        if bool(readings) != hunspell.accepts(word):
            compound = len(readings[0].parts) > 1 if readings else _is_compound(hunspell, word)
            cause = f"only {'we accept' if readings else 'Hunspell accepts'} it" + " as a compound" * compound
            differences["acceptance", cause].append(word)
        elif readings and set(hunspell.stems(word)) not in (set(), lemmas):
            differences["stems", _why_stems_differ(hunspell, word, lemmas)].append(word)
    return dict(differences)


def _is_compound(hunspell: Hunspell, word: str) -> bool:
    """Hunspell analyzes every simple word, but not every compound."""
    return all("pa:" in analysis for analysis in hunspell.analyses(word))


def _why_stems_differ(hunspell: Hunspell, word: str, lemmas: set[str]) -> str:
    analyses = [dict(reversed(re.findall(r"(\S\S):(\S*)", analysis))) for analysis in hunspell.analyses(word)]
    if any("pa" in fields for fields in analyses):
        return "Hunspell reads a compound"
    analyzed = {fields.get("sp", "") + fields.get("st", "") for fields in analyses}
    if analyzed == lemmas and any("ds" in fields for fields in analyses):
        return "its analyses have our stems, but its stemmer adds the derivational suffixes back"
    return "other"


def words_per_second(look_up: Callable[[list[str]], object], words: list[str]) -> float:
    """By CPU time, the best of three. Neither side keeps a cache of words."""
    seconds = []
    for _ in range(3):
        start = time.process_time()
        look_up(words)
        seconds.append(time.process_time() - start)
    return len(words) / min(seconds)


def report(path: Path, count: int, seed: int) -> None:
    hunspell, ours = Hunspell(path), Morphology.load(path)
    words = Sampler(path, hunspell, seed).sample(count)
    differences = compare(ours, hunspell, words)
    print(f"\n{path.stem}: {len(words):,} words, of which Hunspell accepts {sum(map(hunspell.accepts, words)):,}")
    for kinds in (["acceptance"], ["acceptance", "stems"]):
        differing = sum(len(found) for (kind, _), found in differences.items() if kind in kinds)
        print(f"  agreement on {' and '.join(kinds)}: {1 - differing / len(words):.3%}")
    for (kind, cause), found in sorted(differences.items()):
        print(f"    {len(found):5} {kind}, {cause}: {' '.join(found[:6])}")
    real = words[: count // 2][:2_000]
    theirs = words_per_second(lambda words: [hunspell.stems(word) for word in words], real)
    print(f"  Hunspell_stem: {theirs:,.0f} real words/s")
    for name, look_up in [
        ("apply_all('s2t', words)", lambda words: ours.apply_all("s2t", words)),
        ("analyze(word)", lambda words: [ours.analyze(word) for word in words]),
    ]:
        speed = words_per_second(look_up, real)
        print(f"  {name}: {speed:,.0f} words/s, {speed / theirs:.1f} times as fast")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dictionaries", nargs="*", type=dic_path, default=list(map(dic_path, NAMES)))
    parser.add_argument("--words", type=int, default=20_000)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    for path in args.dictionaries:
        report(path, args.words, args.seed)


if __name__ == "__main__":
    main()
