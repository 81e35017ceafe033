from spacy_twolevel.corpus.write.utf8 cimport Utf8Buffer
from spacy_twolevel.text.tokens cimport Tokens
