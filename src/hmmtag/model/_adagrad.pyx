# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Fits the guesser's weights."""

from libc.math cimport sqrtf
from libc.stdint cimport uint64_t

from hmmtag.model._keys cimport mix
from hmmtag.model._softmax cimport softmax

import numpy as np


def fit(examples, targets, int feature_count, int tag_count, tuning):
    """AdaGrad on the cross-entropy of a multinomial logistic regression.

    `examples` holds where each one's features start, their numbers and their values.
    """
    cdef const Py_ssize_t[::1] starts = examples[0], features = examples[1]
    cdef const float[::1] values = examples[2]
    cdef const Py_ssize_t[::1] target_starts = targets.starts, target_tags = targets.tags
    cdef const double[::1] target_counts = targets.counts, target_totals = targets.totals
    cdef float rate = tuning.learning_rate, l2 = tuning.l2, dropout = tuning.dropout
    weights = np.zeros((feature_count, tag_count), np.float32)
    cdef float[:, ::1] weight = weights
    cdef float[:, ::1] squares = np.full_like(weights, tuning.initial_square)
    cdef float[::1] error = np.empty(tag_count, np.float32)
    cdef Py_ssize_t count = starts.shape[0] - 1, kept_count, step, example, i, j
    cdef Py_ssize_t[::1] order = np.arange(count)
    cdef Py_ssize_t[::1] kept = np.empty(np.diff(starts).max(), np.intp)
    cdef int epoch, epochs = tuning.epochs
    cdef float boost = 1 / (1 - dropout)
    cdef uint64_t random = 1, drop_below = <uint64_t> (dropout * 65536)
    with nogil:
        for epoch in range(epochs):
            for step in range(count):
                # Shuffle as we go, with a generator of our own that no upgrade can change.
                random = mix(random, step)
                j = step + random % <uint64_t> (count - step)
                order[step], order[j] = order[j], order[step]
                example, kept_count = order[step], 0
                error[:] = 0
                for i in range(starts[example], starts[example + 1]):
                    random = mix(random, i)
                    if features[i] >= 0 and random >> 48 >= drop_below:
                        kept[kept_count] = i
                        kept_count += 1
                        _add(&error[0], &weight[features[i], 0], values[i] * boost, tag_count)
                softmax(&error[0], tag_count)
                for i in range(target_starts[example], target_starts[example + 1]):
                    error[target_tags[i]] -= target_counts[i] / target_totals[example]
                for j in range(kept_count):
                    i = kept[j]
                    _descend(
                        &weight[features[i], 0], &squares[features[i], 0], &error[0],
                        values[i] * boost, rate, l2, tag_count,
                    )
    return weights


cdef inline void _add(float* sums, const float* weights, float value, int count) noexcept nogil:
    cdef int t
    for t in range(count):
        sums[t] += value * weights[t]


cdef inline void _descend(
    float* weights, float* squares, const float* error, float value, float rate, float l2, int count
) noexcept nogil:
    cdef float gradient
    cdef int t
    for t in range(count):
        gradient = error[t] * value + l2 * weights[t]
        squares[t] += gradient * gradient
        weights[t] -= rate * gradient / sqrtf(squares[t])
