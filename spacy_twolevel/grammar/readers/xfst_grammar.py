"""Makes xfst scripts part of a grammar."""

from pathlib import Path

from spacy_twolevel.automata.machine import SURFACE, TAG
from spacy_twolevel.errors import Position
from spacy_twolevel.grammar.expressions import Embedded, Operation, Operator, cascade
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon
from spacy_twolevel.grammar.model import Grammar
from spacy_twolevel.grammar.readers.xfst import read_script
from spacy_twolevel.grammar.steps import Rewrite


def add_scripts(grammar: Grammar, paths: list[Path]) -> None:
    """A script rewrites the surface. In a grammar with no lexicon, or where it reads one itself, it is the lexicon."""
    for path in paths:
        position, stages = Position(str(path)), cascade(read_script(path))
        middle = next((at for at, stage in enumerate(stages) if isinstance(stage, Embedded)), None)
        if middle is not None or not (grammar.lexicon or grammar.network or grammar.rules or grammar.partition):
            own = stages[middle or 0]
            whole = Lexicon({"Root": [Entry((), (), END, 0.0, position, own)]})
            grammar.lexicon = own.lexicon if isinstance(own, Embedded) else whole
            if middle:
                grammar.steps.append(Rewrite(TAG, position, "", Operation(Operator.COMPOSE, (*stages[:middle],)), True))
            stages = stages[(middle or 0) + 1 :]
        if stages:
            grammar.steps.append(Rewrite(SURFACE, position, "", Operation(Operator.COMPOSE, tuple(stages))))
