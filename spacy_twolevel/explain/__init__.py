"""Shows a grammar's author why a word is accepted or refused, by running the lexicon and each rule side by side."""
