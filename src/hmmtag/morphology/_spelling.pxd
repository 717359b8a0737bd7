cdef enum:
    CUE_WORD_LENGTH = 4
    CUE_ENDING_LENGTH = 2


cdef inline Py_ssize_t cue_start(Py_ssize_t length) noexcept nogil:
    """Where the letters that a neighbour is known by begin."""
    return 0 if length <= CUE_WORD_LENGTH else length - CUE_ENDING_LENGTH


cpdef str fold(str word, bint dotless=*)
cpdef bint is_literal(str word)
