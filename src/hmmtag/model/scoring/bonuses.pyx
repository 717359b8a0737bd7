# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Sparse rows of context scores: for a key and a tag, one to the left and one to the right.

A score is a constant of its row plus a bonus, and a bonus is a byte that counts sixteenths. See
`bonuses.pxd` for how rows are laid out, and `model/context.py` for where the numbers come from.
"""

cimport cython
from libc.stdint cimport INT32_MAX, int32_t

import numpy as np


@cython.final
cdef class Bonuses:
    def __init__(self, keys, left, right, int tag_count):
        """Each side has `rows`, `tags` and `bonuses` for what was seen, and `constants` by key."""
        cdef Py_ssize_t i, row, at = 0, row_count = len(keys), left_count = len(left.rows)
        cdef const Py_ssize_t[::1] rows = np.concatenate([left.rows, right.rows])
        cdef const Py_ssize_t[::1] tags = np.concatenate([left.tags, right.tags])
        cdef const uint8_t[::1] bonuses = _steps(np.concatenate([left.bonuses, right.bonuses]))
        cdef const uint8_t[::1] left_constants = _steps(-left.constants)
        cdef const uint8_t[::1] right_constants = _steps(-right.constants)
        cdef int32_t[::1] masks = _masks(rows, tags, row_count, tag_count)
        cdef int32_t[::1] starts = np.empty(row_count, np.int32)
        cdef Bonus* entry
        for row in range(row_count):
            starts[row] = at + 1
            at += masks[row] + 2
        if at > INT32_MAX:
            raise MemoryError
        cdef int32_t[::1] memory = np.zeros(at + 2, np.int32)
        self.memory, self.entries = memory, <Bonus*> &memory[2]
        self.rows = KeyIndex(keys, starts, masks)
        for row in range(row_count):
            self.entries[starts[row] - 1] = Bonus(0, left_constants[row], right_constants[row])
        for i in range(rows.shape[0]):
            entry = self.entries + starts[rows[i]] + (tags[i] & masks[rows[i]])
            entry.tag = tags[i]
            if i < left_count:
                entry.left = bonuses[i]
            else:
                entry.right = bonuses[i]


@cython.final
cdef class DenseBonuses:
    def __init__(self, keys, left, right, int tag_count):
        table = np.zeros((len(keys) + 1, tag_count + 1, 2), np.uint8)
        for side, expert in enumerate((left, right)):
            table[1:, 0, side] = _steps(-expert.constants)
            table[expert.rows + 1, expert.tags + 1, side] = _steps(expert.bonuses)
        cdef const uint8_t[::1] memory = table.ravel()
        self.memory, self.row_size = memory, table[0].size
        self.rows, self.table = KeyIndex(keys), &memory[0] + self.row_size


cdef _steps(scores):
    return np.minimum(scores * STEPS + 0.5, 255).astype(np.uint8)


cdef _masks(
    const Py_ssize_t[::1] rows, const Py_ssize_t[::1] tags, Py_ssize_t row_count, int tag_count
):
    """For each row, the fewest low bits that tell its tags apart."""
    masks = np.zeros(row_count, np.int32)
    cdef int32_t[::1] mask = masks
    cdef int32_t[::1] last = np.full(row_count, -1, np.int32)
    cdef int32_t[::1] before = np.empty(rows.shape[0], np.int32)
    cdef Py_ssize_t[::1] owner = np.full(2 * tag_count + 2, -1, np.intp)
    cdef Py_ssize_t i, row, place, other
    for i in range(rows.shape[0]):
        before[i], last[rows[i]] = last[rows[i]], i
    for row in range(row_count):
        i = last[row]
        while i >= 0:
            place = tags[i] & mask[row]
            other = owner[place]
            if (
                other >= 0 and rows[other] == row and tags[other] != tags[i]
                and tags[other] & mask[row] == place
            ):
                mask[row], i = 2 * mask[row] + 1, last[row]
            else:
                owner[place], i = i, before[i]
    return masks
