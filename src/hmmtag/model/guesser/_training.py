"""Trains the guesser on the rare words, which are the most like unknown ones."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmtag.dictionary import Dictionary
from hmmtag.model.arrays import Keys, TagCounts
from hmmtag.model.counts import STYLE_COUNT, Counts
from hmmtag.model.guesser.regression import Guesser
from hmmtag.model.tuning import Tuning
from hmmtag.model.vocabulary import Vocabulary
from hmmtag.tokens.keys import group

# Bounds memory with very large tag sets, at the cost of the rarest features.
_MOST_WEIGHTS = 20_000_000


class GuesserWeights(NamedTuple):
    keys: Keys  # of the features
    steps: NDArray[np.int8]  # by feature and tag; a byte each keeps them small and in the cache
    step: float

    @classmethod
    def none(cls, tag_count: int) -> "GuesserWeights":
        return cls(np.empty(0, np.uint64), np.empty((0, tag_count), np.int8), 1.0)


def train_guesser(
    counts: Counts, tuning: Tuning, dictionary: Dictionary | None = None
) -> GuesserWeights:
    from hmmtag.model.guesser.adagrad import fit

    vocabulary = Vocabulary(counts, dictionary)
    totals = vocabulary.cased.totals
    rare = totals <= max(tuning.example_count, totals.min())
    word, style, tag, count = counts.entries[rare[counts.entries[:, 0]]].T
    example, first = group(word * STYLE_COUNT + style)
    untrained = Guesser(vocabulary, *GuesserWeights.none(vocabulary.tag_count))
    starts, keys = untrained.describe(counts.words, word[first], style[first])

    feature, first = group(keys)
    kept = np.argsort(-np.bincount(feature), kind="stable")[: _MOST_WEIGHTS // len(counts.tags)]
    number = np.full(len(first), -1)
    number[kept] = np.arange(len(kept))
    targets = TagCounts.of(example, tag, count)
    weights = fit(starts, number[feature], targets, len(kept), len(counts.tags), tuning)

    step = float(max(weights.max(), -weights.min(), 1)) / 127
    weights /= step
    return GuesserWeights(keys[first[kept]], np.rint(weights, out=weights).astype(np.int8), step)
