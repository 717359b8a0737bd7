"""Makes named tuples, one for each word, without the cost of calling their class."""

from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_SET_ITEM

cdef extern from "Python.h":
    """
    #define hmmtag_allocate(type, size) ((PyTypeObject*) type)->tp_alloc((PyTypeObject*) type, size)
    """
    object _allocate "hmmtag_allocate"(type kind, Py_ssize_t size)
    void PyObject_GC_UnTrack(void* item)
    int PyGC_Disable()
    int PyGC_Enable()


cdef inline object new_tuple(type kind, Py_ssize_t size):
    """One of a subclass of `tuple`, to be filled by `put` with things that form no cycles."""
    row = _allocate(kind, size)
    PyObject_GC_UnTrack(<void*> row)
    return row


cdef inline void put(row, Py_ssize_t place, item) noexcept:
    Py_INCREF(item)
    PyTuple_SET_ITEM(row, place, item)
