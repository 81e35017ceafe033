"""The examples that `twolevel COMMAND --help` ends with."""

import argparse

EXAMPLES = {
    "lemmatize": ["news.txt", "answers.csv --text-field answer -o lemmas.csv"],
    "analyze": ["taloissa", "--guess --json zorkkeja"],
    "suggest": ["kirjotan"],
    "generate": ["talo+N+Pl+Ine", "--paradigm käsi"],
    "inflect": ['-f "Case=Ine|Number=Plur" "iso talo"', '--base "Euroopan unionille"', "--spell -f Case=Gen 25"],
    "annotate": ["texts/ --tokenizer twolevel -o corpus.conllu"],
    "review": ["corpus.conllu"],
    "evaluate": ["gold.conllu", "gold.conllu --raw --tokenizer twolevel"],
    "train": ["corpus.conllu -o mine.twolevel"],
    "words": ["my-words.txt -o my-words.tsv"],
    "induce": ["notes.txt -o new-words.tsv"],
    "compile": ["my-grammar/ -o mine.twolevel", "fi -l my-words.tsv -o mine.twolevel"],
    "export": ["-g fi -o fi.att", "-g en --rule Elision -o elision.svg"],
    "stats": ["-g en cats walked"],
    "test": ["-g my-grammar/"],
    "pairs": ['-g spelling.twolc "t r y:i +:0 e d"'],
    "trace": ["-g en tried"],
    "why": ["-g en goed"],
    "learn": ["nouns.csv -o my-grammar/"],
}


def add_examples(parser: argparse.ArgumentParser, command: str) -> None:
    lines = [f"  twolevel {command} {arguments}" for arguments in EXAMPLES[command]]
    parser.epilog = "\n".join(["examples:", *lines])
    parser.formatter_class = argparse.RawDescriptionHelpFormatter  # Keeps each example on its own line.
