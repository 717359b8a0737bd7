cimport cython
from libc.stdint cimport int8_t, int32_t, uint8_t, uint64_t

from hmmtag.tokens.buffers cimport Buffer
from hmmtag.tokens.keys cimport KeyIndex
from hmmtag.model.network.inputs cimport DictionaryKeys
from hmmtag.model.network.kernels cimport Kernel, PackedLayer, Part
from hmmtag.tokens.words cimport WordView

# A word gives the first hidden layer something at its own place, and as each of two neighbours.
cdef enum:
    OWN, LEFT, RIGHT, ROLES

cdef enum:
    FRONTS, ROWS, CASES, RARE, RARE_FRONTS, RARE_VECTORS, RARE_BACKS, SUMS, READING_BUFFERS


# Some outputs of the profile layer.
cdef struct Section:
    PackedLayer layer
    Py_ssize_t size  # of a row of the next three
    int8_t* ready  # for each of the commonest words
    const int8_t* casings  # for each use of capitals
    const int8_t* edge


@cython.final
cdef class Reading:
    cdef Buffer buffers[READING_BUFFERS]
    cdef const WordView* words
    cdef Py_ssize_t count
    cdef Part* fronts
    cdef int32_t* rows  # among the listed words, or -1
    cdef uint8_t* cases


@cython.final
cdef class Profiles:
    cdef const Kernel* kernel
    cdef KeyIndex listed, features
    cdef DictionaryKeys dictionary
    cdef const uint8_t[:, ::1] word_vectors
    cdef const int8_t[:, ::1] feature_vectors
    cdef const uint8_t[::1] gate_table
    cdef Section front
    cdef Section backs[ROLES]
    cdef uint64_t ready_count
    cdef int vector_size, gate_count, back_size
    cdef list memory

    cdef Section _section(self, network, outputs, int spare) except *
    cdef void _unpack(self, Py_ssize_t row, uint8_t* vector) noexcept nogil
    cdef void _find_features(self, uint64_t* keys) noexcept nogil
    cdef void _add_features(self, const uint64_t* rows, uint8_t* vector) noexcept nogil
    cdef int _compute(
        self, const Section* section, const uint8_t* vectors, Py_ssize_t stride, Py_ssize_t count,
        int8_t* out, Reading scratch,
    ) except -1 nogil
    cdef int read(self, const WordView* words, Py_ssize_t count, Reading out) except -1 nogil
    cdef int _read_rare(self, Reading at, const int32_t* rare, Py_ssize_t count) except -1 nogil
    cdef int read_backs(
        self, Reading at, const Py_ssize_t* chosen, Py_ssize_t count, Part* parts
    ) except -1 nogil


cdef inline bint is_at_edge(Reading at, Py_ssize_t i, int role) noexcept nogil:
    """Whether the sentence ends where word i would have its neighbour in this role."""
    if role == LEFT:
        return i == 0 or at.words[i].is_first
    return role == RIGHT and (i + 1 == at.count or at.words[i + 1].is_first)


cdef inline const uint8_t* vector_in(Profiles profiles, const int8_t* front) noexcept nogil:
    return <const uint8_t*> front + profiles.front.layer.outputs
