"""A trained model: what is saved, and the tables that follow from it."""

import copy
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from hmmtag.dictionary import Dictionary
from hmmtag.model.archive import FileBytes
from hmmtag.model.arrays import Ints, sums
from hmmtag.model.counts import Counts
from hmmtag.model.emissions import (
    CountedEmissions,
    GuessedEmissions,
    counted_emissions,
    guessed_emissions,
    likely_forms,
)
from hmmtag.model.guesser import GuesserWeights, train_guesser
from hmmtag.model.network.weights import Taught
from hmmtag.model.scoring.counted import CountedScorer
from hmmtag.model.scoring.scorer import Scorer
from hmmtag.model.settings import Settings
from hmmtag.model.speller import Speller
from hmmtag.model.stored_layers import StoredLayers
from hmmtag.model.transitions import Transitions
from hmmtag.model.tuning import Tuning
from hmmtag.model.vocabulary import Vocabulary
from hmmtag.tokens.layers import LAYERS
from hmmtag.tokens.words import canonical

if TYPE_CHECKING:
    from hmmtag.model.network.forward import Forward
    from hmmtag.model.network.heads import Heads
    from hmmtag.text.gaps import GapModel

# The profiles of this many words are worked out on loading. They cover nine words in ten.
_READY_WORDS = 16_384
_MOST_READY_BYTES = 32 << 20


