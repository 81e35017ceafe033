"""The grammar model: plain data, each piece with its place in the source."""
