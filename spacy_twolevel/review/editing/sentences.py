"""Splits and joins sentences."""

import re
from collections.abc import Container
from itertools import count

from spacy_twolevel.corpus.conllu import EMPTY, Sentence
from spacy_twolevel.corpus.write.conllu import PLACEHOLDER
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.review.editing.mending import attach_loosely
from spacy_twolevel.review.editing.tree import SentenceTree, TreeNode, surface_tokens

_NOT_CARRIED = ("sent_id", "text", "parallel_id", "newpar", "newpar id")


def split_sentence(tree: SentenceTree, word: TreeNode, taken_ids: Container[str | None]) -> list[SentenceTree]:
    """The second sentence starts at `word`. The first keeps the id, and comments such as translations."""
    number = tree.words.index(word)
    if not number:
        raise TwolevelError("select the word that is to start the new sentence; this one starts a sentence already")
    if word.multiword and tree.words[number - 1].multiword is word.multiword:
        raise TwolevelError("a sentence cannot start inside a multiword token")
    whole, at = tree.sentence(), tree.nodes.index(word)
    halves = [
        SentenceTree([], nodes, tree.has_heads, tree.has_enhanced) for nodes in (tree.nodes[:at], tree.nodes[at:])
    ]
    depths = {node: node.depth for node in tree.nodes}
    for half in halves:
        _find_root(half, depths)
    text, cut = text_of(whole), 0
    for token in surface_tokens(whole):
        if int(token.id.partition("-")[0]) <= number:
            cut = text.index(token.form, cut) + len(token.form)
    halves[0].comments = _with_text(tree.comments, text[:cut])
    token = word.multiword or word.row
    opening = ["# newpar"] * (token.get("NewPar") == "Yes")
    token.set("NewPar", None)
    if identifier := whole.comment("sent_id"):
        opening.append(f"# sent_id = {next(new for n in count(2) if (new := f'{identifier}-{n}') not in taken_ids)}")
    opening += ["# text = "] * (whole.comment("text") is not None) + [PLACEHOLDER] * (PLACEHOLDER in tree.comments)
    halves[1].comments = _with_text(opening, text[cut:].strip())
    return halves


def join_sentences(first: SentenceTree, second: SentenceTree) -> SentenceTree:
    names = list(map(_name, second.comments))
    if "newdoc" in names or "newdoc id" in names:
        raise TwolevelError("the next sentence starts another document")
    if first.has_heads != second.has_heads:
        raise TwolevelError("only one of the two sentences has a tree")
    sentences = first.sentence(), second.sentence()
    space = " " * (surface_tokens(sentences[0])[-1].get("SpaceAfter") != "No")
    carried = [line for line in second.comments if _name(line) not in _NOT_CARRIED and line not in first.comments]
    comments = _with_text(first.comments + carried, space.join(map(text_of, sentences)))
    if "newpar" in names or "newpar id" in names:
        (second.words[0].multiword or second.words[0].row).set("NewPar", "Yes")
    if first.has_heads:
        upper, lower = (second, first) if first.root.row.upos == "PUNCT" else (first, second)
        label = "dep" if PLACEHOLDER in comments else "parataxis"
        for node in lower.nodes:
            node.enhanced = [(head, old) if head else (upper.root, label) for head, old in node.enhanced]
        lower.root.attach(upper.root, label)
    return SentenceTree(
        comments, first.nodes + second.nodes, first.has_heads, first.has_enhanced or second.has_enhanced
    )


def text_of(sentence: Sentence) -> str:
    """The comment's, if the tokens spell it."""
    tokens, text = surface_tokens(sentence), sentence.comment("text") or ""
    if re.fullmatch(r"\s*".join(re.escape(token.form) for token in tokens), text):
        return text
    return "".join(token.form + " " * (token.get("SpaceAfter") != "No") for token in tokens).strip()


def _find_root(half: SentenceTree, depths: dict[TreeNode, int]) -> None:
    """The highest of the words that lost their head takes the others."""
    if not half.has_heads:
        return
    words = set(half.words)
    loose = [word for word in half.words if word.head not in words]
    root = min(loose, key=lambda word: (word.row.upos == "PUNCT" or word.row.deprel == EMPTY, depths[word]))
    for word in loose:
        if word.head or word is not root:
            attach_loosely(word, None if word is root else root)


def _name(comment: str) -> str:
    return comment[1:].partition("=")[0].strip()


def _with_text(comments: list[str], text: str) -> list[str]:
    return [f"# text = {text}" if _name(line) == "text" else line for line in comments]
