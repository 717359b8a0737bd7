cimport cython
from libc.stdint cimport int32_t

from hmmtag.model._keys cimport KeyIndex


cdef struct Bonus:
    int32_t tag
    float left
    float right


# A row is a small table whose size is the least power of two that keeps its tags apart, so that
# a look-up is one read and no search. The entry before it holds the row's two constants.
cdef struct Row:
    int32_t start
    int32_t mask


@cython.final
cdef class Bonuses:
    cdef KeyIndex rows
    cdef Bonus* entries  # the row at -1 is empty, and is the one that a missing key leads to
    cdef object memory


cdef inline float left_bonus(const Bonus* entries, Row row, int tag) noexcept nogil:
    cdef const Bonus* entry = entries + row.start + (tag & row.mask)
    return entry.left * (entry.tag == tag)


cdef inline float right_bonus(const Bonus* entries, Row row, int tag) noexcept nogil:
    cdef const Bonus* entry = entries + row.start + (tag & row.mask)
    return entry.right * (entry.tag == tag)
