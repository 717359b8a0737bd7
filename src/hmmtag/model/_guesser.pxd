cimport cython
from libc.stdint cimport int8_t, int32_t, uint64_t

from hmmtag.model._keys cimport KeyIndex
from hmmtag.model._words cimport Shape, Word


cdef struct TagCounts:
    # Row r holds tags[starts[r]:starts[r + 1]], each with its count.
    const Py_ssize_t* starts
    const Py_ssize_t* tags
    const double* counts
    const double* totals


cdef struct Relative:
    uint64_t ending
    int32_t lower_word
    int32_t next  # with the same stem, or -1


cdef enum:
    MOST_FEATURES = 80  # above the sum of all that `_describe` can add


cdef struct Features:
    int count
    uint64_t keys[MOST_FEATURES]
    float values[MOST_FEATURES]


@cython.final
cdef class Guesser:
    cdef int tag_count
    cdef KeyIndex lower_words, stems, features
    cdef TagCounts cased, lower
    cdef const Py_ssize_t[::1] commonest_tag
    cdef Relative* relatives
    cdef const int8_t[:, ::1] weights
    cdef float weight_step
    cdef list memory

    cdef TagCounts _borrow(self, counts) except *
    cdef int _link_relatives(self, list words) except -1
    cdef void _describe(
        self, const Word* word, const Shape* shape, int known, int lower, Features* out
    ) noexcept nogil
    cdef void _add_other_casings(self, int known, int lower, int case, Features* out) noexcept nogil
    cdef void _add_relatives(
        self, const uint64_t* stems, const uint64_t* endings, int cuts, int lower, Features* out
    ) noexcept nogil
    cdef void guess(
        self, const Word* word, const Shape* shape, int known, int lower, float* probabilities
    ) noexcept nogil
