from spacy_twolevel.text.tokens cimport Tokens
