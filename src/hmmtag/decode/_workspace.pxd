cimport cython
from libc.stdint cimport int32_t

from hmmtag.decode._lattice cimport Lattice, TransitionTable
from hmmtag.decode._paths cimport Paths
from hmmtag.tokens.buffers cimport Buffer
from hmmtag.model.scoring.scorer cimport Allowed, Candidates, Scorer, Sentences
from hmmtag.tokens.words cimport WordView

cdef enum Method:
    VITERBI, GREEDY, COLUMN_MAX, POSTERIOR

cdef enum:
    WORDS, ALLOWED, TAGS, STARTS, WORKSPACE_BUFFERS


@cython.final
cdef class Setup:
    cdef Scorer scorer
    cdef TransitionTable transitions
    cdef tuple tags
    cdef Method method
    cdef Py_ssize_t beam
    cdef dict lexicon
    cdef object stand_in
    cdef double sharpness


@cython.final
cdef class Workspace:
    cdef Setup setup
    cdef Candidates candidates
    cdef Lattice lattice
    cdef Paths paths
    cdef list tokens  # keeps alive what `words` points at, whatever the caller does meanwhile
    cdef list stand_ins  # likewise
    cdef Buffer buffers[WORKSPACE_BUFFERS]
    cdef WordView* words
    cdef Allowed* allowed
    cdef int32_t* tags
    cdef Py_ssize_t* starts
    cdef Py_ssize_t word_count, sentence_count

    cdef int add(self, sentence) except -1
    cdef int _add_odd(self, Py_ssize_t i, bint is_first) except -1
    cdef int _stand(self, Py_ssize_t position, stand_in) except -1
    cdef int allow(self, Py_ssize_t position, bytes tags) except -1
    cdef int _decode(self, Py_ssize_t start) except -1 nogil
    cdef int tag_all(self) except -1 nogil
    cdef int analyse(self, Py_ssize_t index) except -1 nogil
    cdef list tag_names(self, Py_ssize_t start, Py_ssize_t end)
    cdef int clear(self) except -1
    cdef bint is_small(self) noexcept


cpdef list listed(items)


cdef inline str exact_string(word):
    """A subclass of `str` may compare or hash in a way of its own."""
    return word if type(word) is str else str.__str__(word)
