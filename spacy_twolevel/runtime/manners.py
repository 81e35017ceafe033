"""The ways in which a word can be looked up, as bits. With none, it is read strictly as it is spelled."""

FORGOTTEN = 1
"""As though the lexicon lacked it, as training needs."""
RELAXED = 2
"""A reading that is found under another spelling gives that spelling."""
CASELESS = 4
"""In its text, capitals or the lack of them mean nothing."""
FOREIGN = 8
"""It stands in a stretch of another language."""
MISSPELLED = 16
"""It is read only as the other words that a likely slip would make it of, up to the manner's bound."""
ALONE = 32
"""Someone asks about this very word, so if it is unknown, every kind of slip is tried."""
DOUBTED = 64
"""That is done even if it is known."""
FAR = 128
"""It may have two slips."""

FIRST_HABIT, HABITS = 1 << 8, 255 << 8
"""These bits say which habits of the grammar's spelling relation its text shows."""
BOUND_SHIFT, BOUND_STEP = 16, 250
"""The highest bits are what the readings of a misspelled word may weigh, in steps of so many thousandths."""
