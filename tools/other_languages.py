"""Prints the commonest words of some languages by their weights, for a grammar's `spelling` files.

usage: python -m tools.other_languages en:3000 sv:500 de:300 > grammars/fi/spelling/other-languages.txt
"""

import math
import sys
import textwrap

import wordfreq

_LATER_LANGUAGE = 0.5  # What the words of each language after the first weigh more.


def main(wanted: list[str]) -> None:
    weights: dict[str, float] = {}
    for rank, (language, count) in enumerate(item.split(":") for item in wanted):
        for word in wordfreq.top_n_list(language, int(count)):
            if word.replace("'", "").isalpha():
                weight = round(-2 * math.log(wordfreq.word_frequency(word, language))) / 2 + _LATER_LANGUAGE * (
                    rank > 0
                )
                weights[word] = min(weight, weights.get(word, weight))
    print(f"# Common words of other languages ({' '.join(wanted)}), after the weight that they have there.")
    print("# Made by tools/other_languages.py from wordfreq (Robyn Speer), CC BY-SA 4.0.")
    for weight in sorted(set(weights.values())):
        for line in textwrap.wrap(" ".join(sorted(word for word in weights if weights[word] == weight)), 110):
            print(f"{weight:g} {line}")


if __name__ == "__main__":
    main(sys.argv[1:])
