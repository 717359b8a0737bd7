"""What it takes to make named tuples and objects with slots, without calling their class."""

cdef extern from "Python.h":
    """
    #include <stddef.h>
    #include "structmember.h"
    static inline PyObject* hmmtag_new_record(PyObject* kind, Py_ssize_t size) {
        PyTypeObject* type = (PyTypeObject*) kind;
        if (!PyType_FastSubclass(type, Py_TPFLAGS_TUPLE_SUBCLASS))
            return PyObject_GC_New(PyObject, type);
        PyTupleObject* record = PyObject_GC_NewVar(PyTupleObject, type, size);
    #if PY_VERSION_HEX >= 0x030E0000 /* a tuple remembers its hash, and has -1 until then */
        if (record) record->ob_hash = -1;
    #endif
        return (PyObject*) record;
    }
    #define hmmtag_item_offset(at) (offsetof(PyTupleObject, ob_item) + (at) * sizeof(PyObject*))
    #define hmmtag_member_offset(slot) (((PyMemberDescrObject*) (slot))->d_member->offset)
    #define hmmtag_is_member(slot) Py_IS_TYPE(slot, &PyMemberDescr_Type)
    """
    # Its fields hold rubbish, and must all be filled at once with things that form no cycles.
    object new_record "hmmtag_new_record"(object kind, Py_ssize_t size)
    Py_ssize_t _item_offset "hmmtag_item_offset"(Py_ssize_t place)
    Py_ssize_t _member_offset "hmmtag_member_offset"(object slot)
    bint _is_member "hmmtag_is_member"(object slot)
    int PyGC_Disable()
    int PyGC_Enable()


cdef inline Py_ssize_t slot_offset(type kind, str name, Py_ssize_t place) except -1:
    """Where a record holds this field, in bytes from its start."""
    if kind.__dictoffset__ or kind.__weakrefoffset__:
        raise TypeError("records have nothing but their fields")
    if issubclass(kind, tuple):
        return _item_offset(place)
    slot = getattr(kind, name)
    if not _is_member(slot):
        raise TypeError("records are named tuples, or have slots")
    return _member_offset(slot)
