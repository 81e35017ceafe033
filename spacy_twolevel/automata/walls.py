"""Why input determinization stops short."""

from enum import Enum

from spacy_twolevel import limits

LONGEST_DELAY = 80
WIDEST_CLOSURE = 5_000


class Wall(Enum):
    BOUNDARY = "a compound may go on, and ambiguous parts would have to be remembered without end"
    EMPTY_LOOP = "a loop reads no input, so its arcs cannot be removed"
    LOOP = "a loop runs beside another reading, and the two might never be told apart"
    DELAY = f"readings stay undecided for more than {LONGEST_DELAY} symbols"
    WIDTH = f"more than {WIDEST_CLOSURE:,} arcs can be reached without reading input"
    SIZE = "size_budget is used up"
    STATES = f"{limits.DETERMINIZED_STATES.setting} is reached"


BOUNDS = (Wall.DELAY, Wall.WIDTH, Wall.SIZE, Wall.STATES)
"""The walls that bound the work. The others come from the shape of the grammar."""
