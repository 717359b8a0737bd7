"""The integers of a taught network, and what their units are."""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hmmtag.model.arrays import Ints, Keys
from hmmtag.tokens.corpus import NO_TAG
from hmmtag.tokens.keys import pair_keys
from hmmtag.tokens.words import word_keys

Bytes: TypeAlias = NDArray[np.int8]

# How many steps make 1. Model files hold numbers in these units, so they never change.
HIDDEN_STEPS = 16  # of a hidden unit, and of a gate before its sigmoid
VALUE_STEPS = 32  # of what a scan takes in
LOGIT_STEPS = 32
VECTOR_STEPS = 3  # of a word's vector, which has 16 levels and a root mean square of 1
LARGEST_WEIGHT = 63
LARGEST_INPUT = 127
LARGEST_CORRECTION = 200 * LOGIT_STEPS
CASE_COUNT = 16
# Each feature has a column, such as "feats:Case". Older networks have whole bundles, in "feats".
FEATURE_PREFIX = "feats:"


class Layer(NamedTuple):
    """round(saturate((biases + weights @ inputs) >> shift) * multipliers / 2¹⁵), in 16 bits."""

    weights: Bytes  # by output and input
    biases: NDArray[np.int32]
    multipliers: NDArray[np.int16]
    shift: int

    def outputs(self, numbers: Ints) -> "Layer":
        """A layer with just these outputs. For -1 it has one that is always the least possible."""
        return Layer(
            np.where(numbers[:, None] < 0, np.int8(0), self.weights[numbers]),
            np.where(numbers < 0, np.int32(-(2**31)), self.biases[numbers]),
            np.where(numbers < 0, np.int16(2**15 - 1), self.multipliers[numbers]),
            self.shift,
        )


class Network(NamedTuple):
    """A word's *profile* is all that depends on the word alone.

    It has the gates of the two scans, then their values, then what the word adds to the first
    hidden layer at its own place, as a left neighbour and as a right neighbour.
    """

    word_keys: Keys  # of the listed words, the commonest first
    word_vectors: NDArray[np.uint8]  # two levels a byte: the first half low, the second high
    feature_keys: Keys  # of the spelling features, which make the vector of any other word
    feature_vectors: Bytes
    profile: Layer  # from a word's vector
    case_profiles: Bytes  # added to a profile, all but its gates, for each use of capitals
    edge_profile: Bytes  # of what lies beyond the sentence
    states: Layer  # from the two scans, to the first hidden layer
    second: Layer  # from the first hidden layer
    glance: Layer  # logits from the first few hidden units without the scans, and the vector
    heads: Layer  # logits from the second hidden layer and the vector
    labels: dict[str, list[str]]  # of each column, in the order of the logits
    combinations: Ints  # the labels that one word may have, a column for each column
    reads_dictionary: bool = False  # whether some of the features are a word's listed analyses

    @property
    def layers(self) -> list[str]:
        """The columns, with all the features as one."""
        return list(dict.fromkeys(name.partition(":")[0] for name in self.labels))

    def first_logit(self, column: str) -> int:
        earlier = list(self.labels)[: list(self.labels).index(column)]
        return sum(len(self.labels[name]) for name in earlier)


class Blend(NamedTuple):
    """How a model uses its network. Teaching chooses the numbers on held-out data."""

    column: str  # the head that gives the tags
    counts_weight: float  # of the counted model's scores, beside the network's 1
    sharpness: float  # scores are scaled by this before they become probabilities
    margin: float  # by which a glance must favour one tag, for the rest of the work to be spared
    reach: float  # how far behind the best tag a candidate may be
    with_words: bool  # whether the counted emissions and context count too, or transitions alone


class Corrections(NamedTuple):
    """What updates have added to the logits. The rows are sorted by key and tag.

    A tag below 0 counts from the end of `labels`, and is one of another layer. The network may
    have no logit for that, so its correction is the largest, and always wins.
    """

    keys: Keys  # of a word: alone, with a neighbour, or for a label with its tag and the layer
    tags: Ints
    steps: Ints
    labels: tuple[str, ...] = ()

    def with_labels(self, chosen: Mapping[tuple[str, str, str], str]) -> "Corrections":
        """Each is for a layer, a word in any case and a tag, and replaces any earlier one."""
        layers, words, tags = (list(cells) for cells in zip(*chosen, strict=True))
        keys = pair_keys(pair_keys(word_keys(words)[1], word_keys(tags)[0]), word_keys(layers)[0])
        labels = (*sorted(set(chosen.values()) - set(self.labels)), *self.labels)
        numbers = {label: place - len(labels) for place, label in enumerate(labels)}
        keys, firsts = np.unique(keys, return_index=True)
        own = np.array([numbers[label] for label in chosen.values()])[firsts]
        added = keys, own, np.full(len(keys), LARGEST_CORRECTION)
        is_kept = ~np.isin(self.keys, keys)
        rows = [np.append(old[is_kept], new) for old, new in zip(self[:3], added, strict=True)]
        order = np.lexsort((rows[1], rows[0]))
        return Corrections(rows[0][order], rows[1][order], rows[2][order], labels)

    @classmethod
    def none(cls) -> "Corrections":
        return cls(np.empty(0, np.uint64), np.empty(0, np.int64), np.empty(0, np.int64))


class Taught(NamedTuple):
    """All that a taught model has beside its counts."""

    network: Network
    blend: Blend
    corrections: Corrections


def feature_labels(feats: str) -> dict[str, str]:
    """Each of these features, such as "Case=Nom", under the name of its column."""
    items = (item for item in feats.split("|") if item not in ("", NO_TAG))
    return {FEATURE_PREFIX + item.partition("=")[0]: item for item in items}


def padded(numbers: Ints) -> Ints:
    """Fill up with -1, since the kernels work on eight outputs at a time."""
    return np.append(numbers, np.full(-len(numbers) % 8, -1))
