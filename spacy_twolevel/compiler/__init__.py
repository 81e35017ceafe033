"""Turns a grammar's lexicon and rules into one transducer that words can be looked up in. Start at `build`."""
