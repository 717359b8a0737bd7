"""A table of the strings that were last cut from texts, one for each value of a hash.

Most words were met a moment ago, and handing out the same string again saves making it. The table
is only touched with the GIL held. Its users find their words a few dozen ahead and ask for their
memory, or most of their time would go on cache misses.
"""

from cpython.list cimport PyList_New
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cpython.ref cimport Py_INCREF, Py_XDECREF, PyObject
from cpython.sequence cimport PySequence_Fast_ITEMS
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_GET_LENGTH, PyUnicode_KIND, PyUnicode_READ
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memcmp, memcpy

cdef extern from "Python.h":
    void Py_SET_SIZE(PyObject* sequence, Py_ssize_t size)
    ctypedef struct PyListObject:
        Py_ssize_t allocated

cdef enum:
    RECENT_BITS = 16
    LONGEST_RECENT = 48
    WORDS_AHEAD = 64


cdef struct Recent:
    PyObject* word
    uint32_t code
    uint8_t notes[2]  # for the table's owner; a new word starts with zeros


cdef inline Recent* new_recent() except NULL:
    cdef Recent* table = <Recent*>PyMem_Calloc(1 << RECENT_BITS, sizeof(Recent))
    if table == NULL:
        raise MemoryError
    return table


cdef inline void free_recent(Recent* table) noexcept:
    cdef Py_ssize_t place
    for place in range(1 << RECENT_BITS if table != NULL else 0):
        Py_XDECREF(table[place].word)
    PyMem_Free(table)


cdef inline Recent* slot_for(Recent* table, uint32_t code) noexcept:
    return table + (<uint32_t>(code * 0x9E3779B1U) >> (32 - RECENT_BITS))


cdef inline bint holds(
    const Recent* slot, uint32_t code, str text, Py_ssize_t start, Py_ssize_t end
) noexcept:
    """Whether the slot's word is `text[start:end]`."""
    if slot.code != code or slot.word == NULL:
        return False
    cdef int kind = PyUnicode_KIND(text), word_kind = PyUnicode_KIND(<object>slot.word)
    cdef char* letters = <char*>PyUnicode_DATA(text) + start * kind
    cdef void* own = PyUnicode_DATA(<object>slot.word)
    cdef Py_ssize_t index
    if PyUnicode_GET_LENGTH(<object>slot.word) != end - start:
        return False
    if kind == word_kind:
        return not memcmp(own, letters, (end - start) * kind)
    for index in range(end - start):
        if PyUnicode_READ(word_kind, own, index) != PyUnicode_READ(kind, letters, index):
            return False
    return True


cdef inline void keep(Recent* slot, uint32_t code, str word) noexcept:
    if PyUnicode_GET_LENGTH(word) <= LONGEST_RECENT:
        Py_INCREF(word)
        Py_XDECREF(slot.word)
        slot.word, slot.code = <PyObject*>word, code
        slot.notes[0] = slot.notes[1] = 0


cdef inline list list_with_room(Py_ssize_t room):
    cdef list items = PyList_New(room)
    Py_SET_SIZE(<PyObject*>items, 0)
    return items


cdef inline int move_items(list items, list to) except -1:
    """Move the items to the end of a `list_with_room`, with no look at any."""
    cdef Py_ssize_t count = len(items), size = len(to)
    if size + count > (<PyListObject*>to).allocated:
        raise ValueError("a column has a cell for each word")
    if count:
        memcpy(
            PySequence_Fast_ITEMS(to) + size, PySequence_Fast_ITEMS(items), count * sizeof(void*)
        )
    Py_SET_SIZE(<PyObject*>items, 0)
    Py_SET_SIZE(<PyObject*>to, size + count)
    return 0


cdef inline list emptied(list items):
    """A new list with the items. The old one keeps its room, and so need not grow again."""
    cdef list moved = list_with_room(len(items))
    move_items(items, moved)
    return moved
