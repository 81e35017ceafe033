from spacy_twolevel.text cimport tokens
