cimport cython
from libc.stdint cimport uint8_t, uint16_t

from hmmtag.tokens.keys cimport KeyIndex, Slot
from hmmtag.model.scoring.scorer cimport STEPS


cdef struct Bonus:
    uint16_t tag
    uint8_t left
    uint8_t right


# A key's slot gives the start of its row and a mask. A tag's bonus is at `start + (tag & mask)`:
# the mask has the fewest bits that keep the row's tags apart, so there is nothing to search.
# The entry before a row holds its two constants, negated. A missing key leads to an empty row.
@cython.final
cdef class Bonuses:
    cdef KeyIndex rows
    cdef Bonus* entries
    cdef object memory


# Whole rows, for where there are few: the two constants, then each tag's left and right bonus.
@cython.final
cdef class DenseBonuses:
    cdef KeyIndex rows
    cdef const uint8_t* table  # the row at -1 is empty
    cdef Py_ssize_t row_size
    cdef object memory


cdef inline float pair_score(
    const Bonus* entries, const Slot* before, const Slot* after, int tag
) noexcept nogil:
    """What a word's pairs with the words before and after it make of a tag for it."""
    cdef Bonus as_right = entries[before.value + (tag & before.mask)]
    cdef Bonus as_left = entries[after.value + (tag & after.mask)]
    cdef int steps = as_right.right * (as_right.tag == tag) + as_left.left * (as_left.tag == tag)
    return steps * <float> (1.0 / STEPS)
