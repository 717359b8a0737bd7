# cython: language_level=3, boundscheck=False, wraparound=False
"""The loops of writing that run once per token: checking words, and joining them to their tags.

They keep no table between calls. A `_Buffer` holds the UTF-8 bytes of one batch as they grow.
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from cpython.unicode cimport (
    PyUnicode_AsUTF8AndSize,
    PyUnicode_Check,
    PyUnicode_DATA,
    PyUnicode_GET_LENGTH,
)
from libc.string cimport memcpy

cdef extern from "Python.h":
    bint PyUnicode_IS_COMPACT_ASCII(object text)


def first_misfit(list sentences not None, Py_ssize_t most_spaces):
    """Find a word that would not be read back from a line of plain text, as (sentence, word).

    That is one that is empty, holds a tab, a line end or a NUL, starts or ends with a space, or
    has more than `most_spaces` in a row.
    """
    cdef Py_ssize_t sentence, index, size, at, spaces
    cdef const char* data
    cdef list words
    for sentence in range(len(sentences)):
        words = sentences[sentence]
        for index in range(len(words)):
            data = _utf8(words[index], &size)
            if size == 0 or data[0] == c" " or data[size - 1] == c" ":
                return sentence, index
            spaces = 0
            for at in range(size):
                if <unsigned char>data[at] > c" ":
                    spaces = 0
                    continue
                spaces = spaces + 1 if data[at] == c" " else 0
                if spaces > most_spaces or data[at] in b"\t\n\r\0":
                    return sentence, index
    return None


def join_pairs(
    list sentences not None,
    list tags not None,
    str before_tag not None,
    str between_pairs not None,
    list sentence_ends not None,
):
    """Return word, `before_tag`, tag, `between_pairs`, ... and each sentence's end, as UTF-8."""
    cdef _Buffer output = _Buffer()
    cdef Py_ssize_t sentence, index, count
    cdef list words, word_tags
    if not len(sentences) == len(tags) == len(sentence_ends):
        raise ValueError("expected tags and an end for each sentence")
    for sentence in range(len(sentences)):
        words, word_tags = sentences[sentence], tags[sentence]
        count = len(words)
        if count != len(word_tags):
            raise ValueError("expected a tag for each word")
        for index in range(count):
            output.put(words[index])
            output.put(before_tag)
            output.put(word_tags[index])
            output.put(between_pairs if index + 1 < count else sentence_ends[sentence])
    return output.data[: output.size] if output.size else b""


@cython.final
cdef class _Buffer:
    cdef char* data
    cdef Py_ssize_t size, capacity

    def __dealloc__(self):
        PyMem_Free(self.data)

    cdef inline int put(self, object text) except -1:
        cdef Py_ssize_t size
        cdef const char* data = _utf8(text, &size)
        if self.size + size >= self.capacity:
            self.grow(2 * (self.size + size) + 4096)
        if size == 1:
            self.data[self.size] = data[0]
        else:
            memcpy(self.data + self.size, data, size)
        self.size += size
        return 0

    cdef int grow(self, Py_ssize_t capacity) except -1:
        cdef void* data = PyMem_Realloc(self.data, capacity)
        if data == NULL:
            raise MemoryError
        self.data, self.capacity = <char*>data, capacity
        return 0


cdef inline const char* _utf8(object text, Py_ssize_t* size) except NULL:
    if PyUnicode_Check(text) and PyUnicode_IS_COMPACT_ASCII(text):
        size[0] = PyUnicode_GET_LENGTH(text)
        return <const char*>PyUnicode_DATA(text)
    return PyUnicode_AsUTF8AndSize(text, size)
