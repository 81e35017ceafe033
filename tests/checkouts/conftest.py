"""A small invented language in each of the two layouts."""

import base64
import hashlib

import pytest


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def expected(outputs):
    keys = [base64.urlsafe_b64encode(hashlib.sha256(text.encode()).digest())[:12].decode() for text in outputs]
    return "".join(f"[{key}#0] {output}\n[/{key}]\n" for key, output in zip(keys, outputs.values(), strict=True))


APERTIUM = {
    "Makefile.am": """\
LANG1=xyz
BASE=apertium-$(LANG1).$(LANG1)
.deps/%.rules.hfst: $(BASE).% .deps/.d
\thfst-twolc $< -o $@
.deps/LR.lexc: $(BASE).lexc
\tcat $< | grep -v 'Dir/RL' | grep -v -e 'Use/MT' > $@
.deps/RL.lexc: $(BASE).lexc
\tgrep -vE 'Dir/LR|Use/MT' < $< > $@
.deps/%.hfst: .deps/%.lexc .deps/twol.rules.hfst .deps/twoc.rules.hfst
\ttouch ran-a-script
\thfst-lexc $< | hfst-compose-intersect -2 $(word 2,$^) \\
\t\t| hfst-invert | hfst-compose-intersect -1 - -2 .deps/twoc.rules.hfst | hfst-invert -o $@
.deps/relax.hfst: dev/loose.spellrelax
\thfst-regexp2fst -S -o $@ < $<
$(LANG1).automorf.hfst: .deps/LR.hfst .deps/relax.hfst
\thfst-compose $^ | hfst-invert | hfst-fst2fst -w -o $@
$(LANG1).autogen.hfst: .deps/RL.hfst
\thfst-fst2fst -w $< -o $@
""",
    "apertium-xyz.xyz.lexc": """\
Multichar_Symbols
%<n%> %<np%> %<v%> %<cop%> %<sg%> %<pl%> %<loc%> %<nom%> %<p1%> %<neg%> %<cmp%> %{A%} %[%-neg%] %[%+neg%]
LEXICON Root
Nouns ;
%[%-neg%]:ma Verbs ;
Verbs ;
Yeni% Köy%<np%>:Yeni% Köy Case ;
LEXICON Nouns
kol:kol N ;
ev:ev N ;
ev:iv N ; ! Dir/LR
oda:oda N ; ! Dir/RL
tren:tren N ; ! Use/MT
LEXICON Verbs
gel%<v%>:gel # ;
gel%<v%>%<neg%>%[%+neg%]:gel # ;
LEXICON N
%<n%>%<sg%>: Case ;
%<n%>%<pl%>:%>l%{A%}r Case ;
%<n%>%<cmp%>%+: Nouns ;
LEXICON Case
%<nom%>: # ;
%<loc%>:%>d%{A%} # ;
%<loc%>%+i%<cop%>%<p1%>%<sg%>:%>d%{A%}%>m # ;
""",
    "apertium-xyz.xyz.twol": """\
Alphabet a d e g i k l m n o ö r t v y K Y %{A%}:a %{A%}:e %>:0 ;
Sets Vowel = a e i o ö ;
Rules
"Harmony" %{A%}:e <=> [:e | :i | :ö] [\\:Vowel]* _ ;
""",
    "apertium-xyz.xyz.twoc": """\
Alphabet %[%-neg%]:0 %[%+neg%]:0 ;
Rules
"A prefix needs its tag" %[%-neg%]:0 => _ :* %[%+neg%]:0 ;
"The tag needs its prefix" %[%+neg%]:0 => %[%-neg%]:0 :* _ ;
""",
    "dev/loose.spellrelax": "ö (->) o ;",
    "apertium-xyz.xyz.udx": "_\t_\tloc\t_\t_\t_\tCase=Ine\t_\nkol\tn\t_\t_\t_\tADP\t_\t_\n_\tv\t_\taux\t_\tAUX\t_\t_\n",
    "apertium-xyz.xyz.rlx": "",
    "test/tests.json": '{"a": {"input": "a.txt", "mode": "xyz-morph"}, "b": {"input": "b.txt", "mode": "xyz-gener"},'
    ' "c": {"input": null, "command": "touch ran-a-script"}}',
    "test/a.txt": "# nouns\nEvler magel\nzzz\n",
    "test/a-morph-expected.txt": expected(
        {"Evler magel": "^Evler/Ev<n><pl><nom>$ ^magel/gel<v><neg>$", "zzz": "^zzz/*zzz$"}
    ),
    "test/b.txt": "^kol<n><pl><loc>$\n^kol<v>$\n",
    "test/b-generator-expected.txt": expected({"^kol<n><pl><loc>$": "kollarda", "^kol<v>$": "#kol"}),
    "tests/sounds.tsv": "_\tev<n><sg><loc>\tevde\n<\tev<n><sg><loc>\tivde\n>\toda<n><sg><nom>\toda\n",
}