class Model:
    """Counts and settings, and perhaps a dictionary, a taught network and layers.

    The rest follows from those. The guesser's weights are saved only to spare the time.
    """

    dictionary: Dictionary | None = None  # old pickles have none
    gaps: "GapModel | None" = None  # only for a language that is written without spaces

    def __init__(
        self,
        counts: Counts,
        settings: Settings,
        tuning: Tuning,
        weights: GuesserWeights,
        column: str | None,
        taught: Taught | None = None,
        dictionary: Dictionary | None = None,
    ) -> None:
        self.dictionary = dictionary
        self.taught = taught
        self.stored_layers: StoredLayers | None = None
        self.file_bytes: FileBytes | None = None  # kept by `storage`, so that pickling is quick
        self.counts = counts
        self.settings = settings
        self.tuning = tuning
        self.weights = weights
        self.column = column
        self._estimate()
        self.transition_scores = self.transitions.scores()

    def _estimate(self) -> None:
        """`TableModel` replaces this, since it is given its probabilities."""
        self.transitions = Transitions(self.counts, self.settings, self.tuning)

    # These two are built on first use, since a taught model may need only the transitions.
    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self.counts, self.dictionary)

    @cached_property
    def emissions(self) -> CountedEmissions | GuessedEmissions:
        if self.settings.emissions == "guesser":
            return guessed_emissions(self.vocabulary, self.weights, self.settings, self.tuning)
        return counted_emissions(self.vocabulary, self.settings)

    @classmethod
    def fit(
        cls,
        counts: Counts,
        settings: Settings,
        tuning: Tuning,
        column: str | None,
        dictionary: Dictionary | None = None,
    ) -> "Model":
        if settings.emissions == "guesser":
            weights = train_guesser(counts, tuning, dictionary)
        else:
            weights = GuesserWeights.none(len(counts.tags))
        return cls(counts, settings, tuning, weights, column, None, dictionary)

    def with_network(self, taught: Taught) -> "Model":
        """The same counts, with this network."""
        model = copy.copy(self)
        model.taught, model.file_bytes = taught, None
        for name in ("_taught_scorer", "network_layers", "heads"):
            vars(model).pop(name, None)
        if self.taught is None or self.taught.network is not taught.network:
            vars(model).pop("_forward", None)
        return model

    def with_dictionary(self, dictionary: Dictionary | None) -> "Model":
        """The same counts, network and layers, with this dictionary."""
        given = self.counts, self.settings, self.tuning, self.weights, self.column
        model = Model(*given, self.taught, dictionary)
        return model.with_layers(self.stored_layers).with_gaps(self.gaps)

    def with_gaps(self, gaps: "GapModel | None") -> "Model":
        """The same model, which finds the words of raw text with this."""
        model = copy.copy(self)
        model.gaps, model.file_bytes = gaps, None
        return model

    def with_layers(self, stored: StoredLayers | None) -> "Model":
        """The same counts and network, with these layers."""
        model = copy.copy(self)
        model.stored_layers, model.file_bytes = stored, None
        return model

    @cached_property
    def network_layers(self) -> tuple[str, ...]:
        """The layers that the network's other heads give."""
        if self.taught is None:
            return ()
        network, blend, _ = self.taught
        return tuple(name for name in LAYERS if name in network.layers and name != blend.column)

    @property
    def layers(self) -> tuple[str, ...]:
        """All that the model can give a word beside its tag."""
        stored = self.stored_layers.names if self.stored_layers else ()
        return tuple(name for name in LAYERS if name in stored or name in self.network_layers)

    def scorer(self, network: bool, only: Iterable[str] | None = None) -> Scorer:
        """With `only`, it is quick to make, and gives the same scores for those words alone."""
        is_taught = network and self.taught is not None
        if only is None:
            return self._taught_scorer if is_taught else self.counted_scorer
        if is_taught and not self._needs_counted_scores:
            return self._with_network_scores(None, self._new_forward(0))
        words = list(self.speller.scored_words(only))
        counted = self._counted_scorer(words, None)
        return self._with_network_scores(counted, self._new_forward(0)) if is_taught else counted

    @cached_property
    def counted_scorer(self) -> CountedScorer:
        is_guessed = isinstance(self.emissions, GuessedEmissions)
        forms = likely_forms(self.counts, self.vocabulary) if is_guessed else None
        return self._counted_scorer(None, forms)

    def _counted_scorer(
        self, only: list[str] | None, forms: tuple[Ints, Ints] | None
    ) -> CountedScorer:
        from hmmtag.model.context import word_context

        context = None
        if self.settings.context:
            context = word_context(self.counts, self.vocabulary, self.tuning, only)
        return CountedScorer(self.vocabulary, self.emissions, context, forms)

    @cached_property
    def _taught_scorer(self) -> Scorer:
        counted = self.counted_scorer if self._needs_counted_scores else None
        return self._with_network_scores(counted, self._forward)

    @property
    def _needs_counted_scores(self) -> bool:
        return self.taught is None or self.taught.blend.with_words

    def _with_network_scores(self, counted: CountedScorer | None, forward: "Forward") -> Scorer:
        from hmmtag.model.scoring.taught import TaughtScorer

        assert self.taught is not None
        return TaughtScorer(counted, forward, self.taught, self.counts.tags)

    @cached_property
    def _forward(self) -> "Forward":
        return self._new_forward(_READY_WORDS)

    def _new_forward(self, ready_words: int) -> "Forward":
        from hmmtag.model.network.forward import Forward

        assert self.taught is not None
        network = self.taught.network
        ready_words = min(ready_words, _MOST_READY_BYTES // len(network.edge_profile))
        return Forward(network, ready_words, dictionary=self.dictionary)

    @cached_property
    def heads(self) -> "Heads | None":
        """What gives the labels of the network's other columns, if it has any."""
        if self.taught is None or len(self.taught.network.labels) == 1:
            return None
        from hmmtag.model.network.heads import Heads

        return Heads(self._forward, self.taught, self.counts.tags)

    @cached_property
    def speller(self) -> Speller:
        listed = () if self.dictionary is None else self.dictionary
        return Speller(self.counts, self.word_counts, listed, not self.settings.folds_apostrophes)

    def sharpness(self, network: bool) -> float:
        """Only a product of experts needs calibrating. A true HMM's posteriors are left exact."""
        if network and self.taught is not None:
            return self.taught.blend.sharpness
        return self.tuning.sharpness if self.settings.context else 1.0

    @cached_property
    def word_counts(self) -> dict[str, int]:
        word, _, _, count = self.counts.entries.T
        totals = sums(word, count).astype(int).tolist()
        return dict(zip(self.counts.words, totals, strict=True))

    def canonical(self, word: str) -> str:
        return canonical(str(word), self.settings.folds_apostrophes)
