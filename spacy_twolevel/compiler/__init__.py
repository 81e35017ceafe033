"""From the grammar model to one machine with tag, deep and surface tapes."""
