"""A small grammar folder that uses each kind of file."""

FILES = {
    "grammar.toml": """
language = "fi"
sources = ["nouns.lexc", "rules.twolc"]
words = ["words.tsv"]
classes = "classes.tsv"
tags = "tags.tsv"
examples = ["examples.tsv"]
derivations = ["+Der"]
""",
    "nouns.lexc": """
Multichar_Symbols +N +Sg +Pl +Nom +Gen +Ine +Der +Kin +Ko {P} {A} {W}

LEXICON Root
Nouns ;

LEXICON Nouns

LEXICON Noun
+N:0 Cases ;
+N+Sg+Nom%#:%# Nouns "weight: 2" ;
+N+Sg+Gen%#:{W}+n%# Nouns "weight: 3" ;
+N+Der:0 Place "weight: 4" ;

LEXICON Place
la+N:+l{A} Cases ;

LEXICON Cases
+Sg+Nom:0 Clitics ;
+Sg+Gen:{W}+n Clitics "weight: 0.5" ;
+Sg+Ine:{W}+ss{A} Clitics "weight: 1" ;
+Pl+Nom:{W}+t Clitics "weight: 1" ;

LEXICON Clitics
# ;
+Kin:+kin Question "weight: 2" ;
+Ko:+ko # "weight: 2" ;

LEXICON Question
# ;
+Ko:+ko # "weight: 2" ;
""",
    "rules.twolc": """
Alphabet O a e h i k l m n o p r s t u v y ä ö %{P%}:p %{P%}:v %{A%}:a %{A%}:ä %{W%}:0 %+:0 %#:0 ;
Sets Back = a o u ;
Rules
"gradation" %{P%}:v <=> _ ? %{W%}: ;
"harmony" %{A%}:a <=> :Back [ \\%#: ]* _ ;
""",
    "classes.tsv": "step\tclass\tmatch\tstem\tjoins\tcontinuation\ngrade\t*E\tp(?=.$)\t{P}\nend\t1\t\t\tNouns\tNoun\n",
    "words.tsv": (
        "lemma\tpos\tclass\tweight\npapu\tNOUN\t1*E\t5\ntalo\tNOUN\t1\t4\nkylä\tNOUN\t1\t6\nOulu\tNOUN\t1\t7\n"
    ),
    "tags.tsv": (
        "tags\tpos\tfeatures\tendings\n+N\tNOUN\n+Sg\t\tNumber=Sing\n+Pl\t\tNumber=Plur\n+Nom\t\tCase=Nom\n"
        "+Gen\t\tCase=Gen\n+Ine\t\tCase=Ine\n+Ko\t\tClitic+=Ko\n+Kin\t\tClitic+=Kin\n+N\t\tDerivation=La\tla\n"
        "+N\tPROPN\t\t^Oulu\n"
    ),
    "examples.tsv": "tags\tsurface\npapu+N+Sg+Ine\tpavussa *papussa\n",
}


def write_grammar(folder, **changed):
    """`words_tsv="…"` replaces words.tsv."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in FILES.items():
        (folder / name).write_text(changed.get(name.replace(".", "_"), text), encoding="utf-8")
    return folder


def write_lexc(folder, text):
    path = folder / "words.lexc"
    path.write_text(text, encoding="utf-8")
    return path
