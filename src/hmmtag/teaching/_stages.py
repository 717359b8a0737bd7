"""The stages of teaching, in order. Each keeps its result in the work folder."""

import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import torch

from hmmtag.errors import HmmtagError
from hmmtag.model.arrays import Floats
from hmmtag.model.network.forward import Forward
from hmmtag.model.network.inputs import HashedWords
from hmmtag.model.network.weights import LOGIT_STEPS, Network
from hmmtag.tagger import Tagger
from hmmtag.teaching._display import Progress
from hmmtag.teaching._encoder import Encoder
from hmmtag.teaching._examples import Examples, cut
from hmmtag.teaching._fine_tuning import Teacher
from hmmtag.teaching._fitting import Schedule, fit
from hmmtag.teaching._labelling import label
from hmmtag.teaching._rounding import rounded
from hmmtag.teaching._rounds import Labelled, label_text
from hmmtag.teaching._sources import chunks_of
from hmmtag.teaching._student import Student
from hmmtag.teaching._text import Text, split_text
from hmmtag.teaching._treebank import Treebank
from hmmtag.teaching._word_list import WordList, list_words
from hmmtag.teaching._work import Work

_DRAFT_EPOCHS, _EPOCHS = 2, 5
_WORDS_AT_ONCE = 50_000


class Stages:
    """From a teacher and a text to a network."""

    def __init__(
        self,
        encoder: Encoder,
        treebank: Treebank,
        files: Sequence[Path],
        counted: Tagger,
        work: Work,
        progress: Progress,
    ) -> None:
        self._treebank, self._work, self._progress = treebank, work, progress
        if not work.has("text.npz"):
            work.save_arrays("text.npz", split_text(self._read(files), counted).to_arrays())
        self._text = text = Text.from_arrays(work.load_arrays("text.npz"))
        if not len(text.tokens):
            raise HmmtagError("the text has no sentence of a usual length. Give --text prose.")
        if not work.has("words.npz"):
            work.save_arrays("words.npz", list_words(text, treebank, encoder)._asdict())
        self._words = WordList(**work.load_arrays("words.npz"))

    def _read(self, files: Sequence[Path]) -> Iterator[Iterator[str]]:
        for done, file in enumerate(files):
            self._progress("Reading the text", done, len(files))
            yield chunks_of(file)

    def sample(self, count: int) -> list[list[str]]:
        total = len(self._text.lengths)
        return self._text.sentences(np.random.default_rng(0).permutation(total)[:count])

    def teachers_tags(
        self, teacher: Teacher, sentences: list[list[str]], column: str
    ) -> list[list[str]]:
        label_sets = self._treebank.label_sets()
        numbers = label(teacher, sentences).numbers[:, list(label_sets).index(column), 0]
        tags = map(label_sets[column].__getitem__, numbers.tolist())
        return [list(itertools.islice(tags, len(words))) for words in sentences]

    def label(self, teacher: Teacher, words: int) -> Labelled:
        return label_text(teacher, self._text, words, self._doubts, self._work, self._progress)

    def network(self, labelled: Labelled, is_draft: bool = False) -> Network:
        stage, name, epochs = "Fitting the network", "network", _EPOCHS
        if is_draft:
            stage, name, epochs = "Fitting a draft network", "draft", _DRAFT_EPOCHS
        schedule = Schedule(stage, f"{name}-{len(labelled.labels.numbers)}", epochs)
        examples = Examples(self._treebank, self._text, labelled, self._words)
        sizes = [len(labels) for labels in self._treebank.label_sets().values()]
        torch.manual_seed(0)
        student = Student(self._words, sizes, examples.counts)
        fit(student, examples, schedule, self._work, self._progress)
        return rounded(student, self._treebank)

    def _doubts(self, labelled: Labelled) -> Floats:
        """For each token, how likely a draft network is to be wrong in its first two columns."""
        network, text = self.network(labelled, is_draft=True), self._text
        sizes = [len(labels) for labels in network.labels.values()][:2]
        forward = Forward(network, len(network.word_keys))
        batches = cut(np.arange(len(text.lengths)), text.lengths, _WORDS_AT_ONCE)
        found = []
        for done, numbers in enumerate(batches):
            self._progress("Choosing sentences", done, len(batches))
            words = HashedWords(text.sentences(numbers))
            logits = torch.from_numpy(forward.logits(words, network, np.arange(sum(sizes)))[1])
            sure = [(part / LOGIT_STEPS).softmax(1).amax(1) for part in logits.split(sizes, dim=1)]
            found.append(1 - torch.stack(sure).mean(0).numpy())
        self._progress("Choosing sentences", len(batches), len(batches))
        return np.concatenate(found)
