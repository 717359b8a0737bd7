"""Tagged sentences with a label in several columns, in the form that teaching reads."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmtag.corpus import NO_TAG, TaggedSentence

UNLABELLED = -1


class Treebank(NamedTuple):
    words: list[list[str]]
    columns: dict[str, list[list[str]]]  # in the order of CoNLL-U, whichever holds the tags

    def part(self, indexes: Sequence[int]) -> "Treebank":
        return Treebank(
            [self.words[index] for index in indexes],
            {name: [rows[index] for index in indexes] for name, rows in self.columns.items()},
        )

    def label_sets(self) -> dict[str, list[str]]:
        """Each column's labels, sorted. Only among features is "_" a label: it means none."""
        return {
            name: sorted(set[str]().union(*rows) - (set() if name == "feats" else {NO_TAG}))
            for name, rows in self.columns.items()
        }

    def numbers(self, label_sets: Mapping[str, Sequence[str]]) -> NDArray[np.int64]:
        """A row for each word and a column for each label set, with UNLABELLED for strangers."""
        columns = []
        for name, labels in label_sets.items():
            number = {label: index for index, label in enumerate(labels)}
            columns.append([number.get(x, UNLABELLED) for row in self.columns[name] for x in row])
        return np.array(columns, np.int64).T


def treebank_of(
    corpus: Sequence[TaggedSentence], column: str, layers: str | Iterable[str]
) -> Treebank:
    sentences = [sentence for sentence in corpus if sentence]
    words = [[word for word, _ in sentence] for sentence in sentences]
    return Treebank(words, {column: [[tag for _, tag in sentence] for sentence in sentences]})
