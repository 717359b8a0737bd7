"""The combinations of labels that a word may get, and how they stand to a dictionary's analyses."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hmmtag.dictionary import Dictionary
from hmmtag.model.arrays import Ints
from hmmtag.model.network.weights import FEATURE_PREFIX, LOGIT_STEPS, Network, feature_labels
from hmmtag.tokens.corpus import NO_TAG
from hmmtag.tokens.feats import well_formed

# Only a sure network overrules the dictionary, which has gaps and conventions of its own.
_LISTED_LOGITS, _LEFT_OUT_LOGITS = 9, 3


def of_tag(network: Network, column: str, tag: str) -> Ints:
    """The combinations with this tag. One that lacks a label serves only if all of them do."""
    tags, main = network.labels[column], list(network.labels).index(column)
    rows: Ints = network.combinations
    rows = rows[rows[:, main] == (tags.index(tag) if tag in tags else -2)]
    is_whole = (rows >= 0).all(axis=1)
    return np.asarray(rows[is_whole] if is_whole.any() else rows[:1], np.int64)


def names(network: Network, rows: Ints, layer: str) -> list[str]:
    """What each of these combinations has in one layer."""
    columns = [
        np.array([*labels, NO_TAG], object)[numbers]
        for (name, labels), numbers in zip(network.labels.items(), rows.T, strict=True)
        if name.partition(":")[0] == layer
    ]
    joined = ("|".join(x for x in row if x != NO_TAG) for row in zip(*columns, strict=True))
    return [well_formed(name) if layer == "feats" else name or NO_TAG for name in joined]


def favours(network: Network, groups: list[Ints], bundles: Sequence[str]) -> NDArray[np.int16]:
    """What each combination gains where a word is listed with each bundle. A group is one tag's.

    It gains nothing if it contradicts the bundle, and less if it leaves out what others have of it.
    """
    (stated, denied), found = _marks(network, bundles), []
    for rows in groups:
        has = _labels_of(network, rows).T
        agrees = denied @ has == 0
        shared = stated @ has * agrees
        left_out = shared.max(axis=1, keepdims=True, initial=0) - shared
        found.append(agrees * (_LISTED_LOGITS - _LEFT_OUT_LOGITS * left_out).clip(min=0))
    return np.ascontiguousarray(LOGIT_STEPS * np.hstack(found), np.int16)


def with_listed(network: Network, column: str, dictionary: Dictionary) -> Network:
    """Add the dictionary's analyses that no combination comes near, such as rare forms of verbs."""
    if not any(name.startswith(FEATURE_PREFIX) for name in network.labels):
        return network
    pairs = np.unique(dictionary.members()["analyses"][:, :2], axis=0)
    (stated, denied), added = _marks(network, dictionary.feats), [network.combinations]
    for number, tag in enumerate(dictionary.tags):
        rows, bundles = of_tag(network, column, tag), pairs[pairs[:, 0] == number, 1]
        has = _labels_of(network, rows)
        # A value that no word with this tag has is another convention's.
        wanted = stated[bundles] * has.any(axis=0)
        shared = (wanted @ has.T) * (denied[bundles] @ has.T == 0)
        for labels in wanted[shared.max(axis=1, initial=0) < wanted.sum(axis=1) - 1]:
            row = rows[(has @ labels).argmax()].copy()  # the nearest gives the other columns
            for place, (name, known) in enumerate(network.labels.items()):
                own = labels[network.first_logit(name) :][: len(known)]
                row[place] = own.argmax() if own.any() else row[place]
            added.append(row[None])
    return network._replace(combinations=np.unique(np.vstack(added), axis=0))


def logits_of(network: Network, rows: Ints) -> Ints:
    sizes = [len(labels) for labels in network.labels.values()]
    return np.where(rows < 0, -1, rows + np.cumsum(sizes) - sizes)


def _labels_of(network: Network, rows: Ints) -> NDArray[np.float32]:
    """For each combination and logit, 1 if it has that label."""
    has = np.zeros((len(rows), len(network.heads.biases) + 1), np.float32)
    np.put_along_axis(has, logits_of(network, rows), 1, axis=1)
    return has[:, :-1]


def _marks(network: Network, bundles: Sequence[str]) -> NDArray[np.float32]:
    """For each bundle and logit, whether it has that label, and whether it rules that one out."""
    places: dict[str, list[int]] = {}
    for number, bundle in enumerate(bundles):
        for label in feature_labels(bundle).values():
            places.setdefault(label, []).append(number)
    marks = np.zeros((2, len(bundles), len(network.heads.biases)), np.float32)
    for label, numbers in places.items():
        (name,) = feature_labels(label)
        for place, other in enumerate(network.labels.get(name, ())):
            logit = network.first_logit(name) + place
            marks[0, numbers, logit] = other == label
            marks[1, numbers, logit] = other != NO_TAG and _values(other).isdisjoint(_values(label))
    return marks


def _values(label: str) -> set[str]:
    return set(label.partition("=")[2].split(","))
