"""A sentence whose words point at each other, so that words can be added and removed without minding their numbers."""

from dataclasses import dataclass, field, replace
from itertools import groupby

from spacy_twolevel.corpus.conllu import EMPTY, Row, Sentence
from spacy_twolevel.errors import TwolevelError


@dataclass(eq=False)
class TreeNode:
    """A word or an empty node. A head of None is the root's, or means that the sentence has no tree."""

    row: Row
    multiword: Row | None = None
    """The multiword token that it is part of."""
    head: "TreeNode | None" = None
    enhanced: list[tuple["TreeNode | None", str]] = field(default_factory=list)
    """The heads and relations of the DEPS column."""
    tolerated: set[str] = field(default_factory=set)
    """The faults that it had before the edit, which are not ours to mend."""

    @property
    def is_word(self) -> bool:
        return "." not in self.row.id

    @property
    def relation(self) -> str:
        """Without its subtype."""
        return self.row.deprel.partition(":")[0]

    @property
    def depth(self) -> int:
        node, depth = self, 0
        while node.head:
            node, depth = node.head, depth + 1
        return depth

    def attach(self, head: "TreeNode | None", deprel: str) -> None:
        """The enhanced graph follows, where it had the same edge."""
        kept = deprel in (self.row.deprel, "orphan")  # The graph has empty nodes in place of orphans.
        self.enhanced = [
            (head, label if kept else deprel) if old is self.head else (old, label) for old, label in self.enhanced
        ]
        self.head, self.row.deprel = head, deprel


@dataclass
class SentenceTree:
    comments: list[str]
    nodes: list[TreeNode]
    has_heads: bool
    has_enhanced: bool

    @classmethod
    def of(cls, sentence: Sentence) -> "SentenceTree":
        """It shares the sentence's rows."""
        nodes, multiword, last = [], None, 0
        for row in sentence.rows:
            if "-" in row.id:
                multiword, last = row, int(row.id.partition("-")[2])
            else:
                nodes.append(TreeNode(row, multiword if row.id.isdecimal() and int(row.id) <= last else None))
        has_heads, has_enhanced = (
            any(getattr(node.row, column) != EMPTY for node in nodes) for column in ("head", "deps")
        )
        tree = cls(sentence.comments, nodes, has_heads, has_enhanced)
        tree._link()
        return tree

    @property
    def words(self) -> list[TreeNode]:
        return [node for node in self.nodes if node.is_word]

    @property
    def root(self) -> TreeNode:
        return next(word for word in self.words if not word.head)

    def sentence(self) -> Sentence:
        """With everything numbered anew."""
        numbers: dict[TreeNode | None, tuple[int, int]] = {None: (0, 0)}
        word = empty = 0
        for node in self.nodes:
            word, empty = numbers[node] = (word + 1, 0) if node.is_word else (word, empty + 1)
        rows = {node: self._numbered(node, numbers) for node in self.nodes}
        ranges = {}
        for _, grouped in groupby(self.words, lambda node: id(node.multiword)):
            first, *others = grouped
            if first.multiword:
                ranges[first] = replace(first.multiword, id=f"{rows[first].id}-{rows[[first, *others][-1]].id}")
        return Sentence(self.comments, [row for node in self.nodes for row in (ranges.get(node), rows[node]) if row])

    def _numbered(self, node: TreeNode, numbers: dict[TreeNode | None, tuple[int, int]]) -> Row:
        edges = sorted({(numbers[head], label) for head, label in node.enhanced})
        deps = "|".join(f"{_identifier(*number)}:{label}" for number, label in edges) or EMPTY
        head = _identifier(*numbers[node.head]) if self.has_heads and node.is_word else node.row.head
        return replace(node.row, id=_identifier(*numbers[node]), head=head, deps=deps)

    def _link(self) -> None:
        by_id: dict[str, TreeNode | None] = {"0": None, **{node.row.id: node for node in self.nodes}}
        try:
            for node in self.nodes:
                node.head = by_id[node.row.head] if self.has_heads and node.is_word else None
                edges = [edge.partition(":") for edge in node.row.deps.split("|") if edge != EMPTY]
                node.enhanced = [(by_id[head], label) for head, _, label in edges]
        except KeyError as error:
            raise TwolevelError(f"this sentence's tree is broken: a word has the head {error}") from None
        rooted: set[TreeNode | None] = {None}
        for word in self.words:
            path: list[TreeNode] = []
            above: TreeNode | None = word
            while above and above not in rooted:
                if above in path:
                    raise TwolevelError(f"this sentence's tree is broken: {word.row.form!r} leads to a cycle")
                path.append(above)
                above = above.head
            rooted.update(path)


def surface_tokens(sentence: Sentence) -> list[Row]:
    """The rows that spell the text: multiword tokens, and the words outside them."""
    tokens, last = [], 0
    for row in sentence.rows:
        if "." not in row.id and (end := int(row.id.rpartition("-")[2])) > last:
            tokens.append(row)
            last = end
    return tokens


def _identifier(word: int, empty: int) -> str:
    return f"{word}.{empty}" if empty else str(word)
