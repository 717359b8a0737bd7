"""The second pass, which gives tagged words their lemmas, features and other tags."""

import functools
from collections.abc import Callable
from typing import NamedTuple

from hmmtag.dictionary import Dictionary
from hmmtag.errors import HmmtagError
from hmmtag.morphology import _classifier, _homographs
from hmmtag.morphology._classifier import Weights
from hmmtag.morphology._homographs import Homographs
from hmmtag.morphology._labeller import Labeller
from hmmtag.morphology._lemmatiser import Lemmatiser, detail_column, usable_entries
from hmmtag.morphology._listed import Listed, take_from
from hmmtag.morphology._particles import Particles
from hmmtag.morphology._tuning import WITH_DICTIONARY, LayerTuning
from hmmtag.morphology.evidence import FEATS, LEMMA, OTHER_TAG, Evidence
from hmmtag.tokens.stretch import Stretch


class Predictions(NamedTuple):
    """A string for each word. A layer that was not learned is None."""

    feats: list[str] | None
    other_tags: list[str] | None


class Morphology:
    """Made by `fit` or `from_arrays`. It never changes, so threads can share it.

    The tables of each layer are built when that layer is first used.
    """

    def __init__(
        self,
        evidence: Evidence,
        forms: Dictionary | None,
        dictionary: Dictionary | None,
        listed: Listed | None,
        homographs: Homographs,
        weights: Weights | None,
        tuning: LayerTuning,
    ) -> None:
        """`forms` is for lemmas alone. `listed` is None unless it was fitted with a dictionary."""
        self.evidence, self.forms, self.dictionary, self.listed = (
            evidence,
            forms,
            dictionary,
            listed,
        )
        self.homographs, self.weights, self.tuning = homographs, weights, tuning
        self.has_lemmas = evidence.states(LEMMA) or forms is not None or listed is not None
        self.has_joined_lemmas = any(prefix for _, prefix in evidence.particles)
        self.has_feats = weights is not None and evidence.states(FEATS)
        self.has_other_tags = weights is not None and evidence.states(OTHER_TAG)

    @classmethod
    def fit(
        cls,
        evidence: Evidence,
        forms: Dictionary | None = None,
        dictionary: Dictionary | None = None,
        *,
        classifier: bool = True,
        tuning: LayerTuning | None = None,
    ) -> "Morphology":
        """Learn every layer that the evidence has, or with `classifier=False` lemmas alone."""
        tuning = tuning or (LayerTuning() if dictionary is None else WITH_DICTIONARY)
        detail = detail_column(evidence)
        # Homographs learn from features only if a network will give those. The classifier's would
        # add nothing, as it sees the same context that they do.
        homographs = _homographs.fit(
            evidence, usable_entries(evidence), None if classifier else detail
        )
        listed = None if dictionary is None else take_from(dictionary, evidence)
        weights = None
        if classifier and detail is not None:
            weights = _classifier.fit(evidence, dictionary, listed.labels if listed else [], tuning)
        return cls(evidence, forms, dictionary, listed, homographs, weights, tuning)

    def lemmas(
        self,
        stretch: Stretch,
        feats: list[str] | None = None,
        other_tags: list[str] | None = None,
        feats_at: Callable[[list[int]], list[str]] | None = None,
    ) -> tuple[list[str], list[bool]]:
        """The lemma of each word, and whether it is guessed.

        Some depend on features, or else on other tags. Unless those are given, `feats_at` or
        the classifier finds them for just the words that need them.
        """
        if not self.has_lemmas:
            raise HmmtagError("the model has no lemmas. Train it with --with lemma.")
        if feats_at and self._detail_column == FEATS:
            return self._detailed_lemmatiser.lemmas(stretch, feats_at)
        if feats is None and other_tags is None and self.weights is None:
            return self._lemmatiser.lemmas(stretch, None)
        which = self._detail_column != FEATS
        given = (feats, other_tags)[which]
        return self._detailed_lemmatiser.lemmas(
            stretch, lambda places: given or self._labeller.predict(stretch, places)[which]
        )

    def classify(self, stretch: Stretch) -> Predictions:
        """The features and the other tag of each word, which are chosen together."""
        if self.weights is None:
            return Predictions(None, None)
        feats, other_tags = self._labeller.predict(stretch)
        return Predictions(
            feats if self.has_feats else None, other_tags if self.has_other_tags else None
        )

    @functools.cached_property
    def particles(self) -> Particles | None:
        """None in a language that has no separable verbs."""
        found = Particles(self.evidence, self.dictionary) if self.evidence.particles else None
        return found if found and found.are_separable else None

    @functools.cached_property
    def _detail_column(self) -> int | None:
        return detail_column(self.evidence)

    @functools.cached_property
    def _lemmatiser(self) -> Lemmatiser:
        return self._new_lemmatiser(None)

    @functools.cached_property
    def _detailed_lemmatiser(self) -> Lemmatiser:
        return self._new_lemmatiser(self._detail_column)

    def _new_lemmatiser(self, detail: int | None) -> Lemmatiser:
        sources = self.evidence, self.forms, self.dictionary
        examples = self.listed.examples if self.listed else []
        return Lemmatiser(*sources, examples, self.homographs, self.tuning, detail)

    @functools.cached_property
    def _labeller(self) -> Labeller:
        assert self.weights is not None
        if self.listed is None:
            return _classifier.labeller(self.evidence, None, [], self.weights)
        return _classifier.labeller(
            self.evidence, self.dictionary, self.listed.labels, self.weights
        )
