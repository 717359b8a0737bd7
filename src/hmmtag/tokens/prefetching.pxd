"""Asks for memory ahead of its use. Any address will do, even one that cannot be read."""

from cpython.list cimport PyList_GET_ITEM, PyList_GET_SIZE
from cpython.sequence cimport PySequence_Fast_ITEMS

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


cdef inline void prefetch_lists(rows, Py_ssize_t done) noexcept:
    """Fetch the rows after this one in two steps: a list, and then its items.

    Any object will do. Only plain lists are looked into.
    """
    if type(rows) is not list or done + 6 >= PyList_GET_SIZE(rows):
        return
    prefetch(PyList_GET_ITEM(rows, done + 6))
    row = <object> PyList_GET_ITEM(rows, done + 4)
    if type(row) is list:
        prefetch_lines(PySequence_Fast_ITEMS(row), (PyList_GET_SIZE(row) + 7) * sizeof(void*))


cdef inline void prefetch_sentences(sentences, Py_ssize_t done) noexcept:
    """Like `prefetch_lists`, with a third step for the strings."""
    cdef Py_ssize_t i
    prefetch_lists(sentences, done)
    if type(sentences) is not list or done + 2 >= PyList_GET_SIZE(sentences):
        return
    words = <object> PyList_GET_ITEM(sentences, done + 2)
    for i in range(PyList_GET_SIZE(words) if type(words) is list else 0):
        prefetch_string(PyList_GET_ITEM(words, i))
