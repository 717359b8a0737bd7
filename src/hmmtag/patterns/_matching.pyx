# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False
"""Runs an automaton over the words, in time that is linear whatever the pattern is.

A pass from each sentence's end finds the states in which each word can still be part of a match. A
pass from its start then follows only those, so it stops at the very end of the longest match, and
never has to go back. A set of states is a row of 64-bit numbers.
"""

from libc.stdint cimport int32_t, uint64_t

from hmmtag.tokens.columns cimport Tokens

import numpy as np

cdef enum:
    WIDEST = 8

# De Bruijn's way to the place of a lone bit, which every compiler can build.
cdef uint64_t SPREAD = 0x03F79D71B4CB0A89ULL
cdef unsigned char[64] places
for place in range(64):
    places[(SPREAD << <int> place) >> 58] = place


cdef inline void add_neighbours(
    const uint64_t* states, const uint64_t* neighbours, Py_ssize_t width, uint64_t* found
) noexcept nogil:
    cdef Py_ssize_t part, i
    cdef uint64_t rest
    cdef const uint64_t* row
    for part in range(width):
        rest = states[part]
        while rest:
            row = neighbours + (64 * part + places[((rest & (~rest + 1)) * SPREAD) >> 58]) * width
            for i in range(width):
                found[i] |= row[i]
            rest &= rest - 1


cdef inline bint keep_common(
    uint64_t* states, const uint64_t* others, Py_ssize_t width
) noexcept nogil:
    cdef Py_ssize_t i
    cdef uint64_t left = 0
    for i in range(width):
        states[i] &= others[i]
        left |= states[i]
    return left != 0


def find_matches(
    Tokens tokens not None, const int32_t[::1] kinds, const uint64_t[:, ::1] fits,
    const uint64_t[:, ::1] ends, const uint64_t[:, ::1] followers, const uint64_t[:, ::1] leaders,
):
    """A row for each match: its sentence, its first word, and one past its last.

    `fits` has the states whose condition each kind of word meets. `ends` has the states that a
    match may start in, and those that it may end in.
    """
    cdef Py_ssize_t sentence, first, end, word, start, i, longest = 0, count = 0
    cdef Py_ssize_t width = ends.shape[1]
    tokens.check()
    if not (0 < width <= WIDEST and ends.shape[0] == 2 and len(kinds) == len(tokens.words)):
        raise ValueError("the automaton does not fit the words")
    if {fits.shape[1], followers.shape[1], leaders.shape[1]} != {width} or not (
        len(followers) == len(leaders) == 64 * width
    ):
        raise ValueError("the automaton's tables differ in size")
    for word in range(len(kinds)):
        if not 0 <= kinds[word] < fits.shape[0]:
            raise IndexError("no such kind of word")
    for sentence in range(tokens.sentence_count):
        longest = max(longest, tokens.bounds[sentence + 1] - tokens.bounds[sentence])
    matches = np.empty((len(kinds), 3), np.intp)
    cdef Py_ssize_t[:, ::1] match = matches
    cdef uint64_t[:, ::1] live = np.empty((longest + 1, width), np.uint64)
    cdef uint64_t[WIDEST] now, following
    with nogil:
        for sentence in range(tokens.sentence_count):
            first, end = tokens.bounds[sentence], tokens.bounds[sentence + 1]
            for i in range(width):
                live[end - first, i] = 0
            for word in range(end - first - 1, -1, -1):
                if width == 1:  # the same, sooner: most words fit no state, or only a last one
                    live[word, 0] = fits[kinds[first + word], 0] & ends[1, 0]
                    if not (live[word + 1, 0] and fits[kinds[first + word], 0]):
                        continue
                for i in range(width):
                    live[word, i] = ends[1, i]
                add_neighbours(&live[word + 1, 0], &leaders[0, 0], width, &live[word, 0])
                keep_common(&live[word, 0], &fits[kinds[first + word], 0], width)
            word = 0
            while word < end - first:
                if width == 1 and not ends[0, 0] & live[word, 0]:
                    word += 1
                    continue
                start = word
                for i in range(width):
                    now[i] = ends[0, i]
                while keep_common(now, &live[word, 0], width):
                    for i in range(width):
                        following[i] = 0
                    add_neighbours(now, &followers[0, 0], width, following)
                    for i in range(width):
                        now[i] = following[i]
                    word += 1
                if word == start:
                    word += 1
                else:
                    match[count, 0] = sentence
                    match[count, 1], match[count, 2] = first + start, first + word
                    count += 1
    return matches[:count]


def cut_points(Tokens tokens not None, const Py_ssize_t[:, ::1] matches, Py_ssize_t window):
    """For each match, the offsets at which its left context, itself and its right context lie."""
    cdef Py_ssize_t row, sentence, first, end
    cuts = np.zeros((matches.shape[0], 4), np.intp)
    cdef Py_ssize_t[:, ::1] cut = cuts
    tokens.check()
    if matches.shape[1] != 3 or not 0 <= window <= len(tokens.words):
        raise ValueError("expected matches, and a number of words")
    for row in range(matches.shape[0] if tokens.has_spans else 0):
        sentence, first, end = matches[row, 0], matches[row, 1], matches[row, 2]
        if not (0 <= sentence < tokens.sentence_count and 0 <= first < end <= len(tokens.words)):
            raise IndexError("no such words")
        cut[row, 0] = tokens.places[min(max(first - window, tokens.bounds[sentence]), first)].start
        cut[row, 1], cut[row, 2] = tokens.places[first].start, tokens.places[end - 1].end
        end = max(min(end + window, tokens.bounds[sentence + 1]), end)
        cut[row, 3] = tokens.places[end - 1].end
    return cuts
