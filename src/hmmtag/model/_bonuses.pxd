cimport cython
from libc.stdint cimport uint8_t, uint16_t

from hmmtag.model._keys cimport KeyIndex

cdef enum:
    STEPS = 16  # in a score of 1; bytes keep the tables in the cache and cost no accuracy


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
