# cython: language_level=3, boundscheck=True, wraparound=False, auto_pickle=False
"""Finds where the words of a scan lie in their text. Only spaces lie between them.

Its tables spare making the same objects for every text. `shared_spans` holds the spans near the
start of a text, by start and length, and `shared_offsets` the numbers from 0 up.
"""

cimport cython
from cpython.unicode cimport Py_UNICODE_ISSPACE, PyUnicode_DATA, PyUnicode_KIND, PyUnicode_READ

from hmmtag.tokens.tuples cimport PyGC_Disable, PyGC_Enable, new_tuple, put

cdef enum:
    SHARED_OFFSETS = 65536
    SHARED_STARTS = 1024
    SHARED_LENGTHS = 16

cdef list shared_spans = [None] * (SHARED_STARTS * SHARED_LENGTHS)
cdef list shared_offsets = []


cdef inline object offset_of(Py_ssize_t offset):
    if not 0 <= offset < SHARED_OFFSETS:
        return offset
    while len(shared_offsets) <= offset:
        shared_offsets.append(len(shared_offsets))
    return shared_offsets[offset]


cdef inline tuple span_of(Py_ssize_t start, Py_ssize_t end):
    """Short texts, as in the cells of a table, have the same few spans again and again."""
    if not (0 <= start < SHARED_STARTS and 0 <= end - start < SHARED_LENGTHS):
        return start, end
    cdef Py_ssize_t slot = start * SHARED_LENGTHS + end - start
    if shared_spans[slot] is None:
        shared_spans[slot] = start, end
    return <tuple>shared_spans[slot]


@cython.final
cdef class Walk:
    """One pass over the words. `places` and `shifts` say what was hidden, as in `VisibleText`."""

    cdef str text
    cdef list sentences, multiwords, places, shifts
    cdef Py_ssize_t start, end  # of the last word, in the original text
    cdef Py_ssize_t reached, passed_places, passed_multiwords, shift, shared_until
    cdef Py_ssize_t next_number, first, last, written  # the next multiword that is not spelled out

    def __init__(
        self, str text not None, list sentences not None, list multiwords not None,
        list places not None, list shifts not None,
    ):
        self.text, self.sentences, self.multiwords = text, sentences, multiwords
        self.places, self.shifts = places, shifts
        self.find_rewritten()

    cdef int find_rewritten(self) except -1:
        while self.passed_multiwords < len(self.multiwords):
            multiword = self.multiwords[self.passed_multiwords]
            self.passed_multiwords += 1
            self.next_number, self.first, self.last, self.written = multiword
            if self.written:
                return 0
        self.next_number = -1
        return 0

    cdef inline int pass_hidden(self, Py_ssize_t before) except -1:
        while (
            self.passed_places < len(self.places)
            and <Py_ssize_t>self.places[self.passed_places] < before
        ):
            self.passed_places += 1
            self.shift = self.shifts[self.passed_places]
        return 0

    cdef inline int step(self, Py_ssize_t number, Py_ssize_t position, str word) except -1:
        """Move `start` and `end` to this word of this sentence."""
        cdef Py_ssize_t start = self.reached, length = len(self.text)
        cdef int kind = PyUnicode_KIND(self.text)
        cdef void* data = PyUnicode_DATA(self.text)
        if not position:
            self.shared_until = 0
        elif position < self.shared_until:
            return 0
        while start < length and Py_UNICODE_ISSPACE(PyUnicode_READ(kind, data, start)):
            start += 1
        self.reached = start + len(word)
        if number == self.next_number and position == self.first:
            self.reached, self.shared_until = start + self.written, self.last
            self.find_rewritten()
        self.pass_hidden(start + 1)
        self.start = start + self.shift
        self.pass_hidden(self.reached)
        self.end = self.reached + self.shift
        return 0

    def spans(self):
        cdef Py_ssize_t number, position
        cdef list found = [], spans
        for number, sentence in enumerate(self.sentences):
            spans = []
            for position, word in enumerate(<list?>sentence):
                self.step(number, position, word)
                spans.append(span_of(self.start, self.end))
            found.append(spans)
        return found

    def tokens(self, type kind not None, list all_tags not None):
        """A `kind` for each word: a named tuple of the word, its tag, its start and its end."""
        if not issubclass(kind, tuple):
            raise TypeError("tokens are tuples")
        # They hold no cycles, and would set off a search for some every few hundred.
        cdef bint was_collecting = PyGC_Disable()
        try:
            return self.make_tokens(kind, all_tags)
        finally:
            if was_collecting:
                PyGC_Enable()

    cdef list make_tokens(self, type kind, list all_tags):
        cdef Py_ssize_t number, position
        cdef list found = [], tokens, tags
        for number, sentence in enumerate(self.sentences):
            tokens, tags = [], all_tags[number]
            for position, word in enumerate(<list?>sentence):
                self.step(number, position, word)
                token = new_tuple(kind, 4)
                put(token, 0, word)
                put(token, 1, tags[position])
                put(token, 2, offset_of(self.start))
                put(token, 3, offset_of(self.end))
                tokens.append(token)
            found.append(tokens)
        return found
