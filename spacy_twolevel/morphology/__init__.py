"""`Morphology`, which analyzes and inflects single words, and the loading of grammars, compiled if need be."""
