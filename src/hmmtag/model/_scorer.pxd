cimport cython
from libc.stdint cimport int32_t

from hmmtag.model._bonuses cimport Bonus, Bonuses, Row, left_bonus, right_bonus
from hmmtag.model._guesser cimport Guesser
from hmmtag.model._keys cimport KeyIndex
from hmmtag.model._words cimport Shape, Word

cdef enum:
    # Stands for log 0. Paths then rank by their number of impossible steps, and next by the rest.
    IMPOSSIBLE = -16777216


# One candidate tag of one word.
cdef struct Cell:
    double emission
    float context  # the part that does not depend on the neighbours' tags
    float outgoing  # the constant of the right context, paid on the way to the next word
    Row word_row, class_row
    int32_t tag


cdef struct Allowed:
    const int32_t* tags
    int count  # 0 leaves the choice to the model


cdef struct Scratch:
    # Room for one number per tag.
    float* probabilities
    double* scores


@cython.final
cdef class Scorer:
    cdef readonly int tag_count
    cdef readonly bint fold_apostrophes
    cdef int most_candidates
    cdef KeyIndex words, lower_words, forms
    cdef const Cell* form_cells
    cdef list memory
    # The textbook emissions.
    cdef const Py_ssize_t[::1] seen_starts, seen_tags
    cdef const double[::1] seen_scores, unseen_scores, unknown_scores
    # The guesser's emissions.
    cdef Guesser guesser
    cdef const double[::1] prior_scores
    cdef double known_weight, unknown_weight, guess_count, other_casing_count, candidate_share
    # Word context.
    cdef bint has_context
    cdef Bonuses by_word, by_class, by_pair
    cdef const double[::1] lower_totals
    cdef double rare_count

    cdef int _prepare_forms(self, list words, numbers, styles) except -1
    cdef void anticipate(self, Word* words, Py_ssize_t count) noexcept nogil
    cdef int column(
        self, const Word* word, Allowed allowed, Scratch scratch, Cell* cells
    ) noexcept nogil
    cdef int _work_out(
        self, const Word* word, Allowed allowed, Scratch scratch, Cell* cells
    ) noexcept nogil
    cdef int _counted_cells(
        self, int known, Allowed allowed, double* scores, Cell* cells
    ) noexcept nogil
    cdef void _tag_probabilities(
        self, const Word* word, const Shape* shape, int known, int lower, float* probabilities
    ) noexcept nogil
    cdef int _guessed_cells(
        self, const float* probabilities, double weight, Allowed allowed, Cell* cells
    ) noexcept nogil
    cdef void add_pair_bonuses(
        self, const Word* words, Py_ssize_t count, Cell* cells, const Py_ssize_t* starts
    ) noexcept nogil


cdef inline double edge_score(
    const Bonus* by_word, const Bonus* by_class, const Cell* before, const Cell* after
) noexcept nogil:
    """What two neighbouring words make of each other's tags."""
    return (
        (before.outgoing + right_bonus(by_word, before.word_row, after.tag))
        + right_bonus(by_class, before.class_row, after.tag)
        + (left_bonus(by_word, after.word_row, before.tag)
           + left_bonus(by_class, after.class_row, before.tag))
    )


cdef inline Cell bare_cell(int tag, double emission) noexcept nogil:
    return Cell(emission, 0, 0, Row(-1, 0), Row(-1, 0), tag)
