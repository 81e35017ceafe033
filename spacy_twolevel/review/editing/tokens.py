"""Splits and merges tokens. Each function gives the words that now need a reading."""

import re

from spacy_twolevel.corpus import misc
from spacy_twolevel.corpus.conllu import EMPTY, Row
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.review.editing.mending import attach_loosely
from spacy_twolevel.review.editing.tree import SentenceTree, TreeNode

_BEFORE, _AFTER = ("SpacesBefore", "NewPar"), ("SpaceAfter", "SpacesAfter")
_INSIDE = "SpacesInToken"


def split_word(tree: SentenceTree, word: TreeNode, pieces: list[str], multiword: bool) -> list[TreeNode]:
    """Pieces that do not spell the word can only be the words of a multiword token."""
    if len(pieces) < 2 and (not word.multiword or pieces == [word.row.form]):
        raise TwolevelError("put a space where the word is to be split")
    old, spelled = word.row, re.fullmatch(r"(\s*)".join(map(re.escape, pieces)), word.row.form)
    if not word.multiword and not spelled and not multiword:
        raise TwolevelError(f"the pieces do not spell {old.form!r}; only a multiword token's words may differ from it")
    if multiword and not word.multiword:
        word.multiword = _multiword_token([old])
    main = max(pieces, key=lambda piece: sum(map(str.isalnum, piece)))
    nodes = [TreeNode(Row("0", piece), word.multiword) for piece in pieces]
    nodes[pieces.index(main)] = word
    _move(_BEFORE, old, nodes[0].row)
    _move(_AFTER, old, nodes[-1].row)
    old.form = main
    old.set(_INSIDE, None)
    if spelled and not word.multiword:
        for node, gap in zip(nodes, spelled.groups(), strict=False):
            node.row.set("SpaceAfter", None if gap else "No")
    for node in nodes:
        if node is not word and tree.has_heads:
            attach_loosely(node, word)
    at = tree.nodes.index(word)
    tree.nodes[at : at + 1] = nodes
    return nodes


def merge_words(tree: SentenceTree, first: TreeNode) -> list[TreeNode]:
    """With the next word. UD allows a space inside a number; other spaced parts are linked by `goeswith`."""
    second = _following(tree, first)
    if first.multiword is not second.multiword:
        raise TwolevelError("a word of a multiword token can be merged only with another word of that token")
    spaced = not first.multiword and first.row.get("SpaceAfter") != "No"
    form = first.row.form + " " * spaced + second.row.form
    if spaced and not form.replace(" ", "").replace(",", "").isdecimal():
        return _link_parts(tree, first, second)
    _absorb(tree, first, second)
    tree.nodes.remove(second)
    _move(_AFTER, second.row, first.row)
    kept = [item for item in second.row.misc.split("|") if first.row.get(item.partition("=")[0]) is None]
    first.row.misc = "|".join(item for item in [first.row.misc, *kept] if item != EMPTY) or EMPTY
    first.row.form = form
    first.row.set(_INSIDE, None)
    if (token := first.multiword) and sum(word.multiword is token for word in tree.words) == 1:
        first.row.form, first.multiword = token.form, None
        _move(_BEFORE + _AFTER, token, first.row)
    return [first]


def group_words(tree: SentenceTree, first: TreeNode) -> list[TreeNode]:
    """Makes a multiword token of the word and the next, or takes apart the one that the word is in."""
    if token := first.multiword:
        words = [word for word in tree.words if word.multiword is token]
        if "".join(word.row.form for word in words) != token.form:
            raise TwolevelError(f"the words do not spell {token.form!r}; merge them, and split the token anew")
        for word in words:
            word.multiword = None
            word.row.set("SpaceAfter", "No")
        _move(_BEFORE, token, words[0].row)
        _move(_AFTER, token, words[-1].row)
        return []
    second = _following(tree, first)
    if second.multiword or first.row.get("SpaceAfter") != "No":
        raise TwolevelError("a multiword token is made of two plain tokens with no space between them")
    first.multiword = second.multiword = _multiword_token([first.row, second.row])
    return []


def _following(tree: SentenceTree, word: TreeNode) -> TreeNode:
    words = tree.words
    if word is words[-1]:
        raise TwolevelError("this is the last word of its sentence; join the sentences first")
    return words[words.index(word) + 1]


def _multiword_token(rows: list[Row]) -> Row:
    token = Row("0-0", "".join(row.form for row in rows))
    if len(token.form.split()) > 1:
        raise TwolevelError("a multiword token cannot have a space in it")
    _move(_BEFORE, rows[0], token)
    for row in rows:
        _move(_AFTER, row, token)
    return token


def _link_parts(tree: SentenceTree, first: TreeNode, second: TreeNode) -> list[TreeNode]:
    if not tree.has_heads:
        raise TwolevelError("words with a space between them can be joined only in a sentence that has a tree")
    if second.relation == "goeswith":
        raise TwolevelError("these are one word already; give the later part a reading to part them")
    start = first.head if first.relation == "goeswith" and first.head else first
    _absorb(tree, start, second)
    second.head, second.row.deprel = start, "goeswith"
    second.row.lemma, second.row.upos, second.row.xpos, second.row.feats = EMPTY, "X", EMPTY, EMPTY
    for name in misc.ATTRIBUTES:
        second.row.set(name, None)
    return [start]


def _absorb(tree: SentenceTree, kept: TreeNode, gone: TreeNode) -> None:
    """`kept` gets the dependents of both, and the place in the tree of the one that matters more."""
    lower, higher = sorted((gone, kept), key=lambda word: (word.row.upos != "PUNCT" or not word.head, -word.depth))
    if lower.depth < higher.depth and _is_below(higher, lower):
        higher = lower
    kept.head, kept.row.deprel, kept.enhanced = higher.head, higher.row.deprel, list(higher.enhanced)
    for node in tree.nodes:
        node.enhanced = [(kept if head is gone else head, label) for head, label in node.enhanced]
        if node.head is gone:
            node.head = kept


def _is_below(word: TreeNode, other: TreeNode) -> bool:
    while word.head and word is not other:
        word = word.head
    return word is other


def _move(names: tuple[str, ...], source: Row, target: Row) -> None:
    """The target's own values of these MISC attributes give way."""
    for name in names if source is not target else ():
        target.set(name, source.get(name))
        source.set(name, None)
