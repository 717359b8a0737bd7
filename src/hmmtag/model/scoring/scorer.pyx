# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The line between scoring and search.

A `Scorer` turns a sentence into `Candidates`: a column of cells for each word. A cell is one tag,
with its emission score and with what it adds for each tag that may stand beside it.
"""

from libc.stdint cimport INT32_MAX

from hmmtag.tokens.buffers cimport release, reserve

import numpy as np

IMPOSSIBLE_SCORE = float(IMPOSSIBLE)


cdef class Candidates:
    """One sentence's columns, and a scorer's scratch space. It belongs to one thread."""

    def __dealloc__(self):
        release(self.buffers, CANDIDATE_BUFFERS)


cdef class Scorer:
    """A source of scores. It never changes, so threads can share it."""

    def __init__(self, int tag_count):
        cdef const uint8_t[::1] zeros = np.zeros(2 * (tag_count + 1), np.uint8)
        self.tag_count, self.unit = tag_count, 1
        self.memory, self.no_bonuses = [zeros], &zeros[0]

    cdef Candidates new_candidates(self):
        return Candidates()

    cdef int score(self, Sentences* sentences, Py_ssize_t index, Candidates out) except -1 nogil:
        """Fill `out` for one sentence. Calls come in order from 0, so a scorer may work ahead."""
        with gil:
            raise NotImplementedError

    cdef int open_columns(
        self, Candidates out, Py_ssize_t length, Py_ssize_t cells
    ) except -1 nogil:
        """Make room for the words' cells, which start at `out.cells[1]`."""
        if cells > INT32_MAX - 2:
            with gil:
                raise MemoryError
        out.length = length
        out.cells = <Cell*> reserve(&out.buffers[CELLS], (cells + 2) * sizeof(Cell))
        out.starts = <Py_ssize_t*> reserve(
            &out.buffers[CELL_STARTS], (length + 3) * sizeof(Py_ssize_t)
        )
        return 0

    cdef void close_columns(self, Candidates out, Py_ssize_t end) noexcept nogil:
        """Add the edges of the sentence around the words' cells, which stop at `end`."""
        out.starts[0], out.starts[out.length + 1], out.starts[out.length + 2] = 0, end, end + 1
        out.cells[0] = out.cells[end] = bare_cell(self, self.tag_count, 0)
