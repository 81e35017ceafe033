"""What the UD guidelines forbid in a tree, in any language."""

from collections import defaultdict
from collections.abc import Iterator

from spacy_twolevel.corpus.conllu import EMPTY
from spacy_twolevel.review.editing.tree import SentenceTree, TreeNode
from spacy_twolevel.runtime.categories import parse_features

RELATION, HEAD, CROSSING, UNMARKED_TYPO = "relation", "head", "crossing", "unmarked typo"


def _sets(**lists: str) -> dict[str, frozenset[str]]:
    return {relation: frozenset(names.split()) for relation, names in lists.items()}


_PARTS_OF_SPEECH = _sets(
    advmod="ADJ ADV CCONJ DET PART SYM",
    aux="AUX",
    case="ADP ADV CCONJ INTJ NOUN PART SCONJ SYM VERB X",
    cc="ADP ADV CCONJ PART SCONJ SYM X",
    cop="AUX DET PRON SYM",
    det="DET PRON",
    expl="DET PART PRON",
    mark="ADP ADV CCONJ PART SCONJ SYM VERB X",
    nummod="NOUN NUM SYM",
    punct="PUNCT",
)
_ALWAYS = "conj goeswith punct reparandum"
_DEPENDENTS_OF_FUNCTION_WORDS = _sets(
    aux=f"{_ALWAYS} cc fixed",
    case=f"{_ALWAYS} advmod cc fixed obl",
    cc=f"{_ALWAYS} fixed",
    clf=f"{_ALWAYS} advmod cc fixed obl",
    cop=f"{_ALWAYS} cc fixed",
    det=f"{_ALWAYS} advmod case cc clf compound det discourse fixed flat obl parataxis",
    fixed=_ALWAYS,
    goeswith="",
    mark=f"{_ALWAYS} advmod cc fixed obl",
    punct="punct",
)
_HEAD_FIRST = ("appos", "conj", "fixed", "flat", "goeswith")
_NOMINALS = ("NOUN", "PRON", "PROPN")
_NOMINAL_RELATIONS = ("dislocated", "expl", "iobj", "nmod", "nsubj", "obj", "obl", "vocative")
_ONE_TO_A_HEAD = {"csubj": "subject", "nsubj": "subject", "obj": "object"}


def faults(tree: SentenceTree) -> Iterator[tuple[TreeNode, str]]:
    """Each word that is at fault, with what about it has to change."""
    words = tree.words
    place = {word: number for number, word in enumerate(words)}
    children: dict[TreeNode | None, list[TreeNode]] = defaultdict(list)
    for word in words:
        children[word.head].append(word)
    arcs = [sorted((place[word], place[word.head] if word.head else -1)) for word in words]
    for word, (start, end) in zip(words, arcs, strict=True):
        if not (head := word.head):
            continue
        backward = word.relation in _HEAD_FIRST and place[word] < place[head]
        adrift = word.relation == "goeswith" and not _continues(word, words[place[word] - 1])
        if backward or adrift or not _suits(word, head, children[word]) or _clashes(word, head, children[head]):
            yield word, RELATION
        elif word.relation == "goeswith" and "Typo=Yes" not in (head.multiword or head.row).feats + head.row.feats:
            yield head, UNMARKED_TYPO
        if _too_low(word, head):
            yield word, HEAD
        if word.relation == "punct" and any(a < start < b < end or start < a < end < b for a, b in arcs):
            yield word, CROSSING


def _external_pos(word: TreeNode) -> str:
    return parse_features(word.row.feats).get("ExtPos", word.row.upos)


def _suits(word: TreeNode, head: TreeNode, children: list[TreeNode]) -> bool:
    """Whether the word's part of speech suits its relation."""
    pos = _external_pos(word)
    if pos == "PUNCT":
        return word.relation == "punct"
    if word.relation == "fixed":
        return "PROPN" not in (pos, _external_pos(head))
    if word.relation == "advmod" and any(child.relation == "goeswith" for child in children):
        return True
    return pos == EMPTY or pos in _PARTS_OF_SPEECH.get(word.relation, (pos,))


def _clashes(word: TreeNode, head: TreeNode, siblings: list[TreeNode]) -> bool:
    if word.relation == "obl" and head.row.upos in _NOMINALS and head.relation in _NOMINAL_RELATIONS:
        return not any(sibling.relation in ("cop", "csubj", "nsubj") for sibling in siblings)
    role = _role(word)
    return role is not None and role in map(_role, siblings[: siblings.index(word)])


def _role(word: TreeNode) -> str | None:
    outer = word.row.deprel.endswith(":outer") or word.row.get("Subject") == "Outer"
    return None if outer else _ONE_TO_A_HEAD.get(word.relation)


def _continues(word: TreeNode, previous: TreeNode) -> bool:
    """The later part of a wrongly spaced word has no annotation of its own, and a space before it."""
    follows = previous is word.head or (previous.head is word.head and previous.relation == "goeswith")
    bare = (word.row.lemma, word.row.upos, word.row.feats) == (EMPTY, "X", EMPTY)
    return follows and bare and previous.row.get("SpaceAfter") != "No"


def _too_low(word: TreeNode, head: TreeNode) -> bool:
    """Whether it hangs from a function word, and should hang from the content word above."""
    allowed = _DEPENDENTS_OF_FUNCTION_WORDS.get(head.relation)
    return allowed is not None and word.relation not in allowed
