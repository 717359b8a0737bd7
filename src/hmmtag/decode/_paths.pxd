cimport cython
from libc.stdint cimport int32_t

from hmmtag.decode._lattice cimport Lattice
from hmmtag.tokens.buffers cimport Buffer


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
