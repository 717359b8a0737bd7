cimport cython
from libc.stdint cimport int8_t, int32_t, uint64_t

from hmmtag.dictionary.store cimport Dictionary
from hmmtag.tokens.keys cimport KeyIndex
from hmmtag.tokens.words cimport Shape, WordView


cdef struct TagCounts:
    # Row r holds tags[starts[r]:starts[r + 1]], each with its count.
    const Py_ssize_t* starts
    const Py_ssize_t* tags
    const double* counts
    const double* totals


cdef struct Relative:
    int32_t lower_word
    int32_t commonest_tag
    int32_t next  # with the same stem, or -1


cdef enum:
    LONGEST_SUFFIX = 5
    LONGEST_ENDING = 3  # what is cut off a word to reach its stem
    MOST_FEATURES = 96  # above the sum of all that can be added for one word


cdef struct Features:
    int case, count
    uint64_t keys[MOST_FEATURES]
    # The keys of the word's last n letters, and for n up to `cuts` those of the rest.
    uint64_t endings[LONGEST_SUFFIX + 1]
    uint64_t stems[LONGEST_ENDING + 1]
    int cuts


@cython.final
cdef class Guesser:
    cdef int tag_count
    cdef KeyIndex lower_words, stems
    cdef Dictionary dictionary
    cdef TagCounts cased, lower
    cdef Relative* relatives
    # A hash table whose rows are a feature's key and then its weights, so that one fetch brings
    # both. An empty row is all zeros.
    cdef char* rows
    cdef size_t row_size
    cdef int shift
    cdef const float[::1] odds  # of a tag against the best, by how many steps it is behind
    cdef list memory

    cdef TagCounts _borrow(self, counts) except *
    cdef int _link_relatives(self, list words, const Py_ssize_t[::1] tags) except -1
    cdef void request(self, const WordView* word) noexcept nogil
    cdef void _spell(self, const WordView* word, const Shape* shape, Features* out) noexcept nogil
    cdef void _add_kinship(
        self, const WordView* word, const Shape* shape, int known, int lower, Features* out
    ) noexcept nogil
    cdef void _add_listed_tags(self, const WordView* word, Features* out) noexcept nogil
    cdef int _store_weights(self, const uint64_t[::1] keys, const int8_t[:, ::1] weights) except -1
    cdef char* _row(self, uint64_t key) noexcept nogil
    cdef void _fetch_rows(self, const Features* features, int first) noexcept nogil
    cdef void _add_other_casings(self, int known, int lower, Features* out) noexcept nogil
    cdef void _add_relatives(self, int lower, Features* out) noexcept nogil
    cdef void guess(
        self, const WordView* word, const Shape* shape, int known, int lower, float* probabilities
    ) noexcept nogil
