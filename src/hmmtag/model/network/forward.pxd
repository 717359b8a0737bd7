cimport cython
from libc.stddef cimport ptrdiff_t
from libc.stdint cimport int8_t, int16_t, int32_t, uint8_t

from hmmtag.model.buffers cimport Buffer
from hmmtag.model.keys cimport KeyIndex
from hmmtag.model.words cimport Word

cdef extern from "hmmtag/model/network/kernels.h" nogil:
    ctypedef struct PackedLayer "hmmtag_Layer":
        const int8_t* weights
        const int32_t* biases
        const int16_t* multipliers
        int inputs, outputs, shift

    ctypedef struct Kernel "hmmtag_Kernel":
        const char* name
        void (*dense)(
            const PackedLayer*, const uint8_t*, ptrdiff_t, ptrdiff_t, int16_t*
        ) noexcept nogil
        void (*narrow)(const int16_t*, int, int8_t*) noexcept nogil
        void (*add)(const int8_t*, const int8_t*, int, int8_t*) noexcept nogil
        void (*scan)(const int8_t**, ptrdiff_t, ptrdiff_t, int, int, int, int16_t*) noexcept nogil
        void (*combine)(
            const int8_t*, const int8_t*, const int8_t*, const int16_t*, int, uint8_t*
        ) noexcept nogil
        void (*rectify)(const int16_t*, int, uint8_t*) noexcept nogil

    const Kernel* kernel_at "hmmtag_kernel"(int place)
    int clear_winner "hmmtag_clear_winner"(const int16_t* scores, int size, int margin)

cdef enum:
    GROUP_WORDS = 192  # enough to share the fetching of weights, and few enough for the cache
    WINDOW_WORDS = 4096  # a longer sentence is read in parts, which bounds the memory

cdef enum:
    PROFILES, ROWS, CASES, GLANCES, OWN_PROFILES, RARE_VECTORS, SUMS, STATE, LAYER_INPUTS, DEEP
    CHOSEN, ACTIVATION_BUFFERS


@cython.final
cdef class Activations:
    cdef Buffer buffers[ACTIVATION_BUFFERS]
    cdef const Word* words
    cdef Py_ssize_t count
    cdef const int8_t** profiles
    cdef uint8_t* glances  # the inputs of a glance, for each word
    cdef Py_ssize_t* chosen  # the caller lists here, in order, the words that need more
    cdef uint8_t* deep  # the inputs of the heads, for each chosen word


@cython.final
cdef class Forward:
    cdef const Kernel* kernel
    cdef KeyIndex listed, features
    cdef const uint8_t[:, ::1] word_vectors
    cdef const int8_t[:, ::1] feature_vectors, case_profiles
    cdef const int8_t[::1] edge_profile
    cdef const uint8_t[::1] gate_table
    cdef int8_t* ready_profiles
    cdef Py_ssize_t ready_count
    cdef PackedLayer profile, states, second
    cdef int vector_size, scan_size, glance_units, glance_size, deep_size
    cdef list memory

    cdef void _unpack(self, Py_ssize_t row, uint8_t* vector) noexcept nogil
    cdef void _spell(self, const Word* word, uint8_t* vector) noexcept nogil
    cdef int _make_profiles(
        self, const uint8_t* vectors, Py_ssize_t count, int8_t* profiles, Activations out
    ) except -1 nogil
    cdef int read(self, const Word* words, Py_ssize_t count, Activations out) except -1 nogil
    cdef void _combine(
        self, Activations at, Py_ssize_t i, const int16_t* more, int size, uint8_t* out
    ) noexcept nogil
    cdef int _scan(self, Activations at, Py_ssize_t count, int step, uint8_t* out) except -1 nogil
    cdef int deepen(self, Activations at, Py_ssize_t count) except -1 nogil


cdef PackedLayer pack(layer, list owner) except *


cdef inline Py_ssize_t group_size(const Word* words, Py_ssize_t count) noexcept nogil:
    """How many of these words to read at once: whole sentences, or a window of a long one."""
    cdef Py_ssize_t i, first = 0
    for i in range(1, count):
        if words[i].is_first:
            if i >= GROUP_WORDS:
                return i
            first = i
        elif i - first == WINDOW_WORDS:
            return i
    return count
