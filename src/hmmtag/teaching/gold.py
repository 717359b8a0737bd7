"""Tagged sentences with a label in several columns, in the form that teaching reads."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmtag.model.network.weights import FEATURE_PREFIX, feature_labels
from hmmtag.tokens.corpus import NO_TAG, TaggedSentence, columns_of
from hmmtag.tokens.layers import LAYERS, expanded, learned_layers

UNLABELLED = -1
_ORDER = ("tags", "upos", "xpos", "feats")

# The labels of each of a network's columns. Each feature is a column, in which "_" means none.
LabelSets = Mapping[str, Sequence[str]]


class Gold(NamedTuple):
    words: list[list[str]]
    columns: dict[str, list[list[str]]]  # in the order of CoNLL-U, whichever holds the tags

    def part(self, indexes: Sequence[int]) -> "Gold":
        return Gold(
            [self.words[index] for index in indexes],
            {name: [rows[index] for index in indexes] for name, rows in self.columns.items()},
        )

    def label_sets(self) -> dict[str, set[str]]:
        found = {name: set[str]().union(*rows) for name, rows in self.columns.items()}
        for feats in found.pop("feats", ()):
            for name, label in feature_labels(feats).items():
                found.setdefault(name, {NO_TAG}).add(label)
        return {
            name: labels if name.startswith(FEATURE_PREFIX) else labels - {NO_TAG}
            for name, labels in found.items()
        }

    def numbers(self, label_sets: LabelSets) -> NDArray[np.int16]:
        """A row for each word and a column for each label set, with UNLABELLED for strangers."""
        numbers = np.full((sum(map(len, self.words)), len(label_sets)), UNLABELLED, np.int16)
        for layer, rows in self.columns.items():
            distinct: dict[str, int] = {}
            places = np.array([distinct.setdefault(x, len(distinct)) for row in rows for x in row])
            cells = [feature_labels(x) if layer == "feats" else {layer: x} for x in distinct]
            for column, (name, labels) in enumerate(label_sets.items()):
                # A corpus that never marks a feature says nothing about it.
                if any(name in cell for cell in cells):
                    number = {label: index for index, label in enumerate(labels)}
                    found = [number.get(cell.get(name, NO_TAG), UNLABELLED) for cell in cells]
                    numbers[:, column] = np.array(found)[places]
        return numbers


def label_sets_of(corpora: Iterable[Gold]) -> dict[str, list[str]]:
    """All their labels, sorted. The features come after the other columns."""
    found: dict[str, set[str]] = {}
    for corpus in corpora:
        for name, labels in corpus.label_sets().items():
            found.setdefault(name, set()).update(labels)
    names = [name for name in _ORDER if name in found] + sorted(found.keys() - set(_ORDER))
    return {name: sorted(found[name]) for name in names if found[name]}


def gold_of(corpus: Sequence[TaggedSentence], column: str, layers: str | Iterable[str]) -> Gold:
    """The tags go under `column`, beside each of `layers` that a network can learn here."""
    sentences = [sentence for sentence in corpus if sentence]
    words = [[word for word, _ in sentence] for sentence in sentences]
    columns = {column: [[tag for _, tag in sentence] for sentence in sentences]}
    names = set(expanded(learned_layers(layers), LAYERS)) - {column, "lemma"}
    found = [columns_of(sentence) for sentence in sentences] if names else []
    for name in names:
        # "_" is a label among features, so it cannot stand in for those that a file lacks.
        if (all if name == "feats" else any)(name in cells for cells in found):
            columns[name] = [
                list(cells.get(name) or [NO_TAG] * len(row))
                for cells, row in zip(found, words, strict=True)
            ]
    return Gold(words, {name: columns[name] for name in _ORDER if name in columns})
