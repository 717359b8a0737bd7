cimport cython
from libc.stdint cimport int32_t, uint64_t

# The second number has one name for each kind of table, and they share their memory.
cdef extern from *:
    """
    #include <stdint.h>
    typedef struct {
        uint64_t key;
        int32_t value;
        union { int32_t extra, mask, width, commonest_tag; };
    } hmmtag_Slot;
    """
    ctypedef struct Slot "hmmtag_Slot":
        uint64_t key
        int32_t value  # -1 in an empty slot
        int32_t extra  # while a table is filled
        int32_t mask  # of a row of bonuses
        int32_t width  # the length of a run that starts at `value`
        int32_t commonest_tag  # of a lower-case word


cdef struct Table:
    Slot* slots
    uint64_t mask
    int shift


@cython.final
cdef class KeyIndex:
    cdef Table table
    cdef list memory


cdef int table_bits(Py_ssize_t count) except -1
cdef void* cache_aligned(size_t size, list owner) except NULL
cdef const void* kept(array, dtype, list owner) except NULL


cdef inline uint64_t mix(uint64_t key, uint64_t item) noexcept nogil:
    """Extend a key by one item. Model files hold such keys, so this must never change."""
    key = (key ^ item) * 0x9E3779B97F4A7C15ULL
    return key ^ (key >> 32)


cdef inline Slot* home(const Table* table, uint64_t key) noexcept nogil:
    """Where the search for a key starts."""
    return table.slots + (key >> table.shift)


cdef inline Slot* find(const Table* table, uint64_t key) noexcept nogil:
    """The key's slot, or the empty one where it would go."""
    cdef uint64_t at = key >> table.shift
    # One branch for a hit and a miss alike, since which it will be cannot be predicted.
    while (table.slots[at].key ^ key) & ~<uint64_t> (table.slots[at].value >> 31):
        at = (at + 1) & table.mask
    return table.slots + at


cdef inline uint64_t pair_key(uint64_t first, uint64_t second) noexcept nogil:
    return mix(3 * first, second)
