"""A small grammar and texts for it, shared by the tests of annotation and review."""

import random
import sys
from pathlib import Path

GRAMMAR = Path(__file__).parent / "corpus" / "grammar"
STORED = Path(__file__).parent / "stored"
COMMAND = [sys.executable, "-m", "spacy_twolevel"]

TEXT = "Talo palaa nyt. Kylässä tuli viikonloppu.\n\nKuusi palaa talossa!\n"
TREEBANK = """\
# newdoc id = a
# sent_id = a.1
# text = Talonyt tuli.
# a remark
1-2\tTalonyt\t_\t_\t_\t_\t_\t_\t_\tNote=joined
1\tTalo\twrong\tADJ\tA\tCase=Ess\t3\tnsubj\t3:nsubj\tGloss=a house|Odd
2\tnyt\t_\t_\t_\t_\t3\tadvmod\t3:advmod\t_
2.1\ttuli\tunseen\tVERB\t_\t_\t_\t_\t3:conj\t_
3\ttuli\t_\tNOUN\tN\t_\t0\troot\t0:root\tSpaceAfter=No
4\t.\t.\tPUNCT\tPunct\t_\t3\tpunct\t3:punct\t_

"""


def rows(conllu):
    return [line.split("\t") for line in conllu.split("\n") if line[:1].isdigit()]


def long_text(paragraphs):
    chance = random.Random(1)
    words = ["talo", "kylässä", "tuli", "kuusi", "palaa", "nyt", "viikonloppu", "talon"]
    return "".join(
        f"Talo {' '.join(chance.choices(words, k=10))} outo{'abcdefghij'[number % 10]}. Kylä palaa.\n\n"
        for number in range(paragraphs)
    )
