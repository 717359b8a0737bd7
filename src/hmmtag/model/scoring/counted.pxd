cimport cython
from libc.stdint cimport uint8_t

from hmmtag.model.guesser.regression cimport Guesser
from hmmtag.tokens.keys cimport KeyIndex, Slot
from hmmtag.model.scoring.bonuses cimport Bonuses, DenseBonuses
from hmmtag.model.scoring.scorer cimport Allowed, Candidates, Cell, Scorer
from hmmtag.tokens.words cimport Shape, WordView


cdef struct Scratch:
    # Room for one number per tag.
    float* probabilities
    double* scores
    uint8_t* neighbours  # where the next cell puts its bonuses; NULL for straight after the cells


@cython.final
cdef class CountedScorer(Scorer):
    cdef int most_candidates
    cdef KeyIndex words, lower_words, forms
    cdef const Cell* form_cells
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

    cdef int _copy_form(self, const WordView* word, bint is_last, Cell* cells) noexcept nogil
    cdef const Slot* _pair_after(self, const WordView* word, bint is_last) noexcept nogil
    cdef void request(self, const WordView* word) noexcept nogil
    cdef void look_up(self, WordView* word) noexcept nogil
    cdef int lend(self, Candidates out, Py_ssize_t cells, Scratch* scratch) except -1 nogil
    cdef int score_word(
        self, const WordView* word, Allowed allowed, bint with_emissions, Scratch* scratch,
        Cell* cells,
    ) noexcept nogil
    cdef bint copy_from_form(
        self, const WordView* word, Allowed allowed, Cell* cells
    ) noexcept nogil
    cdef void add_pair_scores(
        self, const WordView* word, bint is_last, Cell* cells, int count
    ) noexcept nogil
    cdef void _add_context(
        self, const WordView* word, const Shape* shape, int lower, Cell* cells, int count,
        uint8_t* neighbours,
    ) noexcept nogil
    cdef int _counted_cells(
        self, int known, Allowed allowed, double* scores, Cell* cells
    ) noexcept nogil
    cdef void _tag_probabilities(
        self, const WordView* word, const Shape* shape, int known, int lower, float* probabilities
    ) noexcept nogil
    cdef int _guessed_cells(
        self, const float* probabilities, bint known, Allowed allowed, Cell* cells
    ) noexcept nogil
