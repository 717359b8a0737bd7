from libc.stdint cimport uint32_t

cdef enum:  # Classes of characters, as bits, so that those of a run can be gathered with "or".
    SPACE = 1
    LETTER = 2
    DIGIT = 4
    ACCENT = 8
    OTHER = 16


# The text between two spaces.
cdef struct Run:
    Py_ssize_t start, end
    int seen  # the classes of its characters
    uint32_t code  # a hash of all but its marks, so that "dog" and "(dog)," have the same


cdef int class_of(Py_UCS4 character) except 0
cdef int find_runs(str text, Py_ssize_t start, Run* runs, int most) except -1
