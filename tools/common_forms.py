"""Writes the list of a language's commonest word forms, which are analyzed when its grammar is compiled."""

import argparse

import wordfreq

from spacy_twolevel.atomic import write_text

_CREDIT = "# The commonest forms of wordfreq's list (Robyn Speer, CC BY-SA 4.0), by python -m tools.common_forms.\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language")
    parser.add_argument("--count", type=int, default=250_000)
    args = parser.parse_args()
    forms = [form for form in wordfreq.top_n_list(args.language, args.count, "large") if form.isalpha()]
    write_text(f"grammars/{args.language}/tokenizer/common-forms.txt", _CREDIT + "".join(f"{form}\n" for form in forms))


if __name__ == "__main__":
    main()
