cimport cython
from libc.stdint cimport int16_t, int32_t, uint8_t

from hmmtag.dictionary.store cimport Dictionary
from hmmtag.model.network.forward cimport Activations, Forward
from hmmtag.model.network.kernels cimport PackedLayer
from hmmtag.model.scoring.scorer cimport Candidates
from hmmtag.tokens.buffers cimport Buffer
from hmmtag.tokens.stretch cimport Stretch
from hmmtag.tokens.words cimport WordView

cdef enum:
    COMBINATIONS, LOGITS, SCORES, WAITING, LABELLING_BUFFERS


cdef struct Choice:
    PackedLayer glance, head
    const int32_t* usual  # for each output, the output of its column's usual label
    const int32_t* starts  # combination c has the unusual labels places[starts[c]:starts[c + 1]]
    const int32_t* places
    int listed_tag  # the dictionary's number for the tag, or -1
    int first, count  # among all combinations


@cython.final
cdef class Heads:
    cdef readonly tuple columns
    cdef Forward forward
    cdef Choice* choices
    cdef list names  # for each column, the label of each combination
    cdef Dictionary dictionary
    cdef const int16_t[:, ::1] favours  # by the dictionary's features, and combination
    cdef int margin, most_outputs, most_combinations
    cdef list memory

    cdef int _prepare(self, Choice* choice, network, logits) except -1
    cdef void favour_listed(
        self, const Choice* choice, const WordView* word, int32_t* scores
    ) noexcept nogil
    cdef int best(
        self, const Choice* choice, const PackedLayer* layer, const uint8_t* inputs,
        const int32_t* favours, int16_t* logits, int32_t* found,
    ) noexcept nogil


@cython.final
cdef class Labelling:
    cdef Heads heads
    cdef Activations activations
    cdef Buffer buffers[LABELLING_BUFFERS]
    cdef int32_t* found  # each word's combination
    cdef bint is_selective  # whether words that have UNWANTED there are passed over

    cdef int label(
        self, Stretch stretch, Py_ssize_t first, Py_ssize_t end, Candidates scored
    ) except -1 nogil
    cdef int _choose(
        self, Activations at, Py_ssize_t deepened, const int32_t* tags, int32_t* found
    ) except -1 nogil
    cdef int add_columns(self, Stretch stretch, dict columns) except -1
