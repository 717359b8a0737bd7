"""Tagged sentences with a label in several columns, in the form that teaching reads."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmtag.tokens.corpus import NO_TAG, TaggedSentence, columns_of
from hmmtag.tokens.layers import LAYERS, expanded, layer_names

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
    """The tags go under `column`, beside each of `layers` that a network can learn here."""
    sentences = [sentence for sentence in corpus if sentence]
    words = [[word for word, _ in sentence] for sentence in sentences]
    columns = {column: [[tag for _, tag in sentence] for sentence in sentences]}
    names = set(expanded(layer_names(layers), LAYERS)) - {column, "lemma"}
    found = [columns_of(sentence) for sentence in sentences] if names else []
    for name in names:
        # "_" is a label among features, so it cannot stand in for those that a file lacks.
        if (all if name == "feats" else any)(name in cells for cells in found):
            columns[name] = [
                list(cells.get(name) or [NO_TAG] * len(row))
                for cells, row in zip(found, words, strict=True)
            ]
    order = ("tags", "upos", "xpos", "feats")
    return Treebank(words, {name: columns[name] for name in order if name in columns})
