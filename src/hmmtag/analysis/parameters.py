"""A model's probabilities as labelled arrays."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from hmmtag.errors import HmmtagError
from hmmtag.model.arrays import Floats, sums
from hmmtag.model.counts import EDGE, GAP
from hmmtag.model.emissions import CountedEmissions
from hmmtag.tagger import Tagger, engine_of


class Probabilities:
    """Each array is worked out on first use, and is yours to change."""

    def __init__(self, tagger: Tagger) -> None:
        self._model = engine_of(tagger).model
        self.tags = tagger.tags
        self.words = tuple(self._model.counts.words)

    @property
    def initial(self) -> Floats:
        """`initial[t]` is P(t | start)."""
        return self._after_tag[EDGE, :EDGE]

    @property
    def transitions(self) -> Floats:
        """`transitions[s, t]` is P(t | s).

        A trigram model's is averaged over the tags that came before s in training.
        """
        return self._after_tag[:EDGE, :EDGE]

    @property
    def end(self) -> Floats | None:
        """`end[s]` is P(end | s). None without the end state."""
        return self._after_tag[:EDGE, EDGE] if self._model.settings.end_state else None

    @cached_property
    def trigrams(self) -> Floats:
        """`trigrams[r, s, t]` is P(t | r, s). The extra last index is the start, or the end."""
        if self._model.settings.ngram != 3:
            raise HmmtagError("only a trigram model has trigrams. Use transitions instead.")
        return self._model.transitions.probabilities()

    @cached_property
    def emissions(self) -> Floats:
        """`emissions[t, w]` is P(w | t).

        The guesser gives P(t | w), which Bayes' rule turns around over the training words.
        """
        table = np.empty((len(self.tags), len(self.words)))
        for word in range(len(self.words)):
            table[:, word] = self._emissions_of(word)
        return table

    @property
    def unknown(self) -> Floats | None:
        """`unknown[t]` is P(an unknown word | t). None with the guesser, which reads the word."""
        emissions = self._model.emissions
        return emissions.unknown.copy() if isinstance(emissions, CountedEmissions) else None

    def _emissions_of(self, word: int) -> Floats:
        """One column of `emissions`, which may be too large to hold whole."""
        emissions, cased = self._model.emissions, self._model.vocabulary.cased
        if not isinstance(emissions, CountedEmissions):
            return self._expected_counts(word) / self._expected_totals
        seen = slice(cased.starts[word], cased.starts[word + 1])
        column = emissions.unseen.copy()
        column[cased.tags[seen]] = emissions.seen[seen]
        return column

    def _expected_counts(self, word: int) -> Floats:
        shares = self._model.counted_scorer.tag_probabilities(self.words[word]).astype(np.float64)
        return shares * float(self._model.vocabulary.cased.totals[word])

    @cached_property
    def _expected_totals(self) -> Floats:
        return sum(map(self._expected_counts, range(len(self.words))), np.zeros(len(self.tags)))

    @cached_property
    def _after_tag(self) -> Floats:
        return np.array(list(self._rows_after_tag()))

    def _rows_after_tag(self) -> Iterator[Floats]:
        size, trigrams = len(self.tags) + 1, self._model.counts.trigrams
        if self._model.settings.ngram < 3:
            trigrams = trigrams[:0]
        trigrams = trigrams[(trigrams[:, :2] != GAP).all(axis=1)]
        seconds = trigrams[:, 1] % size
        for tag in range(size):
            rows = trigrams[seconds == tag]
            weights = sums(rows[:, 0] % size, rows[:, -1], size)
            if not weights.any():
                weights[EDGE] = 1
            firsts = np.flatnonzero(weights)
            given = self._model.transitions.given(firsts * size + tag)
            yield weights[firsts] / weights.sum() @ given


def probabilities(tagger: Tagger) -> Probabilities:
    """The initial, transition and emission probabilities, with their `tags` and `words`."""
    return Probabilities(tagger)
