cimport cython
from libc.stdint cimport int32_t

from hmmtag.decode._lattice cimport Lattice, Paths, TransitionTable
from hmmtag.model.scoring.scorer cimport Allowed, Candidates, Scorer
from hmmtag.tokens.buffers cimport Buffer
from hmmtag.tokens.columns cimport Tokens
from hmmtag.tokens.stretch cimport Stretch

cdef enum Method:
    VITERBI, GREEDY, COLUMN_MAX, POSTERIOR

cdef enum:
    ALLOWED, CHANCE_STARTS, CHANCES, WORKSPACE_BUFFERS


cdef struct Chance:
    double probability
    int32_t tag


@cython.final
cdef class Setup:
    cdef Scorer scorer
    cdef TransitionTable transitions
    cdef tuple tags
    cdef Method method
    cdef Py_ssize_t beam
    cdef dict lexicon
    cdef object speller
    cdef double sharpness


@cython.final
cdef class Workspace:
    cdef Setup setup
    cdef Stretch stretch
    cdef Candidates candidates
    cdef Lattice lattice
    cdef Paths paths
    cdef Buffer buffers[WORKSPACE_BUFFERS]
    cdef Allowed* allowed
    # Word i has chances[chance_starts[i]:chance_starts[i + 1]]: its tag's, then the likeliest.
    cdef Py_ssize_t* chance_starts
    cdef Chance* chances

    cdef Py_ssize_t read(self, Tokens tokens, Py_ssize_t sentence, dict fixed) except -1
    cdef int _allow(self, Py_ssize_t position, bytes tags) except -1
    cdef int _decode(self, Py_ssize_t start) except -1 nogil
    cdef int tag(self, Py_ssize_t first, Py_ssize_t end) except -1 nogil
    cdef int weigh(self, Py_ssize_t first, Py_ssize_t end) except -1 nogil
    cdef int analyse(self, Py_ssize_t first, Py_ssize_t end, Py_ssize_t index) except -1 nogil
    cdef list tag_names(self)
    cdef bint is_small(self) noexcept
