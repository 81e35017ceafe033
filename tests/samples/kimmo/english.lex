; A lexicon in the format of version 1.
ALTERNATION Begin   NOUN
ALTERNATION Noun    NUMBER
                    End
ALTERNATION End     End

LEXICON INITIAL
0        Begin   "[ "

INCLUDE NOUNS.LEX

LEXICON NUMBER
+s       End     "+PL"

LEXICON End
0        #       " ]"

END
