from libc.stdint cimport int32_t, uint8_t

from hmmtag.tokens.buffers cimport Buffer
from hmmtag.tokens.words cimport WordView

cdef enum:
    # Stands for log 0. Paths then rank by their number of impossible steps, and next by the rest.
    IMPOSSIBLE = -16777216
    STEPS = 16  # in a bonus of 1; bytes keep the tables in the cache and cost no accuracy


# One candidate tag of one word.
cdef struct Cell:
    double emission
    float context  # the part that does not depend on the neighbours' tags
    float outgoing  # the constant of the right context, paid on the way to the next word
    const uint8_t* neighbours  # by tag: the bonus for it on the left, then on the right
    int32_t tag


cdef struct Allowed:
    const int32_t* tags
    int count  # 0 leaves the choice to the model


# Sentence i is words[starts[i]:starts[i + 1]]. The words have their keys.
cdef struct Sentences:
    WordView* words
    Allowed* allowed  # for each word
    Py_ssize_t* starts
    Py_ssize_t count
    bint whole_scores  # if not, a scorer may leave out what adds the same to every path
    # Where cells have no context, those that are further behind their word's best may be left out.
    double slack


cdef enum:
    CELLS, CELL_STARTS, NEIGHBOURS, PROBABILITIES, SCORES, CANDIDATE_BUFFERS


cdef class Candidates:
    # Columns 0 and length + 1 are the edges of the sentence.
    # Column i is cells[starts[i]:starts[i + 1]].
    cdef Py_ssize_t length
    cdef Cell* cells
    cdef Py_ssize_t* starts
    cdef Buffer buffers[CANDIDATE_BUFFERS]
    # What a network has made of the last group of words: it `read` so many, and `deepened` some.
    cdef object activations
    cdef Py_ssize_t read, deepened


cdef class Scorer:
    cdef readonly int tag_count
    cdef readonly double unit  # what a score of 1 in a cell or a transition is worth
    cdef const uint8_t* no_bonuses
    cdef list memory

    cdef Candidates new_candidates(self)
    cdef int score(self, Sentences* sentences, Py_ssize_t index, Candidates out) except -1 nogil
    cdef int open_columns(self, Candidates out, Py_ssize_t length, Py_ssize_t cells) except -1 nogil
    cdef void close_columns(self, Candidates out, Py_ssize_t end) noexcept nogil


cdef inline double edge_score(const Cell* before, const Cell* after) noexcept nogil:
    """The context score of one cell after another."""
    cdef int steps = before.neighbours[2 * after.tag + 1] + after.neighbours[2 * before.tag]
    return before.outgoing + after.context + steps * <float> (1.0 / STEPS)


cdef inline Cell bare_cell(Scorer scorer, int tag, double emission) noexcept nogil:
    return Cell(emission, 0, 0, scorer.no_bonuses, tag)
