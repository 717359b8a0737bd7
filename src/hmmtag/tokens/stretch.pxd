cimport cython
from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_GET_ITEM
from libc.stdint cimport int32_t, uint8_t, uint64_t

from hmmtag.tokens.buffers cimport Buffer
from hmmtag.tokens.columns cimport Tokens
from hmmtag.tokens.words cimport WordView

cdef enum:
    # Enough words to make releasing the GIL worthwhile, and few enough to stay in the cache.
    STRETCH_WORDS = 1024

cdef enum:
    VIEWS, SENTENCE_STARTS, TAG_NUMBERS, STRETCH_BUFFERS


@cython.final
cdef class Stretch:
    cdef readonly list plain  # it keeps alive what `words` points at, whatever the caller does
    cdef readonly dict odd
    cdef readonly tuple tag_names
    cdef readonly Py_ssize_t first, count, sentence_count
    cdef Tokens tokens
    cdef object speller, spelling_of
    cdef dict bare_spellings
    cdef tuple bare_prefixes
    cdef uint8_t[::1] letter_kinds
    cdef Buffer buffers[STRETCH_BUFFERS]
    cdef WordView* words
    cdef Py_ssize_t* starts  # sentence i is words[starts[i]:starts[i + 1]]
    cdef int32_t* tags  # of each word, by their place in `tag_names`
    cdef const uint64_t[::1] tag_keys

    cpdef Py_ssize_t read(self, Tokens tokens, Py_ssize_t sentence, Py_ssize_t size=*) except -1
    cdef bint _has_odd_letter(self, const WordView* word) except -1
    cdef int _read_odd(self, Py_ssize_t i, bint is_first) except -1
    cdef int _spell(self, Py_ssize_t i, spelling) except -1
    cdef void make_keys(self) noexcept nogil
    cdef int leave_stand_ins(self) except -1
    cpdef int take_tags(self, list tags) except -1
    cpdef own_lemma(self, Py_ssize_t i)
    cdef int clear(self) except -1


cdef inline list named(tuple names, const int32_t* numbers, Py_ssize_t count):
    cdef list cells = PyList_New(count)
    cdef Py_ssize_t i
    for i in range(count):
        Py_INCREF(<object> PyTuple_GET_ITEM(names, numbers[i]))
        PyList_SET_ITEM(cells, i, <object> PyTuple_GET_ITEM(names, numbers[i]))
    return cells


cdef inline str exact_string(word):
    """A subclass of `str` may compare or hash in a way of its own."""
    return word if type(word) is str else str.__str__(word)
