# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The words, letters and runs of four letters in a text, as rows of a table that has no keys.

Words have the table's first rows. Runs, which may start or end with a word's edge, have the next,
and single letters the last.
"""

from cpython.unicode cimport Py_UNICODE_ISALPHA, Py_UNICODE_ISSPACE, Py_UNICODE_TOLOWER
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

import numpy as np

cdef enum:
    WORD_BITS = 19
    RUN_BITS = 18
    LETTER_BITS = 16
    FIRST_RUN = 1 << WORD_BITS
    FIRST_LETTER = FIRST_RUN + (1 << RUN_BITS)
    ROWS = FIRST_LETTER + (1 << LETTER_BITS)
    LONGEST_TEXT = 4000
    LANES = 16

ROW_RANGES = (0, FIRST_RUN), (FIRST_RUN, FIRST_LETTER), (FIRST_LETTER, ROWS)
SAMPLE_LENGTH = LONGEST_TEXT
COLUMNS_AT_ONCE = LANES

cdef uint64_t MIXER = 0x9E3779B97F4A7C15ULL


cdef Py_ssize_t find_rows(str text, uint32_t* rows) except -1:
    """There are at most four rows for each character. Web addresses give none."""
    cdef Py_ssize_t count = 0, at, length = min(len(text), LONGEST_TEXT)
    cdef uint64_t word = 0, run = 0, letter
    cdef Py_UCS4 character
    cdef bint is_address = False
    for at in range(length + 1):
        character = text[at] if at < length else 32
        if is_address:
            is_address = not Py_UNICODE_ISSPACE(character)
            continue
        if character < 128:
            letter = <uint64_t>character | 32
            letter = letter if 97 <= letter <= 122 else 0
            is_address = character == 58 and at + 1 < length and text[at + 1] == 47  # ":/"
        elif character == 0xAD or 0x300 <= character < 0x370:  # soft hyphens and loose accents
            continue
        else:
            letter = <uint64_t>Py_UNICODE_TOLOWER(character) if Py_UNICODE_ISALPHA(character) else 0
        if not (letter or word):
            continue
        run = (run if word else 1) << 16 | (letter & 0xFFFF)
        if run >> 48:
            rows[count] = FIRST_RUN + <uint32_t>(run * MIXER >> 64 - RUN_BITS)
            count += 1
        if letter:
            rows[count] = FIRST_LETTER + (letter & 0xFFFF)
            word = (word + letter) * MIXER
            word ^= word >> 29
        else:
            rows[count] = <uint32_t>(word * MIXER >> 64 - WORD_BITS)
            word = 0
        count += 1
    return count


def count_rows(list words, const double[::1] counts):
    """A word counts as often as it was seen. What it is spelled with counts once."""
    cdef uint32_t rows[4 * LONGEST_TEXT]
    cdef Py_ssize_t number, at
    if len(words) != len(counts):
        raise ValueError("each word needs a count")
    result = np.zeros(ROWS, np.float32)
    cdef float[::1] totals = result
    for number in range(len(words)):
        for at in range(find_rows(<str?>words[number], rows)):
            totals[rows[at]] += <float>counts[number] if rows[at] < FIRST_RUN else 1
    return result


def sum_rows(list texts, const uint8_t[:, ::1] table):
    """For each text, the sums of its rows, and the numbers of its words and of its letters."""
    cdef uint32_t rows[4 * LONGEST_TEXT]
    cdef int32_t total[LANES]
    cdef Py_ssize_t number, at, count, first, lane, width = table.shape[1]
    cdef const uint8_t* row
    if table.shape[0] != ROWS or width % LANES:
        raise ValueError("the table has the wrong shape")
    results = np.empty((len(texts), width), np.int32), np.zeros((len(texts), 2), np.int32)
    cdef int32_t[:, ::1] sums = results[0], sizes = results[1]
    for number in range(sums.shape[0]):
        count = find_rows(<str?>texts[number], rows)
        for at in range(count):
            sizes[number, 0] += rows[at] < FIRST_RUN
            sizes[number, 1] += rows[at] >= FIRST_LETTER
        for first in range(0, width, 16):
            for lane in range(LANES):
                total[lane] = 0
            for at in range(count):
                row = &table[rows[at], first]
                for lane in range(LANES):
                    total[lane] += row[lane]
            for lane in range(LANES):
                sums[number, first + lane] = total[lane]
    return results


def rows_of(str text):
    cdef uint32_t rows[4 * LONGEST_TEXT]
    return np.array([rows[at] for at in range(find_rows(text, rows))], np.intp)
