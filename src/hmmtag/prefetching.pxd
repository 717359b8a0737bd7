"""Asks for memory ahead of its use. Any address will do, even one that cannot be read."""

from cpython.list cimport PyList_GET_ITEM, PyList_GET_SIZE

cdef extern from *:
    """
    #if defined(__GNUC__)
    /* GCC drops a call to a function that only prefetches. The empty asm counts as an effect. */
    #define hmmtag_prefetch(address) do { __builtin_prefetch(address); __asm__ volatile(""); } while (0)
    #else
    #define hmmtag_prefetch(address) ((void) (address))
    #endif
    """
    void prefetch "hmmtag_prefetch"(const void* address) noexcept nogil


cdef inline void prefetch_lines(const void* start, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t line
    for line in range((size + 63) >> 6):
        prefetch(<const char*> start + 64 * line)


cdef inline void prefetch_string(const void* string) noexcept nogil:
    prefetch(string)
    prefetch(<const char*> string + 56)  # about where its letters are


cdef inline void prefetch_words(sentence) noexcept:
    cdef Py_ssize_t i
    for i in range(PyList_GET_SIZE(sentence) if type(sentence) is list else 0):
        prefetch_string(PyList_GET_ITEM(sentence, i))
