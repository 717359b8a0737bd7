"""Makes named tuples, one for each word, without the cost of calling their class."""

from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_SET_ITEM

cdef extern from "Python.h":
    """
    #define hmmtag_allocate(type, size) ((PyTypeObject*) type)->tp_alloc((PyTypeObject*) type, size)
    #if PY_VERSION_HEX >= 0x030E0000 /* a tuple remembers its hash, and has -1 until then */
    #define hmmtag_forget_hash(row) (((PyTupleObject*) row)->ob_hash = -1)
    #else
    #define hmmtag_forget_hash(row) ((void) row)
    #endif
    """
    object _allocate "hmmtag_allocate"(type kind, Py_ssize_t size)
    void _forget_hash "hmmtag_forget_hash"(object row)
    void PyObject_GC_UnTrack(void* item)
    int PyGC_Disable()
    int PyGC_Enable()


cdef inline object new_tuple(type kind, Py_ssize_t size):
    """One of a subclass of `tuple`, to be filled by `put` with things that form no cycles."""
    row = _allocate(kind, size)
    _forget_hash(row)
    PyObject_GC_UnTrack(<void*> row)
    return row


cdef inline void put(row, Py_ssize_t place, item) noexcept:
    Py_INCREF(item)
    PyTuple_SET_ITEM(row, place, item)
