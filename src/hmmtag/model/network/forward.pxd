cimport cython
from libc.stdint cimport uint8_t
from libc.string cimport memcpy

from hmmtag.tokens.buffers cimport Buffer
from hmmtag.model.network.kernels cimport Kernel, PackedLayer, Part
from hmmtag.model.network.profiles cimport Profiles, Reading
from hmmtag.tokens.words cimport WordView

cdef enum:
    GROUP_WORDS = 192  # enough to share the fetching of weights, and few enough for the cache
    WINDOW_WORDS = 4096  # a longer sentence is read in parts, which bounds the memory

cdef enum:
    FRONT_PARTS, BACK_PARTS, GLANCES, SUMS, STATE, LAYER_INPUTS, DEEP, CHOSEN, ACTIVATION_BUFFERS


@cython.final
cdef class Activations:
    cdef Buffer buffers[ACTIVATION_BUFFERS]
    cdef Reading reading
    cdef uint8_t* glances  # the inputs of a glance, for each word
    cdef Py_ssize_t* chosen  # the caller lists here, in order, the words that need more
    cdef uint8_t* deep  # the inputs of the heads, for each chosen word


@cython.final
cdef class Forward:
    cdef const Kernel* kernel
    cdef Profiles profiles
    cdef PackedLayer states, second
    cdef int vector_size, scan_size, glance_units, glance_size, deep_size
    cdef list memory

    cdef int read(self, const WordView* words, Py_ssize_t count, Activations out) except -1 nogil
    cdef void _front_parts(self, Reading at, Py_ssize_t i, Part* parts) noexcept nogil
    cdef int _scan(self, Activations at, Py_ssize_t count, int step, uint8_t* out) except -1 nogil
    cdef int deepen(self, Activations at, Py_ssize_t count) except -1 nogil


cdef inline void copy_runs(uint8_t* to, const uint8_t* source, Py_ssize_t size) noexcept nogil:
    """A multiple of 32 bytes, in runs of a fixed length, which need no call."""
    cdef Py_ssize_t i
    for i in range(size >> 5):
        memcpy(to + 32 * i, source + 32 * i, 32)


cdef inline Py_ssize_t group_size(const WordView* words, Py_ssize_t count) noexcept nogil:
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
