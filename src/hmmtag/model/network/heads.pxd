cimport cython
from libc.stdint cimport int16_t, int32_t, uint8_t

from hmmtag.dictionary.store cimport Dictionary
from hmmtag.model.network.forward cimport Activations, Forward
from hmmtag.model.network.kernels cimport Lanes, Menu, PackedLayer
from hmmtag.model.scoring.scorer cimport Candidates
from hmmtag.tokens.buffers cimport Buffer
from hmmtag.tokens.stretch cimport Stretch
from hmmtag.tokens.words cimport WordView

cdef enum:
    COMBINATIONS, LEADS, ORDER, TAG_ENDS, DEEP_ROWS, INPUTS, LOGITS, SCORES, LABELLING_BUFFERS


cdef struct Choice:
    PackedLayer glance, head
    Menu menu
    int listed_tag  # the dictionary's number for the tag, or -1
    int first  # among all combinations


@cython.final
cdef class Heads:
    cdef readonly tuple columns
    cdef Forward forward
    cdef Choice* choices
    cdef list names  # for each column, the label of each combination
    cdef Dictionary dictionary
    cdef const int16_t[:, ::1] favours  # by the dictionary's features, and combination
    cdef int margin, tag_count, most_outputs, most_lanes
    cdef list memory

    cdef int _prepare(self, Choice* choice, network, logits) except -1
    cdef void favour_listed(
        self, const Choice* choice, const WordView* word, Lanes* favours, int lane
    ) noexcept nogil


@cython.final
cdef class Labelling:
    cdef Heads heads
    cdef Activations activations
    cdef Buffer buffers[LABELLING_BUFFERS]
    cdef int32_t* found  # each word's combination
    cdef int32_t* leads  # of that over the next best, for each word of a group
    cdef bint is_selective  # whether words that have UNWANTED there are passed over

    cdef int label(
        self, Stretch stretch, Py_ssize_t first, Py_ssize_t end, Candidates scored
    ) except -1 nogil
    cdef int _choose(
        self, Activations at, Py_ssize_t deepened, const int32_t* tags, int32_t* found
    ) except -1 nogil
    cdef Py_ssize_t _sort(
        self, const int32_t* tags, int32_t* found, Py_ssize_t count, int32_t* order
    ) except -1 nogil
    cdef int _weigh(
        self, Activations at, const int32_t* words, Py_ssize_t count, const int32_t* deep_rows,
        const int32_t* tags, int32_t* found,
    ) except -1 nogil
    cdef int add_columns(self, Stretch stretch, dict columns) except -1
