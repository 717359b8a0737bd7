"""Turning the fitted network into the integers that a model file holds."""

from typing import Any

import numpy as np
import torch

from hmmtag.model.arrays import Floats, Ints
from hmmtag.model.network.weights import (
    HIDDEN_STEPS,
    LARGEST_INPUT,
    LARGEST_WEIGHT,
    LOGIT_STEPS,
    VALUE_STEPS,
    VECTOR_STEPS,
    Bytes,
    Layer,
    Network,
)
from hmmtag.teaching._student import GLANCED, HIDDEN, SCAN, SECOND, VECTOR, Student

# An integer input q stands for (q - zero) * step. These are (step, zero).
_VECTOR = (1 / (4 * VECTOR_STEPS), 4 * 7.5)
_STATE = (2 / VALUE_STEPS, 63.5)
_HIDDEN = (1 / HIDDEN_STEPS, 0.0)


def rounded(
    student: Student, labels: dict[str, list[str]], combinations: Ints, reads_dictionary: bool
) -> Network:
    words = student.words
    with torch.no_grad():
        vectors = student.vectors(np.arange(len(words.keys)), words.features[:0], None)
    levels = np.rint(vectors.numpy() * VECTOR_STEPS + 7.5).astype(np.uint8)
    # Only the direction of a sum of features counts, so their scale is free.
    features = _array(student.features.weight)
    features *= LARGEST_INPUT / np.quantile(np.abs(features), 0.9999)
    steps = np.repeat([HIDDEN_STEPS, VALUE_STEPS, HIDDEN_STEPS], [2 * SCAN, 2 * SCAN, 3 * HIDDEN])
    edge = np.concatenate([np.zeros(4 * SCAN + HIDDEN), _array(student.edge).ravel()])
    cases = np.pad(_array(student.cases), ((1, 0), (0, 0)))
    return Network(
        words.keys,
        levels[:, : VECTOR // 2] | levels[:, VECTOR // 2 :] << 4,
        words.feature_keys,
        _bytes(features),
        _layer(student.profile, [_VECTOR] * VECTOR, steps),
        _bytes(cases * steps[2 * SCAN :]),
        _bytes(edge * steps),
        _layer(student.states, [_STATE] * 2 * SCAN, HIDDEN_STEPS),
        _layer(student.second, [_HIDDEN] * HIDDEN, HIDDEN_STEPS),
        _layer(student.glance, [_HIDDEN] * GLANCED + [_VECTOR] * VECTOR, LOGIT_STEPS),
        _layer(student.heads, [_HIDDEN] * SECOND + [_VECTOR] * VECTOR, LOGIT_STEPS),
        labels,
        combinations,
        reads_dictionary,
    )


def _array(tensor: torch.Tensor) -> Floats:
    return tensor.detach().numpy().astype(np.float64)


def _bytes(values: Floats) -> Bytes:
    return np.rint(values).clip(-LARGEST_INPUT, LARGEST_INPUT).astype(np.int8)


def _layer(linear: torch.nn.Linear, inputs: list[tuple[float, float]], output_steps: Any) -> Layer:
    steps, zeros = np.array(inputs).T
    weights = _array(linear.weight) * steps * np.reshape(output_steps, (-1, 1))
    biases = 0 if linear.bias is None else _array(linear.bias) * output_steps
    # What one step of each output's weights is worth. The floor keeps its sums from saturating.
    units = np.abs(weights).max(axis=1) / LARGEST_WEIGHT
    units = units.clip(max(units.max() / 8, 2**-16), 0.99)
    shift = max(int(np.floor(np.log2(0.99 / units.max()))), 0)
    multipliers = np.rint(units * 2.0 ** (shift + 15))
    units = multipliers / 2.0 ** (shift + 15)
    integers = np.rint(weights / units[:, None]).clip(-LARGEST_WEIGHT, LARGEST_WEIGHT)
    biases = np.rint(biases / units - integers @ zeros) + (1 << shift >> 1)
    return Layer(
        integers.astype(np.int8), biases.astype(np.int32), multipliers.astype(np.int16), shift
    )
