cimport cython
from libc.stdint cimport uint8_t

from hmmtag.tokens.buffers cimport Buffer, reserve

cdef enum:
    BOUNDS, SPANS, JOINS, TOKEN_BUFFERS


cdef struct Span:
    Py_ssize_t start, end


@cython.final
cdef class Tokens:
    cdef readonly list words
    cdef readonly list multiwords
    cdef readonly dict columns
    cdef readonly Py_ssize_t sentence_count
    cdef readonly bint has_spans
    cdef Buffer buffers[TOKEN_BUFFERS]
    cdef Py_ssize_t* bounds  # sentence i is words[bounds[i]:bounds[i + 1]]
    cdef Span* places  # of each word, with `has_spans`
    cdef uint8_t* joins  # of the first `join_count` words: whether no space follows
    cdef Py_ssize_t join_count

    cpdef int end_sentence(self, Py_ssize_t end=*) except -1
    cpdef int add_sentence(self, words) except -1
    cpdef int join_to_next(self, Py_ssize_t word) except -1
    cpdef list by_sentence(self, list column=*)
    cpdef int clear(self) except -1
    cdef int check(self) except -1
    cdef int check_column(self, list column) except -1


cdef inline int add_word(Tokens tokens, word, Py_ssize_t start, Py_ssize_t end) except -1:
    """Add a word of running text to the sentence that is open."""
    cdef Py_ssize_t count = len(tokens.words)
    tokens.places = <Span*> reserve(&tokens.buffers[<int> SPANS], (count + 1) * sizeof(Span))
    tokens.places[count] = Span(start, end)
    tokens.words.append(word)
    return 0


cdef inline bint is_joined(Tokens tokens, Py_ssize_t word) noexcept:
    return word < tokens.join_count and tokens.joins[word]


cpdef list listed(items)
