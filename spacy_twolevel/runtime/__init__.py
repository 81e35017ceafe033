"""A compiled grammar at work: its file, lookup, guessing, readings and generation. Needs no compiler."""
