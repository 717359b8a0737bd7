# Output that grows. A loop keeps the place to write in a variable of its own, which can then stay
# in a register: each function takes that place, and gives the next one.

cdef extern from "Python.h":
    bint PyUnicode_IS_COMPACT_ASCII(object text)
    const bint PY_LITTLE_ENDIAN
    PyObject* new_bytes "PyBytes_FromStringAndSize"(const char* data, Py_ssize_t size) except NULL
    int _PyBytes_Resize(PyObject** data, Py_ssize_t size) except -1


@cython.final
cdef class _Bytes:
    cdef PyObject* owned
    cdef char* start
    cdef char* end

    def __dealloc__(self):
        Py_XDECREF(self.owned)

    cdef char* open(self, Py_ssize_t likely_size) except NULL:
        Py_CLEAR(self.owned)
        self.owned = new_bytes(NULL, likely_size + 64)
        self.start = PyBytes_AS_STRING(<object> self.owned)
        self.end = self.start + likely_size + 64
        return self.start

    cdef char* grown(self, char* at, Py_ssize_t more) except NULL:
        cdef Py_ssize_t size = at - self.start
        _PyBytes_Resize(&self.owned, 2 * (size + more) + 64)
        self.start = PyBytes_AS_STRING(<object> self.owned)
        self.end = self.start + 2 * (size + more) + 64
        return self.start + size

    cdef bytes close(self, char* at):
        _PyBytes_Resize(&self.owned, at - self.start)
        cdef bytes written = <bytes> self.owned
        Py_CLEAR(self.owned)
        return written

    cdef inline char* room(self, char* at, Py_ssize_t size) except NULL:
        return at if size < self.end - at else self.grown(at, size)

    cdef inline char* put_byte(self, char* at, char byte) except NULL:
        at = self.room(at, 1)
        at[0] = byte
        return at + 1

    cdef inline char* put_bytes(self, char* at, const char* data, Py_ssize_t size) except NULL:
        at = self.room(at, size)
        memcpy(at, data, size)
        return at + size

    cdef inline char* put(self, char* at, PyObject* text) except NULL:
        """A word is moved as two numbers, as a branch on its length would often go wrong."""
        cdef Py_ssize_t size = _ascii_length(text), lacking = max(8 - size, 0)
        if not (0 < size <= 16 < self.end - at and PY_LITTLE_ENDIAN):
            return self.put_any(at, text)
        cdef const char* data = <const char*> PyUnicode_DATA(<object> text)
        cdef uint64_t head, tail
        memcpy(&head, data - lacking, 8)  # the string's own header is before its letters
        memcpy(&tail, data + size - 8, 8)
        head, tail = head >> 8 * lacking, tail >> 8 * lacking
        memcpy(at, &head, 8)
        memcpy(at + size - 8 + lacking, &tail, 8)
        return at + size

    cdef char* put_any(self, char* at, PyObject* text) except NULL:
        cdef Py_ssize_t size
        cdef const char* data = _utf8(text, &size)
        return self.put_bytes(at, data, size)

    cdef inline char* put_number(self, char* at, size_t number, char after) except NULL:
        at = self.room(at, 24)
        cdef size_t rest = number // 10
        cdef char* end = at + 1 + (rest > 0)
        if number < 100:  # the same, with no branch on the number of digits
            at[0] = c"0" + rest
            (end - 1)[0], end[0] = c"0" + number % 10, after
            return end + 1
        while rest > 9:
            end, rest = end + 1, rest // 10
        at, end[0] = end, after
        while number:
            at -= 1
            at[0], number = c"0" + number % 10, number // 10
        return end + 1


cdef inline Py_ssize_t _ascii_length(PyObject* text) noexcept:
    """0 for anything but a plain string of ASCII."""
    if PyUnicode_CheckExact(<object> text) and PyUnicode_IS_COMPACT_ASCII(<object> text):
        return PyUnicode_GET_LENGTH(<object> text)
    return 0


cdef inline const char* _utf8(PyObject* text, Py_ssize_t* size) except NULL:
    size[0] = _ascii_length(text)
    if size[0]:
        return <const char*> PyUnicode_DATA(<object> text)
    return PyUnicode_AsUTF8AndSize(<object> text, size)
