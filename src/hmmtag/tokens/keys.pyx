# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Hash tables over 64-bit keys, which can be read without the GIL.

A table is a power of two of slots. A slot holds a key and two integers, and the search for a key
walks on from the slot that its top bits name. Different words may share a key, so nothing that a
table returns may be trusted to belong to the word that was asked for.
"""

cimport cython
from libc.string cimport memcpy

from hmmtag.tokens.prefetching cimport prefetch

import contextlib
import mmap

import numpy as np

cdef enum:
    HUGE_PAGE = 2 << 20


@cython.final
cdef class KeyIndex:
    """Maps each key to two integers: by default its position, and 0.

    It never grows: compiled code may add `room` more keys.
    """

    def __init__(self, const uint64_t[::1] keys, values=None, extras=None, Py_ssize_t room=0):
        cdef Py_ssize_t i, count = keys.shape[0]
        cdef const int32_t[::1] value = _integers(values), extra = _integers(extras)
        cdef Slot* slot
        cdef int bits = table_bits(count + room)
        self.memory = []
        self.table = Table(
            <Slot*> cache_aligned(sizeof(Slot) << bits, self.memory), (1ULL << bits) - 1, 64 - bits
        )
        for i in range(1LL << bits):
            self.table.slots[i].value = -1
        for i in range(count):
            prefetch(home(&self.table, keys[min(i + 16, count - 1)]))
            slot = find(&self.table, keys[i])
            slot.key, slot.value = keys[i], i if values is None else value[i]
            slot.extra = 0 if extras is None else extra[i]


cdef _integers(values):
    return None if values is None else np.ascontiguousarray(values, np.int32)


cdef int table_bits(Py_ssize_t count) except -1:
    """The size of a table for `count` keys, as a power of two. At least half stays empty."""
    return int(2 * count + 2).bit_length()


cdef void* cache_aligned(size_t size, list owner) except NULL:
    """Zeroed memory that starts on a cache line, and lives as long as `owner`."""
    cdef bint is_huge = size >= HUGE_PAGE // 2 and hasattr(mmap, "MADV_HUGEPAGE")
    cdef unsigned char[::1] memory = _huge_pages(size) if is_huge else np.zeros(size + 64, np.uint8)
    owner.append(memory)
    return &memory[-<size_t> &memory[0] % (HUGE_PAGE if is_huge else 64)]


cdef const void* kept(array, dtype, list owner) except NULL:
    """A copy of the array in such memory."""
    cdef const unsigned char[::1] source = np.ascontiguousarray(array, dtype).ravel().view(np.uint8)
    return memcpy(cache_aligned(source.shape[0], owner), &source[0], source.shape[0])


cdef _huge_pages(size_t size):
    """A table is read at random, and finding a small page can take as long as reading from it."""
    try:
        memory = mmap.mmap(-1, size + -size % HUGE_PAGE + HUGE_PAGE, mmap.MAP_PRIVATE)
    except OSError:
        raise MemoryError from None
    with contextlib.suppress(OSError):  # a kernel that was built without them
        memory.madvise(mmap.MADV_HUGEPAGE)
    return memory


def group(keys):
    """Number the distinct keys as they appear: each key's number, and each number's first place.

    This does the job of `np.unique` without its sort, which would double a model's loading time.
    """
    cdef const uint64_t[::1] key = np.ascontiguousarray(keys).view(np.uint64)
    cdef Py_ssize_t i, groups = 0, count = key.shape[0]
    cdef int bits = int(2 * count + 1).bit_length()
    cdef uint64_t at, mask = (1ULL << bits) - 1
    numbers, firsts = np.empty(count, np.intp), np.empty(count, np.intp)
    cdef Py_ssize_t[::1] number = numbers, first = firsts
    cdef int32_t[::1] seen_at = np.full(1 << bits, -1, np.int32)
    for i in range(count):
        at = mix(key[i], 0) >> (64 - bits)
        while seen_at[at] >= 0 and key[seen_at[at]] != key[i]:
            at = (at + 1) & mask
        if seen_at[at] < 0:
            seen_at[at] = i
            number[i], first[groups] = groups, i
            groups += 1
        else:
            number[i] = number[seen_at[at]]
    return numbers, firsts[:groups]


def pair_keys(const uint64_t[::1] first, second):
    """One key for each pair of a key and a key or small number."""
    cdef const uint64_t[::1] other = np.ascontiguousarray(second, np.uint64)
    keys = np.empty(first.shape[0], np.uint64)
    cdef uint64_t[::1] key = keys
    cdef Py_ssize_t i
    for i in range(first.shape[0]):
        key[i] = pair_key(first[i], other[i])
    return keys
