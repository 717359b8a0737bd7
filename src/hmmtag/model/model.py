"""A trained model: what is saved, and the tables that follow from it."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from hmmtag.model.arrays import Ints
from hmmtag.model.context import word_context
from hmmtag.model.counts import Counts
from hmmtag.model.emissions import (
    CountedEmissions,
    GuessedEmissions,
    counted_emissions,
    guessed_emissions,
    likely_forms,
)
from hmmtag.model.guesser import GuesserWeights, train_guesser
from hmmtag.model.scoring.counted import CountedScorer
from hmmtag.model.settings import Settings
from hmmtag.model.transitions import Transitions
from hmmtag.model.tuning import Tuning
from hmmtag.model.vocabulary import Vocabulary
from hmmtag.model.words import canonical


class Model:
    """A function of its counts and settings alone. The weights are saved only to spare the time."""

    def __init__(
        self,
        counts: Counts,
        settings: Settings,
        tuning: Tuning,
        weights: GuesserWeights,
        column: str | None,
    ) -> None:
        self.counts = counts
        self.settings = settings
        self.tuning = tuning
        self.weights = weights
        self.column = column
        self.vocabulary = vocabulary = Vocabulary(counts)
        self.transitions = Transitions(counts, settings, tuning)
        self.transition_scores = self.transitions.scores()
        self.emissions: CountedEmissions | GuessedEmissions
        if settings.emissions == "guesser":
            self.emissions = guessed_emissions(vocabulary, weights, settings, tuning)
        else:
            self.emissions = counted_emissions(vocabulary, settings)

    @classmethod
    def fit(cls, counts: Counts, settings: Settings, tuning: Tuning, column: str | None) -> "Model":
        if settings.emissions == "guesser":
            weights = train_guesser(counts, tuning)
        else:
            weights = GuesserWeights.none(len(counts.tags))
        return cls(counts, settings, tuning, weights, column)

    @cached_property
    def scorer(self) -> CountedScorer:
        is_guessed = isinstance(self.emissions, GuessedEmissions)
        forms = likely_forms(self.counts, self.vocabulary) if is_guessed else None
        return self._scorer(None, forms)

    def scorer_for(self, words: Iterable[str]) -> CountedScorer:
        """One that is quick to make, and gives the scores of `scorer` for these words only."""
        return self._scorer(list(map(self.canonical, words)), None)

    def _scorer(self, only: list[str] | None, forms: tuple[Ints, Ints] | None) -> CountedScorer:
        context = None
        if self.settings.context:
            context = word_context(self.counts, self.vocabulary, self.tuning, only)
        folds = self.settings.folds_apostrophes
        return CountedScorer(self.vocabulary, self.emissions, context, folds, forms)

    @property
    def sharpness(self) -> float:
        """Only a product of experts needs calibrating. A true HMM's posteriors are left exact."""
        return self.tuning.sharpness if self.settings.context else 1.0

    @cached_property
    def word_counts(self) -> dict[str, int]:
        totals = self.vocabulary.cased.totals.astype(int).tolist()
        return dict(zip(self.counts.words, totals, strict=True))

    def canonical(self, word: str) -> str:
        return canonical(str(word), self.settings.folds_apostrophes)

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (self.counts, self.settings, self.tuning, self.weights, self.column)
