"""Changes to the tokens and sentences of a treebank that keep its text, and keep its trees valid."""
