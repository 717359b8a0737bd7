"""What the counts say of where sentences and words end, which helps to split raw text."""

from collections import Counter, defaultdict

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


def tags_of_words(counts: Counts) -> dict[str, dict[str, int]]:
    found: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for word, _, tag, uses in counts.entries.tolist():
        own, name = found[counts.words[word]], counts.tags[tag]
        own[name] = own.get(name, 0) + uses
    return found


def tags_before(counts: Counts, word: str) -> Counter[str]:
    """The tags before a lower-case word, in any case. "" stands for the start of a sentence."""
    numbers = [number for number, other in enumerate(counts.words) if other.lower() == word]
    entries = np.flatnonzero(np.isin(counts.entries[:, 0], numbers))
    found: Counter[str] = Counter()
    for before, _, times in counts.pairs[np.isin(counts.pairs[:, 1], entries)].tolist():
        found["" if before == EDGE else counts.tags[counts.entries[before, 2]]] += times
    return found
