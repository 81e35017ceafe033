LEXICON NOUN
`cat     Noun    "N(`cat)"
`fox     Noun    "N(`fox)"
`spy     Noun    "N(`spy)"
`church  Noun    "N(`church)"
`mice    End     "N(`mouse)+PL"   ; irregular
