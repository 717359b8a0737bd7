# Blocks are written apart, perhaps in several processes. So a writer leaves a mark for what only
# the whole output can tell, which is a sentence's number, and for text that many rows repeat, which
# would otherwise fill the memory. A mark is the byte FF, which UTF-8 never has, and a letter. A
# `Filler` replaces the marks as the output goes out.

cdef enum:
    MOST_FILLED_BYTES = 1 << 18

# What stands between the first two marks is left out, and then repeated wherever the third is.
SHARED_START, SHARED_END, SHARED = b"\xff(", b"\xff)", b"\xff*"
# The next sentence's number, the same one again, and a sentence that is counted but not shown.
NEXT_NUMBER, SAME_NUMBER, SKIP_NUMBER = b"\xffN", b"\xffn", b"\xff+"


@cython.final
cdef class Filler:
    """It sees all of one output, in order. `count` is the last number that it gave."""

    cdef readonly Py_ssize_t count
    cdef _Bytes kept  # the shared text, and then that number
    cdef Py_ssize_t shared_size, kept_size

    def __cinit__(self):
        self.kept = _Bytes()
        self.kept.open(0)

    def fill(self, bytes data not None, write):
        """Pass the finished bytes to `write`, in parts that do not grow with what is repeated."""
        cdef const char* rest = data
        cdef const char* end = rest + len(data)
        cdef const char* mark = <const char*> memchr(rest, 0xFF, end - rest)
        if mark == NULL:
            write(data)
            return
        cdef _Bytes output = _Bytes()
        cdef Py_ssize_t size = min(2 * len(data), MOST_FILLED_BYTES + 4096), start, stop
        cdef char* at = output.open(size)
        cdef char letter
        while mark != NULL:
            letter = mark[1]  # bytes end with a zero
            if letter == c")":
                self.kept.put_bytes(self.kept.start, rest, mark - rest)
                self.shared_size = mark - rest
            else:
                at = output.put_bytes(at, rest, mark - rest)
            if letter in b"NR+)":
                self.count += letter != c")"
                self._spell_number()
            if letter in b"*RrNn":  # a row of CSV starts with both the shared text and a number
                start = self.shared_size if letter in b"Nn" else 0
                stop = self.shared_size if letter == c"*" else self.kept_size
                at = output.put_bytes(at, self.kept.start + start, stop - start)
            if at - output.start >= MOST_FILLED_BYTES:
                write(output.close(at))
                at = output.open(size)
            rest = mark + 2 if mark + 2 < end else end
            mark = <const char*> memchr(rest, 0xFF, end - rest)
        write(output.close(output.put_bytes(at, rest, end - rest)))

    cdef int _spell_number(self) except -1:
        cdef char* end = self.kept.put_number(self.kept.start + self.shared_size, self.count, 0)
        self.kept_size = end - 1 - self.kept.start if self.count else self.shared_size
        return 0
