# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""The loop over the characters of raw text.

It cuts plain runs by itself: a word or number, with at most an opening mark before it and a
closing mark after it. That is only a shortcut. `RunRules` cuts all other runs, and would give
the same result for these.
"""

cimport cython
from cpython.unicode cimport (
    Py_UNICODE_ISSPACE,
    PyUnicode_DATA,
    PyUnicode_KIND,
    PyUnicode_READ,
    PyUnicode_Substring,
)

from hmmtag._limits import MAX_TOKEN_LENGTH
from hmmtag.text import _boundaries
from hmmtag.text._characters import shape_of
from hmmtag.text._errors import TokenTooLongError

cdef int LOWER_CASE = _boundaries.LOWER_CASE
cdef int UNCASED = _boundaries.UNCASED
cdef int CAPITAL = _boundaries.CAPITAL
cdef int PARAGRAPH = _boundaries.PARAGRAPH
cdef int UNCHANGED = _boundaries.UNCHANGED
cdef Py_ssize_t LONGEST_RUN = MAX_TOKEN_LENGTH

cdef enum:
    CACHED_RUNS = 30000
    LONGEST_CACHED_RUN = 48

cdef enum:  # Classes of characters, as bits, so that those of a run can be gathered with "or".
    SPACE = 1
    LETTER = 2
    DIGIT = 4
    OTHER = 8

cdef unsigned char[0x10000] classes  # 0 until the character has been met


cdef int classify(Py_UCS4 character) except 0:
    if Py_UNICODE_ISSPACE(character):
        return SPACE
    if "0" <= character <= "9":
        return DIGIT
    # Superscripts and keycaps count as letters in a shape, but they have rules of their own.
    return LETTER if character not in "²³\u20e3" and shape_of(character).isalpha() else OTHER


cdef inline int class_of(Py_UCS4 character) except 0:
    cdef unsigned int code = character
    if code >= 0x10000:
        return OTHER
    if not classes[code]:
        classes[code] = classify(character)
    return classes[code]


@cython.final
cdef class Scanner:
    """What all scans by one tokenizer share: the rules, and their results for recent runs."""

    cdef object rules, word_counts
    cdef frozenset multiword_forms, abbreviations
    cdef tuple multiword_endings
    cdef dict cache

    def __init__(self, rules):
        self.rules = rules
        self.word_counts = rules.word_counts
        self.multiword_forms = rules.multiword_forms
        self.multiword_endings = rules.multiword_endings
        self.abbreviations = rules.abbreviations
        self.cache = {}

    cdef tuple cut(self, str run):
        found = self.cache.get(run)
        if found is None:
            found = tuple(self.rules.cut(run))
            if len(run) <= LONGEST_CACHED_RUN:
                if len(self.cache) >= CACHED_RUNS:
                    self.cache.clear()
                self.cache[run] = found
        return found

    cdef inline bint may_be_multiword(self, str word) except -1:
        if word in self.multiword_forms:
            return True
        if not self.multiword_endings or word in self.word_counts:
            return False
        return word.endswith(self.multiword_endings)

    cdef inline bint may_be_abbreviation(self, str word) except -1:
        return len(word) < 3 or word in self.abbreviations or not self.word_counts.get(word)


@cython.final
cdef class Scan:
    """One pass over a text, which may be fed in pieces that do not cut a run."""

    cdef readonly list sentences
    # (sentence, first word, one past the last, written length) of each multiword token
    cdef readonly list multiwords
    cdef Scanner scanner
    cdef list sentence
    cdef int need, line_breaks
    cdef bint shares_period, after_return
    cdef Py_ssize_t boundary

    cdef str text
    cdef int kind
    cdef void* data

    def __init__(self, Scanner scanner not None):
        self.scanner = scanner
        self.sentences, self.multiwords, self.sentence = [], [], []
        self.need = PARAGRAPH

    cdef inline Py_UCS4 at(self, Py_ssize_t index) noexcept:
        return PyUnicode_READ(self.kind, self.data, index)

    cdef open(self, str text):
        self.text, self.kind, self.data = text, PyUnicode_KIND(text), PyUnicode_DATA(text)
        self.boundary = -1

    def split(self, str text not None):
        """Add the sentences of a whole text."""
        self.open(text)
        self.read(0)
        self.end_sentence(len(text))

    def last_boundary(self, str text not None):
        """Where the last sentence to end in this piece does so, or -1. No words are kept."""
        cdef Py_ssize_t reach = 256, start
        self.open(text)
        need, line_breaks, after_return = self.need, self.line_breaks, self.after_return
        sentence = self.sentence
        while True:
            start = self.restart_point(len(text) - reach)
            if start:
                self.need, self.line_breaks, self.after_return = PARAGRAPH, 0, False
                self.sentence = [""]
            else:
                self.need, self.line_breaks, self.after_return = need, line_breaks, after_return
                self.sentence = sentence
            self.shares_period = False
            self.read(start)
            self.sentences, self.multiwords, self.sentence = [], [], self.sentence[:1]
            if self.boundary >= 0 or not start:
                return self.boundary
            reach = 8 * (len(text) - start)

    cdef Py_ssize_t restart_point(self, Py_ssize_t before) except -1:
        """The end of a run of letters, after which nothing earlier matters, or else 0."""
        cdef Py_ssize_t index, end = 0
        cdef int found, seen = OTHER
        for index in range(before, -1, -1):
            found = class_of(self.at(index))
            if found != SPACE:
                seen |= found
            elif seen == LETTER:
                return end
            else:
                end, seen = index, 0
        return 0

    cdef int read(self, Py_ssize_t index) except -1:
        cdef Py_ssize_t start, length = len(self.text)
        cdef int found, seen, kind = self.kind
        cdef void* data = self.data
        while index < length:
            seen = class_of(PyUnicode_READ(kind, data, index))
            index += 1
            if seen == SPACE:
                self.read_space(index - 1)
                continue
            start = index - 1
            while index < length:
                found = class_of(PyUnicode_READ(kind, data, index))
                if found == SPACE:
                    break
                seen |= found
                index += 1
            if index - start > LONGEST_RUN:
                raise TokenTooLongError(start)
            if not self.read_plain_run(start, index, seen):
                self.read_run(start, index)
            self.line_breaks, self.after_return = 0, False
        return 0

    cdef inline int read_space(self, Py_ssize_t index) except -1:
        cdef Py_UCS4 space = self.at(index)
        if space in "\r\v\f\x85\u2028\u2029" or (space == "\n" and not self.after_return):
            self.line_breaks = min(2, self.line_breaks + 1 + (space == "\u2029"))
            # A plain stop at the end of a line does not wait for the next one, so that a
            # program can write a sentence to a pipe and get its answer.
            if self.line_breaks == 2 or self.need <= UNCASED:
                self.end_sentence(index + 1)
        elif space == "\n" and not self.sentence:
            self.boundary = index + 1
        self.after_return = space == "\r"
        return 0

    cdef inline bint read_plain_run(self, Py_ssize_t start, Py_ssize_t end, int seen) except -1:
        cdef Py_ssize_t first = start, last = end, index
        cdef Py_UCS4 closer = 0, initial
        if seen & OTHER:
            first += self.at(start) in '("“'
            if self.at(end - 1) in ',.:;?!)"”':
                last -= 1
                closer = self.at(last)
            seen = 0
            for index in range(first, last):
                seen |= class_of(self.at(index))
        if seen != LETTER and seen != DIGIT:
            return False
        word = PyUnicode_Substring(self.text, first, last)
        if self.scanner.may_be_multiword(word):
            return False
        if closer == "." and (seen == DIGIT or self.scanner.may_be_abbreviation(word)):
            return False
        if self.need != PARAGRAPH:
            initial = self.at(first)
            if self.need == LOWER_CASE or (self.need <= CAPITAL and "A" <= initial <= "Z" and initial != "I"):
                self.end_sentence(start)
            elif not "a" <= initial <= "z":
                return False
        if first > start:
            self.sentence.append(PyUnicode_Substring(self.text, start, first))
        self.sentence.append(word)
        if closer:
            self.sentence.append(PyUnicode_Substring(self.text, last, end))
        self.need = LOWER_CASE if closer in ".?!" else PARAGRAPH
        self.shares_period = False
        return True

    cdef int read_run(self, Py_ssize_t start, Py_ssize_t end) except -1:
        cdef int opening, need
        cdef bint shares_period
        cdef str run = PyUnicode_Substring(self.text, start, end)
        words, multiwords, opening, need, shares_period = self.scanner.cut(run)
        cdef bint is_bullet = end - start == 1 and self.at(start) in "-*•◦‣▪"
        if opening >= self.need or (is_bullet and self.line_breaks):
            self.end_sentence(start)
        cdef Py_ssize_t offset = len(self.sentence)
        if not offset and end - start <= 3 and run[: end - start - 1].isdecimal():
            need = PARAGRAPH  # the "1." of a list
        for first, last, written in <tuple>multiwords:
            self.multiwords.append((len(self.sentences), offset + first, offset + last, written))
        self.sentence.extend(words)
        if need != UNCHANGED:
            self.need = need
        self.shares_period = shares_period
        return 0

    cdef int end_sentence(self, Py_ssize_t index) except -1:
        if self.sentence:
            if self.shares_period:
                word = self.sentence.pop()
                self.sentence += (word[: len(word) - 1], ".")
            self.sentences.append(self.sentence)
            self.sentence = []
            self.boundary = index
        self.need, self.shares_period = PARAGRAPH, False
        return 0


def find_spans(str text not None, list sentences not None, list multiwords not None):
    """The offsets of the words of a scan. Only spaces lie between them."""
    cdef Py_ssize_t start = 0, end = 0, length = len(text), number, position, shared_until
    rewritten = (multiword for multiword in multiwords if multiword[3])
    cdef Py_ssize_t next_number, first, last, written
    next_number, first, last, written = next(rewritten, (-1, 0, 0, 0))
    cdef list all_spans = [], spans
    for number, sentence in enumerate(sentences):
        spans = []
        shared_until = 0
        for position, word in enumerate(<list?>sentence):
            if position >= shared_until:
                start = end
                while start < length and Py_UNICODE_ISSPACE(text[start]):
                    start += 1
                end = start + len(word)
                if number == next_number and position == first:
                    end, shared_until = start + written, last
                    next_number, first, last, written = next(rewritten, (-1, 0, 0, 0))
            spans.append((start, end))
        all_spans.append(spans)
    return all_spans
