"""The taught network's arithmetic, written out plainly in NumPy, and random networks to try."""

import math

import numpy as np

from hmmtag.model.network.inputs import HashedWords
from hmmtag.model.network.weights import Blend, Corrections, Layer, Network, Taught
from hmmtag.tagger import Tagger, engine_of
from hmmtag.tokens.keys import KeyIndex
from hmmtag.tokens.words import word_keys

LISTED = ["a", "b", "B", "the", "dog", "café", "."]
UNLISTED = ["", "c", "ab", "Dog", "DOG", "iPhone", "x-ray", "42", "naïvely", "日本語", "The"]


def scaled(a, b):
    return (a * b + 2**14) >> 15


def apply(layer, inputs):
    sums = (layer.biases + layer.weights.astype(np.int64) @ inputs) >> layer.shift
    return scaled(sums.clip(-(2**15), 2**15 - 1), layer.multipliers)


def vector(network, row, keys):
    if row >= 0:
        levels = network.word_vectors[row].astype(np.int64)
        return 4 * np.concatenate([levels % 16, levels // 16])
    total = network.feature_vectors[np.isin(network.feature_keys, keys[keys != 0])].sum(axis=0)
    scale = math.isqrt(9 * len(total) * 2**32 // (1 + int(total @ total)))
    return 4 * (((total * scale) >> 16) + 8).clip(0, 15)


def logits(network, words, dictionary=None):
    """The glance's logits and the heads', for each word of one sentence."""
    hidden, scans = network.states.weights.shape
    hashed = HashedWords([words])
    rows = hashed.rows(KeyIndex(network.word_keys))
    vectors = [
        vector(network, *pair) for pair in zip(rows, hashed.feature_keys(dictionary), strict=True)
    ]
    profiles = np.array([apply(network.profile, v) for v in vectors]).clip(-127, 127)
    gates = np.rint(256 / (1 + np.exp(profiles[:, :scans] / 16))).clip(max=255).astype(np.int64)
    cases = hashed.cases()
    rest = (profiles[:, scans:] + network.case_profiles[cases] * (cases > 0)[:, None]).clip(
        -127, 127
    )
    values, own, left, right = np.split(rest, scans + hidden * np.arange(3), axis=1)
    edge_left, edge_right = np.split(network.edge_profile[-2 * hidden :], 2)
    window = own + np.vstack([edge_left, left[:-1]]) + np.vstack([right[1:], edge_right])

    states = np.zeros((len(words), scans), np.int64)
    for half, order in zip(np.split(np.arange(scans), 2), (1, -1), strict=True):
        state = np.zeros(len(half), np.int64)
        for i in range(len(words))[::order]:
            states[i, half] = (state >> 8) + 64
            state += scaled(128 * values[i, half] - state, 128 * gates[i, half])

    glanced = network.glance.weights.shape[1] - len(vectors[0])
    glances, heads = [], []
    for i, own_vector in enumerate(vectors):
        glances.append(
            apply(network.glance, np.append(window[i, :glanced].clip(0, 127), own_vector))
        )
        first = (window[i] + apply(network.states, states[i])).clip(0, 127)
        second = apply(network.second, first).clip(0, 127)
        heads.append(apply(network.heads, np.append(second, own_vector)))
    return np.array([glances, heads])


def random_network(seed, labels, extreme=False, dictionary=None):
    """An extreme one has only the largest weights, so that every sum saturates somewhere."""
    random = np.random.default_rng(seed)
    vector_size, scan, hidden, second = 32 * random.integers(1, 4, 4)

    def numbers(largest, *shape):
        if extreme:
            return (
                largest
                * random.choice([-1, 1], shape[:1] + (1,) * (len(shape) - 1))
                * np.ones(shape, int)
            )
        return random.integers(-largest, largest + 1, shape)

    def layer(outputs, inputs):
        weights = numbers(63, outputs, inputs)
        biases = -30 * weights.sum(axis=1) + random.integers(-3000, 3000, outputs)
        multipliers = random.integers(0, 2**15, outputs)
        shift = int(random.integers(0, 3) if extreme else random.integers(5, 8))
        return Layer(
            weights.astype(np.int8), biases.astype(np.int32), multipliers.astype(np.int16), shift
        )

    features = np.unique(HashedWords([UNLISTED[1:]]).feature_keys(dictionary))[1::2].copy()
    size, outputs = 4 * scan + 3 * hidden, sum(map(len, labels.values()))
    combinations = [random.integers(0, len(names), 12) for names in labels.values()]
    return Network(
        word_keys(LISTED)[0].copy(),
        random.integers(0, 256, (len(LISTED), vector_size // 2)).astype(np.uint8),
        features,
        numbers(127, len(features), vector_size).astype(np.int8),
        layer(size, vector_size),
        numbers(127, 16, size - 2 * scan).astype(np.int8),
        numbers(127, size).astype(np.int8),
        layer(hidden, 2 * scan),
        layer(second, hidden),
        layer(outputs, 32 + vector_size),
        layer(outputs, second + vector_size),
        labels,
        np.unique(np.column_stack(combinations), axis=0),
    )


def with_random_network(counted, seed, with_words=True, weight=0.3, other_labels=None):
    network = random_network(seed, {"tags": list(counted.tags), **(other_labels or {})})
    blend = Blend("tags", weight, 0.8, 3.0, 6.0, with_words)
    return Tagger(engine_of(counted).model.with_network(Taught(network, blend, Corrections.none())))
