# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""`Tokens`: one block of text in flat columns, which every stage reads or fills.

Whoever reads or splits gives it the words and the sentences, and `Engine.annotate` adds the other
columns. A column of strings is one list for the whole block. Its items are shared, so there is an
object for each distinct value and not for each word.
"""

cimport cython
from cpython.list cimport PyList_GET_ITEM, PyList_GetSlice, PyList_New, PyList_SET_ITEM
from cpython.ref cimport Py_INCREF, Py_XINCREF, PyObject
from libc.stdint cimport int32_t
from libc.string cimport memset

from hmmtag.tokens.buffers cimport release
from hmmtag.tokens.prefetching cimport prefetch
from hmmtag.tokens.records cimport PyGC_Disable, PyGC_Enable, new_record, slot_offset

from collections.abc import Iterable

import numpy as np

cdef enum:
    MOST_FIELDS = 16
    RECENT_CELLS = 2048
    SHARED_OFFSETS = 65536

cdef list shared_offsets = []  # the numbers from 0 up, so that they are not made for every text


cpdef list listed(items):
    """The items of a sentence or of a batch, which a string is often mistaken for."""
    if type(items) is list:
        return list(items)
    if isinstance(items, (str, bytes)) or not isinstance(items, Iterable):
        raise TypeError(
            f"expected a list, but found {items!r:.40}. Call tag_text(text) for running text, "
            "tag(words) for one sentence, or tag_sents(sentences) for many."
        )
    return list(items)


@cython.final
cdef class Tokens:
    """It belongs to one thread. Words are numbered through the whole block, from 0.

    `words` are spelled as they were given. `multiwords` has the first word, one past the last word
    and the written form of each token such as "del", in order. `columns` has a list for each of
    "tag", "lemma" and the like. With `has_spans`, the words are from running text.
    """

    def __cinit__(self, sentences=(), bint has_spans=False):
        self.words, self.multiwords, self.columns, self.has_spans = [], [], {}, has_spans
        self.bounds = <Py_ssize_t*> reserve(&self.buffers[<int> BOUNDS], sizeof(Py_ssize_t))
        self.bounds[0] = 0
        for words in sentences:
            self.add_sentence(words)

    def __dealloc__(self):
        release(self.buffers, TOKEN_BUFFERS)

    def __len__(self):
        return len(self.words)

    cpdef int end_sentence(self, Py_ssize_t end=-1) except -1:
        """End a sentence, which may be empty, before word `end` or after the last word."""
        if end < 0:
            end = len(self.words)
        if not self.bounds[self.sentence_count] <= end <= len(self.words):
            raise IndexError("sentences end in order, and among the words")
        self.bounds = <Py_ssize_t*> reserve(
            &self.buffers[<int> BOUNDS], (self.sentence_count + 2) * sizeof(Py_ssize_t)
        )
        self.sentence_count += 1
        self.bounds[self.sentence_count] = end
        return 0

    cpdef int add_sentence(self, words) except -1:
        if self.has_spans and words:
            raise ValueError("words of running text need their spans")
        self.words.extend(words if type(words) is list else listed(words))
        return self.end_sentence()

    def add(self, str word not None, Py_ssize_t start, Py_ssize_t end):
        """Add a word of running text to the sentence that is open."""
        add_word(self, word, start, end)

    cpdef int join_to_next(self, Py_ssize_t word) except -1:
        """Note that no space follows this word. A multiword token goes by its last word."""
        if word < 0:
            raise IndexError(word)
        if word >= self.join_count:
            self.joins = <uint8_t*> reserve(&self.buffers[<int> JOINS], word + 1)
            memset(self.joins + self.join_count, 0, word - self.join_count)
            self.join_count = word + 1
        self.joins[word] = True
        return 0

    def merge_sentences(self, Py_ssize_t first):
        """Make one sentence of this one and all after it."""
        if 0 <= first < self.sentence_count:
            self.bounds[first + 1] = self.bounds[self.sentence_count]
            self.sentence_count = first + 1

    cpdef int clear(self) except -1:
        """Make room for the next block."""
        del self.words[:]
        del self.multiwords[:]
        self.columns.clear()
        self.sentence_count = self.join_count = 0
        return 0

    cdef int check(self) except -1:
        """Python code can change the list of words, so compiled loops ask first."""
        cdef size_t spans_size = self.has_spans * len(self.words) * sizeof(Span)
        if self.bounds[self.sentence_count] != len(self.words):
            raise ValueError("the last sentence must end with the last word")
        if self.buffers[<int> SPANS].size < spans_size:
            raise ValueError("words of running text need their spans")
        return 0

    cdef int check_column(self, list column) except -1:
        if column is None or len(column) != len(self.words):
            raise ValueError("a column has a cell for each word")
        return self.check()

    @property
    def starts(self):
        """The first word of each sentence, and then the number of words."""
        return [self.bounds[index] for index in range(self.sentence_count + 1)]

    @property
    def joined(self):
        """The words that no space follows."""
        return [word for word in range(self.join_count) if self.joins[word]]

    @property
    def spans(self):
        """An array with the start and the end of each word. The words of "del" share theirs."""
        self.check()
        if not (self.has_spans and self.words):
            return np.empty((0, 2), np.intp)
        return np.array(<Py_ssize_t[:len(self.words), :2]> <Py_ssize_t*> self.places)

    @spans.setter
    def spans(self, const Py_ssize_t[:, ::1] spans):
        cdef Py_ssize_t word, count = len(self.words)
        if (spans.shape[0], spans.shape[1]) != (count, 2):
            raise ValueError("each word needs a start and an end")
        self.places = <Span*> reserve(&self.buffers[<int> SPANS], count * sizeof(Span))
        for word in range(count):
            self.places[word] = Span(spans[word, 0], spans[word, 1])
        self.has_spans = True

    cpdef list by_sentence(self, list column=None):
        """The words, or another column, as a list for each sentence."""
        cdef Py_ssize_t index
        column = self.words if column is None else column
        self.check_column(column)
        # These lists hold no cycles, and would set off a search for some every few hundred.
        cdef bint was_collecting = PyGC_Disable()
        try:
            return [
                PyList_GetSlice(column, self.bounds[index], self.bounds[index + 1])
                for index in range(self.sentence_count)
            ]
        finally:
            if was_collecting:
                PyGC_Enable()

    def __reduce__(self):
        spans = self.spans if self.has_spans else None
        state = self.words, self.starts, spans, self.joined, self.multiwords, self.columns
        return Tokens, (), state

    def __setstate__(self, state):
        self.words, starts, spans, joined, self.multiwords, self.columns = state
        for end in starts[1:]:
            self.end_sentence(end)
        if spans is not None:
            self.spans = spans
        for word in joined:
            self.join_to_next(word)


@cython.final
cdef class Records:
    """Makes an object for each word, without the cost of calling its class.

    `kind` is a named tuple, or a class with slots. Its first field is the word, `start` and `end`
    are the span, and any other is the column of that name. What is missing is None.
    """

    cdef type kind
    cdef tuple names
    cdef Py_ssize_t offsets[MOST_FIELDS]
    cdef Py_ssize_t start_field, end_field

    def __cinit__(self, type kind not None):
        self.kind, self.names = kind, tuple(getattr(kind, "_fields", None) or kind.__slots__)
        if len(self.names) > MOST_FIELDS:
            raise ValueError("too many fields")
        for field, name in enumerate(self.names):
            self.offsets[field] = slot_offset(kind, name, field)
        self.start_field, self.end_field = (
            self.names.index(name) if name in self.names else -1 for name in ("start", "end")
        )

    def of(self, Tokens tokens not None):
        """A list of them for each sentence."""
        cdef list columns = [tokens.columns.get(name) for name in self.names]
        columns[0] = tokens.words
        for column in columns:
            if column is not None:
                tokens.check_column(column)
        # They hold no cycles, and would set off a search for some every few hundred.
        cdef bint was_collecting = PyGC_Disable()
        cdef Py_ssize_t n
        try:
            return [self._sentence(tokens, columns, n) for n in range(tokens.sentence_count)]
        finally:
            if was_collecting:
                PyGC_Enable()

    cdef list _sentence(self, Tokens tokens, list columns, Py_ssize_t index):
        cdef Py_ssize_t word, field, first = tokens.bounds[index], size = len(columns)
        cdef Py_ssize_t last = len(tokens.words) - 1
        cdef list records = PyList_New(tokens.bounds[index + 1] - first)
        cdef PyObject* column
        cdef PyObject* value
        start = end = None
        for word in range(first, tokens.bounds[index + 1]):
            prefetch(PyList_GET_ITEM(tokens.words, min(word + 16, last)))
            if tokens.has_spans:
                start, end = _offset(tokens.places[word].start), _offset(tokens.places[word].end)
            record = new_record(self.kind, size)
            for field in range(size):
                column = PyList_GET_ITEM(columns, field)
                if column != <PyObject*> None:
                    value = PyList_GET_ITEM(<object> column, word)
                elif field == self.start_field:
                    value = <PyObject*> start
                else:
                    value = <PyObject*> end if field == self.end_field else <PyObject*> None
                Py_XINCREF(value)
                (<PyObject**> (<char*> <PyObject*> record + self.offsets[field]))[0] = value
            Py_INCREF(record)
            PyList_SET_ITEM(records, word - first, record)
        return records


cdef inline object _offset(Py_ssize_t offset):
    if not 0 <= offset < SHARED_OFFSETS:
        return offset
    while len(shared_offsets) <= offset:
        shared_offsets.append(len(shared_offsets))
    return shared_offsets[offset]


def numbered(list column not None, dict numbers not None):
    """An array with the number of each cell's value. New values are added to `numbers`."""
    found = np.empty(len(column), np.int32)
    cdef int32_t[::1] view = found
    cdef Py_ssize_t word
    cdef size_t place
    cdef void* cell
    # Most cells are the very object that an earlier one was.
    cdef void* recent[RECENT_CELLS]
    cdef int32_t recent_numbers[RECENT_CELLS]
    memset(recent, 0, sizeof(recent))
    column = column[:]  # This keeps them alive, so that no address comes to mean another.
    for word in range(min(len(column), len(view))):
        cell = PyList_GET_ITEM(column, word)
        place = (<size_t> cell >> 4) * 0x9E3779B1U >> 12 & (RECENT_CELLS - 1)
        if recent[place] != cell:
            number = numbers.get(<object> cell)
            if number is None:
                number = numbers[<object> cell] = len(numbers)
            recent[place], recent_numbers[place] = cell, number
        view[word] = recent_numbers[place]
    return found
