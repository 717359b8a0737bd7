"""How well each tag suits a word, by the textbook estimates or with the guesser."""

from typing import NamedTuple

import numpy as np

from hmmtag.model.arrays import Floats, Ints
from hmmtag.model.counts import CASUAL, HEADLINE, OPENING, PLAIN, Counts
from hmmtag.model.guesser import Guesser, GuesserWeights
from hmmtag.model.settings import Settings
from hmmtag.model.transitions import log_scores
from hmmtag.model.tuning import Tuning
from hmmtag.model.vocabulary import Vocabulary

_EPSILON = 0.00001


class CountedEmissions(NamedTuple):
    """P(word | tag) by one of the textbook estimates."""

    seen: Floats  # for each count of `Vocabulary.cased`
    unseen: Floats  # by tag, for a known word that never had it
    unknown: Floats  # by tag

    def scores(self) -> list[Floats]:
        seen, unseen, unknown = map(log_scores, self)
        # Where no tag emits an unknown word, adding 1 lifts each score just above the impossible
        # one. So all tags stay candidates, though every path still counts as impossible.
        return [seen, unseen, unknown if self.unknown.any() else unknown + 1]


def counted_emissions(vocabulary: Vocabulary, settings: Settings) -> CountedEmissions:
    tag, count, total = vocabulary.cased.tags, vocabulary.cased.counts, vocabulary.tag_totals
    distinct, size, never = np.bincount(tag), len(vocabulary.words), np.zeros(len(total))
    if settings.emissions == "mle":
        return CountedEmissions(count / total[tag], never, never + settings.unknown_probability)
    if settings.emissions == "epsilon":
        scale = 1 + _EPSILON * (distinct + 1)
        seen = (count / total[tag] + _EPSILON) / scale[tag]
        return CountedEmissions(seen, never, _EPSILON / scale)
    if settings.emissions == "laplace":
        share = 1 / (total + size + 1)
        return CountedEmissions((count + 1) * share[tag], share, share)
    unseen = distinct / ((size + 1 - distinct) * (total + distinct))
    return CountedEmissions(count / (total + distinct)[tag], unseen, unseen)


class GuessedEmissions(NamedTuple):
    """The score `weight · log P(tag | word) - prior_scores[tag]`, with the guesser's help."""

    guesser: Guesser
    known_weight: float
    unknown_weight: float
    prior_scores: Floats
    tuning: Tuning


def guessed_emissions(
    vocabulary: Vocabulary, weights: GuesserWeights, settings: Settings, tuning: Tuning
) -> GuessedEmissions:
    # Without word context there are no experts to balance, and Bayes' rule stands as it is.
    known, unknown, prior = 1.0, 1.0, 1.0
    if settings.context:
        known, unknown, prior = tuning.known_weight, tuning.unknown_weight, tuning.prior_weight
    return GuessedEmissions(
        Guesser(vocabulary, *weights),
        known,
        unknown,
        prior * np.log(vocabulary.tag_totals / vocabulary.tag_totals.sum()),
        tuning,
    )


def likely_forms(counts: Counts, vocabulary: Vocabulary) -> tuple[Ints, Ints]:
    """The words and styles whose guessed emissions are worth working out in advance.

    That is each word in the styles that it was seen in, and in all styles if it was seen twice.
    Common words come first, so that they share cache lines and never collide in the index.
    """
    word, style, _, count = counts.entries.T
    order = np.argsort(-np.minimum(count, 127).astype(np.int8), kind="stable")
    repeated = np.flatnonzero(vocabulary.cased.totals > 1)
    styles = [PLAIN, OPENING, HEADLINE]
    return (
        np.concatenate([word[order], np.repeat(repeated, len(styles))]),
        np.concatenate(
            [np.where(style == CASUAL, PLAIN, style)[order], np.tile(styles, len(repeated))]
        ),
    )
