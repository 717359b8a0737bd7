cimport cython
from libc.stdint cimport int32_t, uint8_t

from hmmtag.model._bonuses cimport STEPS, Bonus, Bonuses, DenseBonuses
from hmmtag.model._guesser cimport Guesser
from hmmtag.model._keys cimport KeyIndex, Slot
from hmmtag.model._words cimport Shape, Word

cdef enum:
    # Stands for log 0. Paths then rank by their number of impossible steps, and next by the rest.
    IMPOSSIBLE = -16777216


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
    cdef const uint8_t* no_bonuses
    cdef list memory
    # The textbook emissions.
    cdef const Py_ssize_t[::1] seen_starts, seen_tags
    cdef const double[::1] seen_scores, unseen_scores, unknown_scores
    # The guesser's emissions.
    cdef Guesser guesser
    cdef const double[::1] prior_scores
    cdef double known_weight, unknown_weight, guess_count, other_casing_count
    cdef double known_share, unknown_share
    # Word context.
    cdef Py_ssize_t neighbours_size  # in bytes for each cell, and 0 without word context
    cdef Bonuses by_word, by_pair
    cdef DenseBonuses by_class
    cdef const double[::1] lower_totals
    cdef double rare_count

    cdef void read(self, Word* words, Py_ssize_t count) noexcept nogil
    cdef void anticipate(self, Word* words, Py_ssize_t count) noexcept nogil
    cdef int work_out(
        self, const Word* word, Allowed allowed, Scratch scratch, Cell* cells, uint8_t* neighbours
    ) noexcept nogil
    cdef void _add_context(
        self, const Word* word, const Shape* shape, int lower, Cell* cells, int count,
        uint8_t* neighbours,
    ) noexcept nogil
    cdef int _counted_cells(
        self, int known, Allowed allowed, double* scores, Cell* cells
    ) noexcept nogil
    cdef void _tag_probabilities(
        self, const Word* word, const Shape* shape, int known, int lower, float* probabilities
    ) noexcept nogil
    cdef int _guessed_cells(
        self, const float* probabilities, bint known, Allowed allowed, Cell* cells
    ) noexcept nogil
    cdef const Slot* last_pair(self, const Word* word) noexcept nogil


cdef inline double edge_score(const Cell* before, const Cell* after) noexcept nogil:
    """The context score of one cell after another."""
    cdef int steps = before.neighbours[2 * after.tag + 1] + after.neighbours[2 * before.tag]
    return before.outgoing + after.context + steps * <float> (1.0 / STEPS)


cdef inline float pair_score(
    const Bonus* entries, const Slot* before, const Slot* after, int tag
) noexcept nogil:
    """What a word's pairs with the words before and after it make of a tag for it."""
    cdef Bonus as_right = entries[before.value + (tag & before.extra)]
    cdef Bonus as_left = entries[after.value + (tag & after.extra)]
    cdef int steps = as_right.right * (as_right.tag == tag) + as_left.left * (as_left.tag == tag)
    return steps * <float> (1.0 / STEPS)


cdef inline Cell bare_cell(Scorer scorer, int tag, double emission) noexcept nogil:
    return Cell(emission, 0, 0, scorer.no_bonuses, tag)
