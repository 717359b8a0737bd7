# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Fits the weights of a logistic regression: the guesser's, or a homograph's.

`weights` has a row for each feature and a column for each tag. `squares` has the same shape, and
holds the sum of the squared gradients by which AdaGrad slows each weight down.
"""

from libc.math cimport sqrtf
from libc.stdint cimport uint64_t

from hmmtag.tokens.keys cimport mix
from hmmtag.tokens.prefetching cimport prefetch

import numpy as np


def fit(
    const Py_ssize_t[::1] starts, const Py_ssize_t[::1] features, targets,
    Py_ssize_t feature_count, int tag_count, tuning,
):
    """AdaGrad on the cross-entropy of a multinomial logistic regression.

    Example i has `features[starts[i]:starts[i + 1]]`, of which -1 is none.
    """
    cdef const Py_ssize_t[::1] target_starts = targets.starts, target_tags = targets.tags
    cdef const double[::1] target_counts = targets.counts, target_totals = targets.totals
    cdef float rate = tuning.learning_rate, l2 = tuning.l2
    weights = np.zeros((feature_count, tag_count), np.float32)
    cdef float[:, ::1] weight = weights
    cdef float[:, ::1] squares = np.full_like(weights, tuning.initial_square)
    cdef float[::1] error = np.empty(tag_count, np.float32)
    cdef Py_ssize_t count = starts.shape[0] - 1, step, example, i, j
    cdef Py_ssize_t[::1] order = np.arange(count)
    cdef int epoch, epochs = tuning.epochs
    cdef uint64_t random = 1
    with nogil:
        for epoch in range(epochs):
            for step in range(count):
                # Shuffle as we go, with a generator of our own that no upgrade can change.
                random = mix(random, step)
                j = step + random % <uint64_t> (count - step)
                order[step], order[j] = order[j], order[step]
                example = order[step]
                error[:] = 0
                for i in range(starts[example], starts[example + 1]):
                    if features[i] >= 0:
                        _add(&error[0], &weight[features[i], 0], tag_count)
                        prefetch(&squares[features[i], 0])
                _softmax(&error[0], tag_count)
                for i in range(target_starts[example], target_starts[example + 1]):
                    error[target_tags[i]] -= target_counts[i] / target_totals[example]
                for i in range(starts[example], starts[example + 1]):
                    if features[i] >= 0:
                        _descend(
                            &weight[features[i], 0], &squares[features[i], 0], &error[0],
                            rate, l2, tag_count,
                        )
    return weights


cdef inline void _softmax(float* scores, int count) noexcept nogil:
    """Turn scores into probabilities, in place.

    (1 + x/1024)¹⁰²⁴ stands in for eˣ: it vectorises, and gives the same bits on every machine.
    """
    cdef float x, best = scores[0], total = 0
    cdef int t
    for t in range(count):
        best = max(best, scores[t])
    for t in range(count):
        scores[t] = max(scores[t] - best, <float> -40)
    for t in range(count):
        x = 1 + scores[t] * <float> (1.0 / 1024)
        x *= x; x *= x; x *= x; x *= x; x *= x
        x *= x; x *= x; x *= x; x *= x; x *= x
        scores[t] = x
    for t in range(count):
        total += scores[t]
    total = 1 / total
    for t in range(count):
        scores[t] *= total


cdef inline void _add(float* sums, const float* weights, int count) noexcept nogil:
    cdef int t
    for t in range(count):
        sums[t] += weights[t]


cdef inline void _descend(
    float* weights, float* squares, const float* error, float rate, float l2, int count
) noexcept nogil:
    cdef float gradient
    cdef int t
    for t in range(count):
        gradient = error[t] + l2 * weights[t]
        squares[t] += gradient * gradient
        weights[t] -= rate * gradient / sqrtf(squares[t])
