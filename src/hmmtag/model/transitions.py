"""P(tag | the tags before it), under each kind of smoothing.

Index `len(tags)`, which is also index -1, is the start in a history and the end as an outcome.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmtag.model.arrays import Floats, Ints, TagCounts, ratio, sums
from hmmtag.model.counts import EDGE, GAP, Counts
from hmmtag.model.scoring.scorer import IMPOSSIBLE_SCORE
from hmmtag.model.settings import Settings
from hmmtag.model.tuning import Tuning

# Up to this many tags, every trigram's score is written out: 8 MB at most.
_MOST_DENSE_TAGS = 99


class TransitionScores(NamedTuple):
    """The logarithms of `Transitions`, laid out for the decoder."""

    trigram: bool
    end_state: bool
    after_unseen: Floats
    after_seen: Floats
    histories: NDArray[np.int32]  # one more than the history's number, and 0 if it is unseen
    starts: Ints
    tags: Ints
    scores: Floats
    backoffs: Floats
    cube: Floats | None  # by tag, previous tag and the one before; only for small tag sets


class Transitions:
    """Only the histories that were seen are stored, so nothing grows with the cube of the tags.

    P(t | a, b) is `after_unseen[b, t]` for an unseen history. For a seen one it is
    `backoff(a, b) · after_seen[b, t]`, plus `boost(a, b, t)` if that trigram was seen too.
    """

    def __init__(self, counts: Counts, settings: Settings, tuning: Tuning) -> None:
        self._settings = settings
        self._size = size = len(counts.tags) + 1
        rows = counts.trigrams
        if not settings.end_state:
            rows = rows[rows[:, 2] != EDGE]
        self._unigrams = sums(rows[:, 2] % size, rows[:, 3], size)
        rows = rows[rows[:, 1] != GAP]
        cells = rows[:, 1] % size * size + rows[:, 2] % size
        self._bigrams = sums(cells, rows[:, 3], size * size).reshape(size, size)
        rows = rows[(rows[:, 0] != GAP) & (settings.ngram == 3)]
        self._histories, history = np.unique(
            rows[:, 0] % size * size + rows[:, 1] % size, return_inverse=True
        )
        self._trigrams = TagCounts.of(history, rows[:, 2] % size, rows[:, 3])
        self.lambdas = self._deleted_interpolation()
        self._smooth(tuning)
        del self._bigrams  # 200 MB with the largest tag sets

    def _smooth(self, tuning: Tuning) -> None:
        smoothing, ngram, size = self._settings.smoothing, self._settings.ngram, self._size
        unigram = self._unigrams / self._unigrams.sum()
        bigram_totals = self._bigrams.sum(axis=1, keepdims=True)
        totals, history = self._trigrams.totals, self._trigrams.rows()
        outcomes = np.ones(size)
        outcomes[EDGE] = self._settings.end_state

        if smoothing == "none":
            bigram = ratio(self._bigrams, bigram_totals)
            seen = unseen = np.zeros((size, size))
            backoffs, shares = np.zeros(len(totals)), 1 / totals
        elif smoothing == "laplace":
            unigram = (self._unigrams + outcomes) / (self._unigrams + outcomes).sum()
            bigram = (self._bigrams + outcomes) / (bigram_totals + outcomes.sum())
            seen = unseen = np.tile(outcomes / outcomes.sum(), (size, 1))
            shares = 1 / (totals + outcomes.sum())
            backoffs = outcomes.sum() * shares
        elif smoothing == "interpolation":
            first, second, third = (*self.lambdas, 0.0, 0.0)[:3]
            observed = np.where(bigram_totals, ratio(self._bigrams, bigram_totals), unigram)
            bigram = unseen = first * unigram + (second + third) * observed
            seen = first * unigram + second * observed
            backoffs, shares = np.ones(len(totals)), third / totals
        else:
            full = smoothing == "full"
            bigram = seen = unseen = smooth(self._bigrams, unigram, tuning.bigram_b if full else 1)
            reserved = (tuning.trigram_b if full else 1) * np.diff(self._trigrams.starts)
            shares = 1 / (totals + reserved)
            backoffs = reserved * shares

        if ngram < 3:
            seen = unseen = bigram if ngram == 2 else np.tile(unigram, (size, 1))
        self._after_seen, self._after_unseen, self._backoffs = seen, unseen, backoffs
        self._boosts = self._trigrams.counts * shares[history]

    def _deleted_interpolation(self) -> tuple[float, ...]:
        """Each n-gram votes for the order that best predicts it once it is left out."""
        ngram = self._settings.ngram
        if self._settings.smoothing != "interpolation":
            return ()
        if ngram == 1:
            return (1.0,)
        if ngram == 2:
            previous, tag = np.nonzero(self._bigrams)
            votes = self._bigrams[previous, tag]
        else:
            history = self._trigrams.rows()
            previous, tag = self._histories[history] % self._size, self._trigrams.tags
            votes = self._trigrams.counts
        orders = [
            ratio(self._unigrams[tag] - 1, self._unigrams.sum(keepdims=True) - 1),
            ratio(self._bigrams[previous, tag] - 1, self._bigrams.sum(axis=1)[previous] - 1),
        ]
        if ngram == 3:
            orders.append(ratio(votes - 1, self._trigrams.totals[history] - 1))
        won = sums(np.argmax(orders, axis=0), votes, ngram)
        if not won.any():  # untagged words left no whole n-gram
            won[0] = 1
        return tuple((won / won.sum()).tolist())

    def probabilities(self) -> Floats:
        """Every P(t | history), with one axis for each tag of the n-gram."""
        if self._settings.ngram < 3:
            table = self._after_unseen if self._settings.ngram == 2 else self._after_unseen[0]
            return table.copy()
        return self.given(np.arange(self._size**2)).reshape((self._size,) * 3)

    def given(self, histories: Ints) -> Floats:
        """A row of P(t | a, b) for each of some distinct histories `a * (len(tags) + 1) + b`."""
        table = self._after_unseen[histories % self._size]
        _, rows, seen = np.intersect1d(histories, self._histories, True, return_indices=True)
        table[rows] = self._backoffs[seen, None] * self._after_seen[histories[rows] % self._size]
        row_of = np.full(len(self._histories), -1)
        row_of[seen] = rows
        row = row_of[self._trigrams.rows()]
        table[row[row >= 0], self._trigrams.tags[row >= 0]] += self._boosts[row >= 0]
        return table

    def scores(self) -> TransitionScores:
        size, history, tags = self._size, self._trigrams.rows(), self._trigrams.tags
        after_unseen = after_seen = log_scores(self._after_unseen)
        if self._after_seen is not self._after_unseen:
            after_seen = log_scores(self._after_seen)
        base = self._after_seen[self._histories[history] % size, tags]
        histories = np.zeros(size * size, np.int32)
        histories[self._histories] = np.arange(len(self._histories)) + 1
        cube = None
        if size - 1 <= _MOST_DENSE_TAGS:
            cube = log_scores(self.given(np.arange(size * size)).reshape(size, size, size).T)
            if not self._settings.end_state:
                cube[EDGE] = 0
        return TransitionScores(
            self._settings.ngram == 3,
            self._settings.end_state,
            after_unseen,
            after_seen,
            histories.reshape(size, size),
            self._trigrams.starts,
            tags,
            log_scores(self._backoffs[history] * base + self._boosts),
            log_scores(self._backoffs),
            cube,
        )


class GivenTransitions(Transitions):
    """A table of bigram probabilities, used as it is."""

    def __init__(self, table: Floats, settings: Settings) -> None:
        none = np.empty(0, np.int64)
        self._settings, self._size, self.lambdas = settings, len(table), ()
        self._histories, self._trigrams = none, TagCounts.of(none, none, none)
        self._after_seen = self._after_unseen = table
        self._backoffs = self._boosts = np.empty(0)


def smooth(counts: Floats, base: Floats, b: float) -> Floats:
    """(c + b·d·base) / (n + b·d) for each row, which has n counts of d distinct outcomes."""
    reserved = b * np.maximum(np.count_nonzero(counts, axis=1), 1)[:, None]
    smoothed: Floats = (counts + reserved * base) / (counts.sum(axis=1, keepdims=True) + reserved)
    return smoothed


def log_scores(probabilities: Floats) -> Floats:
    scores = np.full(probabilities.shape, IMPOSSIBLE_SCORE)
    np.log(probabilities, out=scores, where=probabilities > 0)
    return scores
