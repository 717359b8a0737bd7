"""The second pass, which gives tagged words their lemmas, features and other tags."""

import functools
from typing import NamedTuple

from hmmtag.errors import HmmtagError
from hmmtag.morphology import _classifier, _homographs
from hmmtag.morphology._classifier import Weights
from hmmtag.morphology._homographs import Homographs
from hmmtag.morphology._labeller import Labeller
from hmmtag.morphology._lemmatiser import Lemmatiser, detail_column, usable_entries
from hmmtag.morphology._tuning import Tuning
from hmmtag.morphology.evidence import FEATS, LEMMA, OTHER_TAG, Evidence
from hmmtag.morphology.form_list import FormList
from hmmtag.tokens.stretch import Stretch


class Predictions(NamedTuple):
    """A string for each word. A layer that was not learned is None."""

    feats: list[str] | None
    other_tags: list[str] | None


class Annotator:
    """Made by `fit` or `from_arrays`. It never changes, so threads can share it.

    The tables of each layer are built when that layer is first used.
    """

    def __init__(
        self,
        evidence: Evidence,
        forms: FormList,
        homographs: Homographs,
        weights: Weights | None,
        tuning: Tuning,
    ) -> None:
        self.evidence, self.forms = evidence, forms
        self.homographs, self.weights, self.tuning = homographs, weights, tuning
        self.has_lemmas = evidence.states(LEMMA) or bool(forms.lemmas)
        self.has_feats = weights is not None and evidence.states(FEATS)
        self.has_other_tags = weights is not None and evidence.states(OTHER_TAG)

    @classmethod
    def fit(
        cls,
        evidence: Evidence,
        forms: FormList | None = None,
        *,
        classifier: bool = True,
        tuning: Tuning | None = None,
    ) -> "Annotator":
        """Learn every layer that the evidence has, or with `classifier=False` lemmas alone."""
        tuning, detail = tuning or Tuning(), detail_column(evidence)
        # Homographs learn from features only if a network will give those. The classifier's would
        # add nothing, as it sees the same context that they do.
        homographs = _homographs.fit(
            evidence, usable_entries(evidence), None if classifier else detail
        )
        weights = _classifier.fit(evidence, tuning) if classifier and detail is not None else None
        return cls(evidence, forms or FormList.of([]), homographs, weights, tuning)

    def lemmas(
        self, stretch: Stretch, feats: list[str] | None = None, other_tags: list[str] | None = None
    ) -> list[str]:
        """The lemma of each word. Predicted features, or else other tags, make them better."""
        if not self.has_lemmas:
            raise HmmtagError("the model has no lemmas. Train it with --with lemma.")
        details = None
        if feats is not None or other_tags is not None:
            details = {FEATS: feats, OTHER_TAG: other_tags, None: None}[self._detail_column]
        lemmatiser = self._lemmatiser if details is None else self._detailed_lemmatiser
        return lemmatiser.lemmas(stretch, details)

    def classify(self, stretch: Stretch) -> Predictions:
        """The features and the other tag of each word, which are chosen together."""
        if self.weights is None:
            return Predictions(None, None)
        feats, other_tags = self._labeller.predict(stretch)
        return Predictions(
            feats if self.has_feats else None, other_tags if self.has_other_tags else None
        )

    @functools.cached_property
    def _detail_column(self) -> int | None:
        return detail_column(self.evidence)

    @functools.cached_property
    def _lemmatiser(self) -> Lemmatiser:
        return Lemmatiser(self.evidence, self.forms, self.homographs, self.tuning, None)

    @functools.cached_property
    def _detailed_lemmatiser(self) -> Lemmatiser:
        column = self._detail_column
        return Lemmatiser(self.evidence, self.forms, self.homographs, self.tuning, column)

    @functools.cached_property
    def _labeller(self) -> Labeller:
        assert self.weights is not None
        return _classifier.labeller(self.evidence, self.weights)
