cimport cython
from libc.stdint cimport int16_t, int32_t

from hmmtag.model.network.forward cimport Activations, Forward
from hmmtag.model.network.kernels cimport PackedLayer
from hmmtag.model.scoring.scorer cimport Candidates
from hmmtag.tokens.buffers cimport Buffer
from hmmtag.tokens.stretch cimport Stretch

cdef enum:
    COMBINATIONS, LOGITS, WAITING, LABELLING_BUFFERS


cdef struct Choice:
    PackedLayer glance, head
    const int32_t* places
    int first, count  # among all combinations


@cython.final
cdef class Heads:
    cdef readonly tuple columns
    cdef Forward forward
    cdef Choice* choices
    cdef list names  # for each column, the label of each combination
    cdef int margin, column_count, most_outputs
    cdef list memory

    cdef int best(
        self, const Choice* choice, const PackedLayer* layer, const unsigned char* inputs,
        int16_t* logits, int32_t* found,
    ) noexcept nogil


@cython.final
cdef class Labelling:
    cdef Heads heads
    cdef Activations activations
    cdef Buffer buffers[LABELLING_BUFFERS]
    cdef int32_t* found  # each word's combination

    cdef int label(
        self, Stretch stretch, Py_ssize_t first, Py_ssize_t end, Candidates scored
    ) except -1 nogil
    cdef int _choose(
        self, Activations at, Py_ssize_t deepened, const int32_t* tags, int32_t* found
    ) except -1 nogil
    cdef int add_columns(self, Stretch stretch, dict columns) except -1
