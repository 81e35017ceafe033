"""Makes a tree valid again after an edit, with as few changes as will do."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from spacy_twolevel.corpus.conllu import EMPTY, Row, Sentence, sort_features
from spacy_twolevel.corpus.write.conllu import PLACEHOLDER
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.review.editing.faults import CROSSING, HEAD, RELATION, faults
from spacy_twolevel.review.editing.tree import SentenceTree, TreeNode

FORMER_RELATION = "FormerDeprel"
"""The MISC attribute that keeps a relation which had to go."""

_MOST_PASSES = 20


def open_tree(sentence: Sentence) -> SentenceTree:
    """The tree to edit, and then to give to `mended`."""
    tree = SentenceTree.of(sentence)
    for word, fault in faults(tree):
        word.tolerated.add(fault)
    return tree


def attach_loosely(word: TreeNode, head: TreeNode | None) -> None:
    """With the relation that claims least. The one that it had stays in MISC."""
    deprel = "root" if not head else "punct" if word.row.upos == "PUNCT" else "dep"
    if word.row.deprel not in (EMPTY, "dep", "punct", "root", "goeswith"):
        word.row.set(FORMER_RELATION, word.row.deprel)
    word.attach(head, deprel)


@contextmanager
def relabelling(sentence: Sentence, words: list[int]) -> Iterator[list[Row]]:
    """Gives the rows of these words to annotate, and afterwards makes the sentence's relations suit them."""
    try:
        tree = open_tree(sentence)
    except TwolevelError:  # A broken tree is no reason to leave a lemma wrong.
        tree = None
    yield [sentence.words[word] for word in words]
    if not tree:
        return
    restored = False
    for word in map(tree.words.__getitem__, words):
        if word.head and word.relation in ("dep", "punct") and (former := word.row.get(FORMER_RELATION)):
            word.row.set(FORMER_RELATION, None)
            word.attach(word.head, former)
            restored = True
    if restored or _new_faults(tree):
        sentence.rows = mended(tree).rows


def mended(tree: SentenceTree) -> Sentence:
    if tree.has_heads and PLACEHOLDER in tree.comments:
        _flatten(tree)
    for _ in range(_MOST_PASSES):
        found = _new_faults(tree)
        if not found:
            break
        # A word with a looser relation may have any dependents, so those are moved only if they still have to be.
        for word, fault in [item for item in found if item[1] == RELATION] or found:
            _mend(tree, word, fault)
    if tree.has_enhanced:
        _connect(tree)
    return tree.sentence()


def _new_faults(tree: SentenceTree) -> list[tuple[TreeNode, str]]:
    return [(word, fault) for word, fault in faults(tree) if fault not in word.tolerated]


def _flatten(tree: SentenceTree) -> None:
    words = [word for word in tree.words if word.relation != "goeswith"] or tree.words
    root = next((word for word in words if word.row.upos != "PUNCT"), words[0])
    if all(word.relation in ("dep", "punct", "root") for word in words):  # Or someone has begun a real tree.
        for word in words:
            attach_loosely(word, None if word is root else root)


def _mend(tree: SentenceTree, word: TreeNode, fault: str) -> None:
    if fault == RELATION:
        attach_loosely(word, word.head)
    elif fault == HEAD:
        if word.head and word.head.head:
            word.attach(word.head.head, word.row.deprel)
    elif fault == CROSSING:
        words = tree.words
        at = words.index(word)
        nearest = [*reversed(words[:at]), *words[at + 1 :]]
        host = next(other for other in nearest if other.relation not in ("punct", "goeswith"))
        for child in words:
            if child.head is word:
                child.attach(word.head, child.row.deprel)
        word.attach(host, word.row.deprel)
    elif "Typo=Yes" not in word.row.feats:
        word.row.feats = sort_features(f"{word.row.feats}|Typo=Yes".removeprefix(f"{EMPTY}|"))


def _connect(tree: SentenceTree) -> None:
    """Every node of the enhanced graph must be reached from the root."""
    present = {None, *tree.nodes}
    dependents: dict[TreeNode | None, list[TreeNode]] = defaultdict(list)
    for node in tree.nodes:
        edges = [(node.head, "goeswith")] if node.relation == "goeswith" else node.enhanced
        node.enhanced = [(head, label) for head, label in edges if head in present and head is not node]
        for head, _ in node.enhanced:
            dependents[head].append(node)
    reached: set[TreeNode | None] = set()

    def reach(start: TreeNode | None) -> None:
        pending = [start]
        for node in pending:
            if node not in reached:
                reached.add(node)
                pending += dependents[node]

    reach(None)
    for node in sorted(tree.nodes, key=lambda node: (not node.is_word, node.depth)):
        if node not in reached:
            label = "dep" if node.relation in (EMPTY, "orphan") else node.row.deprel
            node.enhanced.append((node.head if node.is_word else tree.root, label))
            reach(node)
