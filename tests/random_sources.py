"""Seeded twolc and lexc texts, to feed to both HFST and our readers."""

import os
import random
import re

GRAMMARS = int(os.environ.get("TWOLEVEL_TEST_GRAMMARS", "40"))
"""How many random grammars of each kind are compared."""


def _filled(shape, operand):
    return re.sub("@", lambda _: f" {operand()} ", shape)


def random_twolc(seed):
    rng = random.Random(seed)
    diacritics = rng.random() < 0.2
    # No bare 0: hfst-twolc skips a `<=` or `/<=` context that has one.
    atoms = [*"abcabc?:#xVD", "a:", "b:", ":a", ":b", ":c", "a:b", "c:0", ":0", "V:", ":V", "V:W", ".#.", "[]"]
    atoms += ["%+", "%+:0", "0:e", "a:?", "?:b"]
    atoms += ["'", "%^"] * 2 * diacritics

    def term(depth, names):
        if not depth or rng.random() < 0.5:
            return rng.choice(names)
        shapes = ["@ @", "@ @", "@ | @", "[ @ | @ ]", "@ & @", "[ @ - @ ]", "@ - @", "( @ )", "[ @ ]*", "{ @ }+", "@/@"]
        shapes += ["\\@", "\\[ @ ]", "~@", "~[ @ ]", "$@", "$.[ @ ]", "$.@", "[ @ ]^2", "[ @ ]^1,2", "@ *", "@ +"]
        return _filled(rng.choice(shapes), lambda: term(depth - 1, names))

    def contexts(count, names):
        sides = [term(rng.randint(0, 2), names) if rng.random() < 0.7 else "" for _ in range(2 * count)]
        return " ".join(f"{left} _ {right} ;" for left, right in zip(sides[::2], sides[1::2], strict=True))

    def rule(number):
        variables = rng.random() < 0.25
        names = atoms + ["X", "Y", "X:", "Y"] * 3 * variables
        centres = ["a:b", "a:b", "a:b", "a:c", "a:c", "a:a", "b:c", "c:0", "0:e", "V:b", ":b"]
        centres += ["[ a:b | b:a ]", "a:b | c:0", "a:b | a:c"]
        centre, arrow = rng.choice(centres + ["X:Y", "a:X"] * 6 * variables), rng.choice(["=>", "<=", "<=>", "/<="])
        if rng.random() < 0.1:
            centre = f"<[ {rng.choice(['a:b', 'a:b b:a', 'a:b+', 'a:b | a:c', 'c:0 a', 'a 0:e'])} ]>"
            arrow = arrow.replace("=", "==")
        text = f'"rule {number}"\n{centre} {arrow} {contexts(rng.choice([1, 1, 2]), names)}'
        if rng.random() < 0.2:
            text += f"\nexcept {contexts(1, names)}"
        if variables:
            ending = rng.choice(["Y in ( c b ) matched", "Y in W mixed", "Y in ( b c )", "and Y in ( c ) freely"])
            text += f"\nwhere X in {rng.choice(['( a b )', 'V'])} {ending} ;"
        return text

    return "\n".join(
        [
            "Alphabet a b c a:b c:0 %+:0 ;",
            "Diacritics ' %^ ;" * diacritics,
            "Sets V = a b ; W = b c ;",
            f"Definitions D = {term(1, ['a', 'b:', 'V', ':c'])} ;",
            "Rules",
            # In hfst-twolc, a diacritic that one rule names can become visible to others.
            *map(rule, range(1 if diacritics else rng.randint(1, 3))),
            "",
        ]
    )


def random_lexc(seed):
    rng = random.Random(seed)

    def language(depth):
        if not depth or rng.random() < 0.3:
            return rng.choice(["a", "b", "c", "a", "b", "?", "0", "%0", "{ab}", '"+N"', "%+V", "Vowel"])
        shapes = ["@ @", "@ | @", "[ @ & @ ]", "@ - @", "( @ )", "[ @ ]*", "@ +", "[ @ ]^2", "[ @ ]^{1,2}", "[ @ ]^<3"]
        shapes += ["[ @ ]^>1", "~[ @ ]", "$[ @ ]", "$.[ @ ]", "$?[ @ ]", "\\a", "[ @ ]/b", "[ @ ].r", "~a @ *", "~b*"]
        return _filled(rng.choice(shapes), lambda: language(depth - 1))

    def relation(depth):
        if not depth:
            return rng.choice(["a:b", "b:0", "0:c", "{ab}:c", "[ a | b ]:c", "a::2", language(1), language(2)])
        shapes = ["@ @", "@ | @", "( @ )", "[ @ ]*", "[ @ ].i", "[ @ ].u", "[ @ ].l", "[ @ .o. [ a:c | b | c:0 ]* ]"]
        shapes += ["[ a:b | b .P. @ ]", "[ {ab} | c .x. a* ] @", "@"]
        return _filled(rng.choice(shapes), lambda: relation(depth - 1))

    def side():
        return "".join(
            rng.choices(["a", "b", "c", "0", "%0", "+N", "%+N", "+", "ab", "%:", "% ", "ä"], k=rng.randint(1, 3))
        )

    def entry():
        regex = f"< {relation(rng.randint(0, 2))} >"
        form = rng.choice([side(), f"{side()}:{side()}", f"{side()}:", f":{side()}", "", regex, regex])
        gloss = rng.choice(["", "", '"a gloss"', '"weight: 1.5"', '"weight: 0.25"'])
        if form == regex:  # hfst-lexc gives the expressions that share a continuation one weight.
            gloss = ""
        return f"{form} {rng.choice(['#', '#', 'Next'])} {gloss} ; {rng.choice(['', '! a comment'])}"

    lines = ["Multichar_Symbols +N +Na +V ab%0 bc", "Definitions Vowel = a | ä ;", "LEXICON Root", entry(), entry()]
    lines += ["abc%0+N%+Vä+%:% bcab%0+Na Next ;", "cb Next ;"]  # Names every symbol, so `?` means the same to both.
    return "\n".join([*lines, "LEXICON Next", f"{side()} # ;", rng.choice(["# ;", "c Root ;"]), ""])
