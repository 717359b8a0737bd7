# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Forward–backward over a whole text, for the counts that Baum–Welch expects of a bigram model.

Unlike `Paths`, it works on probabilities that are rescaled at each word, so a step costs a
multiplication and no exponential. `transitions` is by tag and next tag, with the edge of the
sentence last, and `emissions` is by word and tag. `forward` has a row for each word of a sentence.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, log
from libc.stdint cimport int64_t

import numpy as np

# A smaller forward probability counts as 0, since its backward one could overflow.
cdef double LEAST = 1e-280


def expect(
    const double[:, ::1] transitions, const double[:, ::1] emissions,
    const int64_t[::1] words, const int64_t[::1] lengths,
):
    """Each sentence's log-likelihood, and the expected counts of transitions and of emissions.

    `words` holds the sentences end to end, as rows of `emissions`. None of them is empty.
    An impossible sentence adds nothing to the counts.
    """
    cdef Py_ssize_t i, at = 0, size = emissions.shape[1], longest = np.max(lengths)
    if not (
        transitions.shape[0] == transitions.shape[1] == size + 1
        and np.min(lengths) > 0 and np.sum(lengths) == words.shape[0]
        and 0 <= np.min(words) <= np.max(words) < emissions.shape[0]
    ):
        raise ValueError("the text does not fit the tables")
    likelihoods = np.empty(lengths.shape[0])
    steps, emitted = np.zeros((size + 1, size + 1)), np.zeros((emissions.shape[0], size))
    cdef double[::1] likelihood = likelihoods, scales = np.empty(longest + 1)
    cdef double[::1] ahead = np.empty(2 * size)
    cdef double[:, ::1] step_view = steps, emitted_view = emitted
    cdef double[:, ::1] forward = np.empty((longest, size))
    for i in range(lengths.shape[0]):
        with nogil:
            likelihood[i] = _forward(
                &transitions[0, 0], &emissions[0, 0], size, &words[at], lengths[i],
                &forward[0, 0], &scales[0],
            )
            if likelihood[i] > -INFINITY:
                _backward(
                    &transitions[0, 0], &emissions[0, 0], size, &words[at], lengths[i],
                    &forward[0, 0], &scales[0], &ahead[0], &step_view[0, 0], &emitted_view[0, 0],
                )
        at += lengths[i]
        PyErr_CheckSignals()
    return likelihoods, steps * transitions, emitted


cdef double _forward(
    const double* transitions, const double* emissions, Py_ssize_t size, const int64_t* words,
    Py_ssize_t length, double* forward, double* scales,
) noexcept nogil:
    """Fill `forward` with rows that sum to 1, and `scales` with what each was divided by."""
    cdef Py_ssize_t i, before, tag
    cdef const double* after
    cdef double* row
    cdef double share, total, likelihood = 0
    for i in range(length):
        row, total = forward + i * size, 0
        for tag in range(size):
            row[tag] = 0 if i else transitions[size * (size + 1) + tag]
        for before in range(size if i else 0):
            share, after = row[before - size], transitions + before * (size + 1)
            if share:
                for tag in range(size):
                    row[tag] += share * after[tag]
        for tag in range(size):
            share = row[tag] * emissions[words[i] * size + tag]
            row[tag] = share if share >= LEAST else 0
            total += row[tag]
        if not total:
            return -INFINITY
        for tag in range(size):
            row[tag] /= total
        scales[i] = total
        likelihood += log(total)
    row, total = forward + (length - 1) * size, 0
    for tag in range(size):
        total += row[tag] * transitions[tag * (size + 1) + size]
    scales[length] = total
    return likelihood + log(total) if total >= LEAST else -INFINITY


cdef void _backward(
    const double* transitions, const double* emissions, Py_ssize_t size, const int64_t* words,
    Py_ssize_t length, const double* forward, const double* scales, double* ahead,
    double* steps, double* emitted,
) noexcept nogil:
    """Add to `emitted`, and to `steps`, whose cells still lack their transition as a factor.

    `ahead` holds each tag's emission times its backward probability at the next word, and then
    room for the same at this one.
    """
    cdef Py_ssize_t i, tag, following, cell
    cdef double* here = ahead + size
    cdef double share, backward
    for i in range(length - 1, -1, -1):
        for tag in range(size):
            share, cell, backward = forward[i * size + tag], tag * (size + 1), 0
            if share and i == length - 1:
                backward = transitions[cell + size] / scales[length]
                steps[cell + size] += share / scales[length]
            elif share:
                for following in range(size):
                    backward += transitions[cell + following] * ahead[following]
                for following in range(size):
                    steps[cell + following] += share * ahead[following]
            emitted[words[i] * size + tag] += share * backward
            here[tag] = emissions[words[i] * size + tag] * backward / scales[i]
        ahead, here = here, ahead
    for tag in range(size):
        steps[size * (size + 1) + tag] += ahead[tag]
