cimport cython
from libc.stdint cimport int32_t

from hmmtag.tokens.buffers cimport Buffer
from hmmtag.model.scoring.scorer cimport Candidates, Cell

cdef enum:
    STATES, STATE_STARTS, RANKING, LATTICE_BUFFERS


# A state: the best path that ends in one cell, after one previous tag.
cdef struct Node:
    double score
    Py_ssize_t back  # the state before it
    int32_t cell
    int32_t previous_tag


@cython.final
cdef class TransitionTable:
    cdef int size  # the number of tags, and one more for the edges of a sentence
    cdef bint trigram, end_state
    cdef const double* cube
    cdef double swing  # the most that the transitions of a path can gain by a change of one tag
    cdef const double[:, ::1] after_unseen, after_seen
    cdef const int32_t[:, ::1] histories
    cdef const Py_ssize_t[::1] starts, tags
    cdef const double[::1] scores, backoffs
    cdef object memory

    cdef double _sparse_score(self, int first, int second, int tag) noexcept nogil


@cython.final
cdef class Lattice:
    cdef TransitionTable transitions
    cdef Buffer buffers[LATTICE_BUFFERS]
    # Columns 0 and length + 1 are the edges of the sentence. Column i has
    # cells[cell_starts[i]:cell_starts[i + 1]], and likewise states.
    cdef Py_ssize_t length
    cdef Cell* cells
    cdef Py_ssize_t* cell_starts
    cdef Node* states
    cdef Py_ssize_t* state_starts

    cdef void set_columns(self, Candidates candidates) noexcept nogil
    cdef int search(self, Py_ssize_t beam) except -1 nogil
    cdef Py_ssize_t _prune(self, Node* states, Py_ssize_t count, Py_ssize_t beam) except -1 nogil
    cdef void trace_back(self, int32_t* tags) noexcept nogil
    cdef void column_maxima(self, int32_t* tags) noexcept nogil
    cdef (Py_ssize_t, Py_ssize_t) predecessors(
        self, Py_ssize_t column, Py_ssize_t state
    ) noexcept nogil
    cdef double transition(self, Py_ssize_t before, Py_ssize_t after) noexcept nogil
    cdef int tag(self, Py_ssize_t state) noexcept nogil
    cdef double context(self, Py_ssize_t before, Py_ssize_t after) noexcept nogil
    cdef double step(self, Py_ssize_t before, Py_ssize_t after) noexcept nogil


# One of the best paths into a state.
cdef struct Route:
    double score
    Py_ssize_t back  # the route that it continues
    Py_ssize_t state


@cython.final
cdef class Paths:
    cdef Lattice lattice
    cdef double sharpness
    cdef Buffer buffers[6]
    cdef double* forward  # for each state, the logarithm of the sum over the paths into it
    cdef double* posteriors  # one for each cell
    cdef double log_total
    cdef Route* routes
    cdef Py_ssize_t* route_starts

    cdef int sum_over(self) except -1 nogil
    cdef void likeliest_tags(self, int32_t* tags) noexcept nogil
    cdef int rank(self, Py_ssize_t most) except -1 nogil
