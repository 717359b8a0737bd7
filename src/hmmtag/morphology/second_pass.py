"""Gives tagged words the layers that the network's heads have not."""

from collections.abc import Callable, Collection
from functools import partial
from typing import Any

from hmmtag.dictionary import Dictionary
from hmmtag.model.model import Model
from hmmtag.morphology._listed import conflicts
from hmmtag.morphology.evidence import FEATS, OTHER_TAG
from hmmtag.morphology.packing import unpacked
from hmmtag.tokens.corpus import NO_TAG
from hmmtag.tokens.layers import HEADWORD
from hmmtag.tokens.stretch import Stretch


class SecondPass:
    """For these layers, which the model must have. None depends on which others are asked for."""

    def __init__(
        self, model: Model, names: Collection[str], user_dictionary: Dictionary | None
    ) -> None:
        stored = model.stored_layers
        assert stored is not None
        self._morphology = unpacked(stored, model.dictionary)
        self._has_headwords = HEADWORD in names
        names = {*names, "lemma"} if self._has_headwords else names
        self._given = [name for name in stored.names if name in names]
        self._uses_network_feats = lemmas_need_network(model)
        self._user_dictionary = user_dictionary
        self._other_column = stored.other_column

    def __call__(
        self,
        stretch: Stretch,
        columns: dict[str, list[Any]],
        labels_at: Callable[[str, Stretch, list[int]], list[str]] | None,
    ) -> None:
        """Add to the columns of a stretch, which are its tags and whatever the heads gave.

        If the heads have not run yet, `labels_at` runs them for some words.
        """
        feats = other_tags = None
        if set(self._given) - {"lemma"}:
            feats, other_tags = self._morphology.classify(stretch)
        for name, cells in ("feats", feats), (self._other_column, other_tags):
            if name in self._given and cells is not None:
                columns.setdefault(name, cells)
        if "lemma" in self._given:
            feats_at = partial(labels_at, "feats", stretch) if labels_at else None
            feats = columns["feats"] if self._uses_network_feats and not feats_at else feats
            found = self._morphology.lemmas(stretch, feats, other_tags, feats_at)
            columns["lemma"], columns["guessed"] = found
        if self._user_dictionary is not None:
            _correct(self._user_dictionary, stretch.plain, columns)
        if "lemma" in self._given:
            self._join_particles(stretch, columns)

    def _join_particles(self, stretch: Stretch, columns: dict[str, list[Any]]) -> None:
        words, tags, lemmas = stretch.plain, columns["tag"], columns["lemma"]
        is_needed = self._has_headwords or self._morphology.has_joined_lemmas
        particles = self._morphology.particles if is_needed else None
        if particles and particles.joiner is not None:
            columns["lemma"] = particles.joined(
                words, tags, lemmas, stretch.bounds, particles.joiner
            )
        if self._has_headwords:
            columns[HEADWORD] = (
                particles.joined(words, tags, lemmas, stretch.bounds, "")
                if particles
                else lemmas[:]
            )


def lemmas_need_network(model: Model) -> bool:
    """Features choose among listed lemmas. Otherwise they are not worth running the heads for."""
    return model.dictionary is not None and "feats" in model.network_layers


def learned_labels(model: Model, layer: str) -> set[str]:
    """The features or the other tags that the model's corpus had."""
    assert model.stored_layers is not None
    evidence = unpacked(model.stored_layers, model.dictionary).evidence
    return set(evidence.column(FEATS if layer == "feats" else OTHER_TAG))


def _correct(dictionary: Dictionary, words: list[str], columns: dict[str, list[Any]]) -> None:
    """Give listed words their listed lemmas, and their features where those are listed."""
    for at, analyses in enumerate(map(dictionary.analyses, words)):
        if analyses := [one for one in analyses if one.tag == columns["tag"][at]]:
            lemma = analyses[0].lemma
            if "lemma" in columns:
                columns["lemma"][at], columns["guessed"][at] = lemma, False
            # The lemma must not depend on whether features are asked for.
            choices = [one.feats for one in analyses if one.lemma == lemma and one.feats != NO_TAG]
            if "feats" in columns and choices:
                found = columns["feats"][at]
                columns["feats"][at] = min(choices, key=lambda feats: conflicts(feats, found))
