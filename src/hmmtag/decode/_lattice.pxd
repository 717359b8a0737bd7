cimport cython
from libc.stdint cimport int32_t

from hmmtag.model._scorer cimport Allowed, Cell, Scorer, Scratch, edge_score
from hmmtag.model._words cimport Word


cdef struct Buffer:
    void* items
    size_t size


# The best path that ends in one cell, after one previous tag.
cdef struct State:
    double score
    Py_ssize_t back  # the state before it
    int32_t cell
    int32_t previous_tag


@cython.final
cdef class Transitions:
    cdef int size  # the number of tags, and one more for the edges of a sentence
    cdef bint trigram, end_state
    cdef const double* cube
    cdef const double[:, ::1] after_unseen, after_seen
    cdef const int32_t[:, ::1] histories
    cdef const Py_ssize_t[::1] starts, tags
    cdef const double[::1] scores, backoffs
    cdef object memory

    cdef double _sparse_score(self, int first, int second, int tag) noexcept nogil


@cython.final
cdef class Lattice:
    cdef Scorer scorer
    cdef Transitions transitions
    cdef Scratch scratch
    cdef Buffer buffers[8]
    # Columns 0 and length + 1 are the edges of the sentence. Column i has
    # cells[cell_starts[i]:cell_starts[i + 1]], and likewise states.
    cdef Py_ssize_t length
    cdef Cell* cells
    cdef Py_ssize_t* cell_starts
    cdef State* states
    cdef Py_ssize_t* state_starts

    cdef int fill(self, const Word* words, const Allowed* allowed, Py_ssize_t count) except -1 nogil
    cdef int search(self, Py_ssize_t beam) except -1 nogil
    cdef Py_ssize_t _prune(self, State* states, Py_ssize_t count, Py_ssize_t beam) except -1 nogil
    cdef void trace_back(self, int32_t* tags) noexcept nogil
    cdef void column_maxima(self, int32_t* tags) noexcept nogil
    cdef (Py_ssize_t, Py_ssize_t) predecessors(
        self, Py_ssize_t column, Py_ssize_t state
    ) noexcept nogil
    cdef double transition(self, Py_ssize_t before, Py_ssize_t after) noexcept nogil
    cdef int tag(self, Py_ssize_t state) noexcept nogil
    cdef double context(self, Py_ssize_t before, Py_ssize_t after) noexcept nogil
    cdef double step(self, Py_ssize_t before, Py_ssize_t after) noexcept nogil


cdef void* grow(Buffer* buffer, size_t size) except NULL nogil


cdef inline void* reserve(Buffer* buffer, size_t size) except NULL nogil:
    """Make room for `size` bytes, keeping what is there."""
    return buffer.items if size < buffer.size else grow(buffer, size)
