"""Every change to the corpus goes through here, and so can be undone."""

from collections.abc import Sequence

from spacy_twolevel.corpus import misc
from spacy_twolevel.corpus.annotation import Annotated
from spacy_twolevel.corpus.conllu import Row, Sentence
from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.review.choices import Decision, typed_text
from spacy_twolevel.review.desk import Desk, View
from spacy_twolevel.review.editing import sentences, tokens
from spacy_twolevel.review.editing.mending import mended, open_tree
from spacy_twolevel.review.editing.tree import SentenceTree, TreeNode
from spacy_twolevel.review.history import Edit, Splice
from spacy_twolevel.review.validation import EditValidator


class Editor:
    """Commits edits, and makes those that change tokens and sentences."""

    def __init__(self, desk: Desk, validate: bool) -> None:
        self.desk, self._corpus = desk, desk.corpus
        self._validator = EditValidator(desk.adviser.pipeline.morphology.settings.language) if validate else None

    def splice(self, at: int, replaced: int, new: Sequence[Sentence], trust_features: bool = True) -> Splice:
        """Refused if it would make the sentences invalid. The grammar's own features are taken on trust."""
        splice = Splice(at, self._corpus.texts[at : at + replaced], list(map(str, new)))
        if self._validator:
            self._validator.check(splice.before, splice.after, trust_features)
        return splice

    def commit(self, edit: Edit) -> None:
        self.desk.worklist.follow(self._corpus.change(edit).splices)

    def suggest(self, row: Row, analyzed: Annotated, word: int, confidence: float) -> None:
        """Gives a word the chooser's reading, for the reviewer to confirm."""
        cohort, tagset = analyzed.cohort(word), self.desk.tagset
        tagset.annotate(row, tagset.choice(cohort[0]) if cohort else Decision(row.form, analyzed.pos[word] or "X", ""))
        if row.get(misc.COHORT) is not None:
            row.set(misc.COHORT, misc.encode_cohort(cohort))
        row.set(misc.REVIEWED, None)
        row.set(misc.CONFIDENCE, f"{confidence:g}")

    def split_word(self, sentence: int, word: int, pieces: str, multiword: bool = False) -> View:
        tree, node = self._open(sentence, word)
        title = f"the split of {node.row.form}"
        made = tokens.split_word(tree, node, typed_text(pieces, "the word").split(), multiword)
        return self._retokenized(title, sentence, word, tree, made)

    def merge_words(self, sentence: int, word: int) -> View:
        tree, node = self._open(sentence, word)
        title = f"the merge of {node.row.form} with the next word"
        return self._retokenized(title, sentence, word, tree, tokens.merge_words(tree, node))

    def group_words(self, sentence: int, word: int) -> View:
        tree, node = self._open(sentence, word)
        title = f"the {'parting' if node.multiword else 'making'} of a multiword token"
        return self._retokenized(title, sentence, word, tree, tokens.group_words(tree, node))

    def split_sentence(self, sentence: int, word: int) -> View:
        tree, node = self._open(sentence, word)
        halves = sentences.split_sentence(tree, node, {summary.id for summary in self.desk.worklist.summaries})
        self.commit(Edit("the split of a sentence", [self.splice(sentence, 1, list(map(mended, halves)))], word))
        return self.desk.view(sentence=sentence + 1, word=0)

    def join_sentences(self, sentence: int) -> View:
        """With the one that follows it in the file."""
        if sentence == len(self._corpus.texts) - 1:
            raise TwolevelError("this is the last sentence of the file")
        first, second = (self._open(index, 0)[0] for index in (sentence, sentence + 1))
        joint, joined = len(first.words), mended(sentences.join_sentences(first, second))
        self.commit(Edit("the join of two sentences", [self.splice(sentence, 2, [joined])], joint))
        return self.desk.view(sentence=sentence, word=joint)

    def _open(self, sentence: int, word: int) -> tuple[SentenceTree, TreeNode]:
        self.desk.summary(sentence, word)
        tree = open_tree(self._corpus.sentence(sentence))
        return tree, tree.words[word]

    def _retokenized(self, title: str, sentence: int, word: int, tree: SentenceTree, made: list[TreeNode]) -> View:
        spelled, words = tree.sentence(), tree.words
        for node, row in zip(words, spelled.words, strict=True):  # The parts of a wrongly spaced word are read as one.
            row.form += "".join(part.row.form for part in words if part.head is node and part.relation == "goeswith")
        (analyzed,) = self.desk.adviser.analyze([spelled])
        for node in made:
            node.tolerated.clear()
            self.suggest(node.row, analyzed, words.index(node), confidence=0)
        self.commit(Edit(title, [self.splice(sentence, 1, [mended(tree)])], word))
        return self.desk.view(sentence=sentence, word=word)
