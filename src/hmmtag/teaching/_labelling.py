"""The teacher's probabilities for untagged sentences."""

import functools
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray

from hmmtag.teaching._integer_encoder import IntegerEncoder
from hmmtag.teaching.encoder import Window, batches_of, word_numbers
from hmmtag.teaching.gold import LabelSets
from hmmtag.teaching.teacher import Teacher

_RUNNERS_UP = 9  # kept of a word's labels, beside one for each column
_BATCH_PIECES = 512
_LEAST_AGREEMENT = 0.98


class SoftLabels(NamedTuple):
    """Each word's likeliest labels. Those of all columns are numbered as one run."""

    numbers: NDArray[np.int32]
    probabilities: NDArray[np.float16]

    @classmethod
    def joined(cls, parts: Iterable["SoftLabels"]) -> "SoftLabels":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def of_words(self, words: NDArray[np.int64] | slice) -> "SoftLabels":
        return SoftLabels(self.numbers[words], self.probabilities[words])


def kept_labels(sizes: Sequence[int]) -> int:
    return min(len(sizes) + _RUNNERS_UP, sum(sizes))


class Marker:
    """A teacher that keeps to one treebank's conventions and labels."""

    def __init__(self, teacher: Teacher, treebank: str, label_sets: LabelSets) -> None:
        self.encoder, self.device = teacher.encoder, teacher.device
        self.sizes = [len(labels) for labels in label_sets.values()]
        self.head = teacher.head_of(treebank, label_sets)
        self._vectors: Callable[[Sequence[Window]], torch.Tensor] = teacher.word_vectors
        self._batches: Callable[[Sequence[Window]], Iterable[list[Window]]]
        self._batches = functools.partial(batches_of, pieces=_BATCH_PIECES)

    @torch.inference_mode()
    def probabilities(self, sentences: Sequence[Sequence[str]]) -> torch.Tensor:
        found = torch.empty(sum(map(len, sentences)), sum(self.sizes))
        for batch in self._batches(self.encoder.windows(sentences)):
            logits = torch.nn.functional.linear(self._vectors(batch), *self.head)
            columns = [column.softmax(1) for column in logits.split(self.sizes, dim=1)]
            found[word_numbers(batch)] = torch.cat(columns, dim=1).cpu()
        return found

    def label(self, sentences: Sequence[Sequence[str]]) -> SoftLabels:
        shares, numbers = self.probabilities(sentences).topk(kept_labels(self.sizes), sorted=False)
        return SoftLabels(numbers.int().numpy(), shares.half().numpy())

    @torch.inference_mode()
    def quicken(self, sample: Sequence[Sequence[str]]) -> None:
        """Go over to integers, where this encoder and processor allow it and little changes."""
        if self.device.type != "cpu":
            return
        floats = self._vectors, self._batches
        expected = self.probabilities(sample)[:, : self.sizes[0]]
        try:
            quick = IntegerEncoder(self.encoder, self.encoder.windows(sample))
            self._vectors, self._batches = quick.word_vectors, quick.batches
            found = self.probabilities(sample)[:, : self.sizes[0]]
            if float(torch.minimum(found, expected).sum(1).mean()) >= _LEAST_AGREEMENT:
                return
        except (AttributeError, RuntimeError, TypeError, ValueError):
            pass  # Another architecture, or a PyTorch without oneDNN.
        self._vectors, self._batches = floats
