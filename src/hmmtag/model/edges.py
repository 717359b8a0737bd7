"""How often each word opens and closes a sentence, which helps to find sentences in raw text."""

import numpy as np

from hmmtag.model.arrays import sums
from hmmtag.model.counts import EDGE, Counts

# A word's rate of closing leans on that of its tags as much as on this many of its own uses.
_TAG_WEIGHT = 10


def opening_counts(counts: Counts) -> dict[str, int]:
    """The number of sentences that start with each word, for the words that start any."""
    _, entry, times = counts.pairs[(counts.pairs[:, 0] == EDGE) & (counts.pairs[:, 1] >= 0)].T
    totals = np.bincount(counts.entries[entry, 0], times).astype(int)
    openers = np.flatnonzero(totals)
    words = map(counts.words.__getitem__, openers.tolist())
    return dict(zip(words, totals[openers].tolist(), strict=True))


def closing_rates(counts: Counts) -> dict[str, float]:
    """The chance that a word is the last of its sentence. "" stands for an unknown word."""
    word, _, tag, uses = counts.entries.T
    entry, _, times = counts.pairs[(counts.pairs[:, 1] == EDGE) & (counts.pairs[:, 0] >= 0)].T
    closings = np.bincount(entry, times, len(uses))
    tag_rates = sums(tag, closings) / np.maximum(sums(tag, uses), 1)
    word_uses, word_closings = np.maximum(sums(word, uses), 1), sums(word, closings)
    expected = sums(word, uses * tag_rates[tag]) / word_uses
    rates = (word_closings + _TAG_WEIGHT * expected) / (word_uses + _TAG_WEIGHT)
    is_rare = word_uses == 1
    unknown = float(word_closings[is_rare].sum() / (is_rare.sum() + _TAG_WEIGHT))
    return dict(zip(counts.words, rates.tolist(), strict=False)) | {"": unknown}
