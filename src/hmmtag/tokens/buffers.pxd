"""Scratch memory that grows as needed, and can do so without the GIL."""

from libc.stdlib cimport free, realloc


cdef struct Buffer:
    void* items
    size_t size


cdef inline void* _grow(Buffer* buffer, size_t size) except NULL nogil:
    cdef void* items = realloc(buffer.items, size + size // 2 + 1024)
    if items == NULL:
        with gil:
            raise MemoryError
    buffer.items, buffer.size = items, size + size // 2 + 1024
    return items


cdef inline void* reserve(Buffer* buffer, size_t size) except NULL nogil:
    """Make room for `size` bytes, keeping what is there."""
    return buffer.items if size < buffer.size else _grow(buffer, size)


cdef inline void* reserve_lines(Buffer* buffer, size_t size) except NULL nogil:
    """Room that starts on a cache line. What was there may be lost."""
    cdef char* items = <char*> reserve(buffer, size + 63)
    return items + (-<size_t> items & 63)


cdef inline void release(Buffer* buffers, int count) noexcept nogil:
    cdef int i
    for i in range(count):
        free(buffers[i].items)