GIELLALT = {
    "lang-xyz/configure.ac": "AC_SUBST([GLANG], [xyz])\ngt_USE_SHARED([common], [shared-mul], [giella-shared-mul])\n",
    "lang-xyz/src/fst/Makefile.am": """\
.generated/analyser-gt-desc.%: .generated/analyser-gt-desc.tmp.% filters/plain.%
\t$(PRINTF) "read regex @\\"filters/remove-usage-tags.$*\\" .o. @\\"filters/plain.$*\\" .o. @\\"$<\\" ;" | $(XFST)
""",
    "lang-xyz/src/fst/filters/plain.regex": "# Not shown.\n0 <- %+Der1 ;\n",
    "lang-xyz/src/fst/filters/spare.regex": "a -> b ;\n",
    "lang-xyz/src/fst/orthography/spellrelax.regex": "š (->) s h ;\n",
    "lang-xyz/src/fst/morphology/Makefile.am": """\
GT_LEXC_SRCS=\\
\t\tstems/words.lexc \\
\t\taffixes/endings.lexc
GT_XML_SRCS=stems/Adverbs.xml
GENERATED_LEXC_SRCS=generated_files/mul-$(GLANG)-punctuation.lexc
if HAVE_SHARED_COMMON
generated_files/mul-$(GLANG)-%.lexc: $(gt_SHARED_common)/src/fst/stems/%.lexc
\tcp $< $@
else
generated_files/mul-$(GLANG)-%.lexc:
\ttouch $@
endif
""",
    "lang-xyz/src/fst/morphology/root.lexc": """\
Multichar_Symbols +N +V +Adv +Prop +Sg +Pl +Nom +Ine +Inf +TV +Cmp +Der1 +Der/mus +PUNCT +Sem/Plc +Hom1
+Err/Orth +Use/NG +Use/GC %^WG %[%>%] @P.Cmp.ON@ @D.Cmp@
LEXICON Root
Nouns ; Verbs ; Adverbs ; Punctuation ;
""",
    "lang-xyz/src/fst/morphology/stems/words.lexc": """\
LEXICON Nouns
kota+Hom1+N:kota Noun ;
kota+Hom1+N+Err/Orth:kotta Noun ;
šalo+N:šalo Noun ;
šalo+N+Use/GC:xalo Noun ;
no+N:no Noun ;
Ruta+Sem/Plc+Prop+N:Ruta Case ;
LEXICON Verbs
luket+V+TV:luke Verb ;
""",
    "lang-xyz/src/fst/morphology/stems/old.lexc": "LEXICON Nouns\nvana+N:vana Noun ;\n",
    "lang-xyz/src/fst/morphology/stems/Adverbs.xml": '<r><e><lg><l pos="Adv">ain ko</l>'
    '<stg><st Contlex="#">ain ko</st></stg></lg></e></r>',
    "lang-xyz/src/fst/morphology/affixes/endings.lexc": """\
LEXICON Noun
Case ;
@D.Cmp@@P.Cmp.ON@ Compound ;
LEXICON Compound
+Cmp#:# Nouns ;
LEXICON Case
+Sg+Nom: # ;
+Sg+Ine+Use/NG:%^WG%>s # ;
+Sg+Ine:%^WG%>ssa # ;
LEXICON Verb
+Inf:%>t # ;
+Der1+Der/mus+N:»mu Case ;
""",
    "lang-xyz/src/fst/morphology/phonology.twolc": """\
Alphabet a d e i k l m n o s š t u x R %> » # %^WG:0 t:d ;
Rules
"Gradation" t:d <=> [o | u] _ a %^WG: ;
""",
    "shared-mul/src/fst/stems/punctuation.lexc": "LEXICON Punctuation\n%>+PUNCT:%[%>%] # ;\n",
    "lang-xyz/src/fst/test/gt-norm-yamls/N-kota_gt-norm.yaml": """\
Config:
  hfst:
    Gen: ../../generator-gt-norm.hfst
Tests:
  Noun - kota: # a comment
    kota+Hom1+N+Sg+Nom: [kota, ~kotta]
    kota+Hom1+N+Sg+Ine:
      - kodassa
      - "kodas"
    no+N+Sg+Nom: no
""",
    "lang-xyz/src/fst/test/gt-norm-yamls/V_gt-norm.gen.yaml": "Tests:\n  Verb:\n    luket+V+Inf: luket\n",
    "lang-xyz/src/fst/test/dict-gt-yamls/dict-gt-norm.gen.yaml": "Tests:\n  Other:\n    x+N: x\n",
}


@pytest.fixture
def apertium(tmp_path):
    return write(tmp_path / "apertium-xyz", APERTIUM)


@pytest.fixture
def giellalt(tmp_path):
    return write(tmp_path, GIELLALT) / "lang-xyz"
