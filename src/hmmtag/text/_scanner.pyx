# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""The loop over the runs of raw text, which gathers their words into sentences.

It cuts plain runs by itself: a word or number, with perhaps an opening mark before it and
closing marks after it. That is only a shortcut. `RunRules` cuts all other runs, and would give
the same result for these.

A `Scanner` belongs to one tokenizer, and its tables only save time: `cache` holds how the rules cut
recent runs, and `recent` the strings of recent plain words, by their hash. A `Scan` holds the
sentences found in one text.
"""

cimport cython
from cpython.list cimport PyList_Append
from cpython.ref cimport PyObject
from cpython.unicode cimport (
    PyUnicode_1BYTE_KIND,
    PyUnicode_DATA,
    PyUnicode_FromOrdinal,
    PyUnicode_KIND,
    PyUnicode_READ,
    PyUnicode_Substring,
)
from libc.stdint cimport uint32_t

from hmmtag.tokens.prefetching cimport prefetch, prefetch_string
from hmmtag.tokens.recent_strings cimport (
    WORDS_AHEAD, Recent, emptied, free_recent, holds, keep, new_recent, slot_for,
)
from hmmtag.text._letters cimport DIGIT, LETTER, OTHER, SPACE, Run, class_of, find_runs

from hmmtag.tokens.limits import MAX_TOKEN_LENGTH
from hmmtag.text import _boundaries
from hmmtag.text._characters import fold
from hmmtag.text._errors import TokenTooLongError
from hmmtag.text._usual_runs import UsualRuns

cdef int LOWER_CASE = _boundaries.LOWER_CASE
cdef int UNCASED = _boundaries.UNCASED
cdef int CAPITAL = _boundaries.CAPITAL
cdef int STARTER = _boundaries.STARTER
cdef int PARAGRAPH = _boundaries.PARAGRAPH
cdef int UNCHANGED = _boundaries.UNCHANGED
cdef int UNLESS_NUMBER = _boundaries.UNLESS_NUMBER
cdef Py_ssize_t LONGEST_GUESS = _boundaries.LONGEST_GUESSED_ABBREVIATION
cdef Py_ssize_t LONGEST_RUN = MAX_TOKEN_LENGTH

cdef enum:
    CACHED_RUNS = 30000
    LONGEST_CACHED_RUN = 48

# What is noted beside a recent word.
cdef enum Question:
    MAY_BE_ABBREVIATION, IS_OPENER

cdef enum Answer:
    UNASKED, NO, YES


cdef inline str folded(str word):
    return word if PyUnicode_KIND(word) == PyUnicode_1BYTE_KIND else fold(word)


@cython.final
cdef class Scanner:
    """What all scans by one tokenizer share: the rules, and their results for recent runs."""

    cdef object rules, usual_runs, word_counts
    cdef frozenset multiword_forms, abbreviations, openers, sign_offs
    cdef tuple multiword_endings
    cdef bint shortcuts
    cdef dict cache
    cdef Recent* recent

    def __cinit__(self):
        self.recent = new_recent()

    def __dealloc__(self):
        free_recent(self.recent)

    def __init__(self, rules, *, shortcuts=True):
        """Without `shortcuts` every run goes to the rules, which lets tests compare the two."""
        self.rules, self.shortcuts = rules, shortcuts
        self.usual_runs = UsualRuns(rules)
        self.word_counts = rules.word_counts
        self.multiword_forms = rules.multiword_forms
        self.multiword_endings = rules.multiword_endings
        self.abbreviations = rules.abbreviations
        self.openers, self.sign_offs = rules.openers, rules.sign_offs
        self.cache = {}

    cdef tuple cut(self, str run):
        found = self.cache.get(run)
        if found is None:
            found = (self.shortcuts and self.usual_runs.cut(run)) or tuple(self.rules.cut(run))
            if len(run) <= LONGEST_CACHED_RUN:
                if len(self.cache) >= CACHED_RUNS:
                    self.cache.clear()
                self.cache[run] = found
        return found

    cdef inline str plain_word(self, str text, Py_ssize_t start, Py_ssize_t end, uint32_t code):
        """`text[start:end]`, or None if that may be a multiword token."""
        cdef Recent* slot = slot_for(self.recent, code)
        if holds(slot, code, text, start, end):
            return <str>slot.word
        cdef str word = PyUnicode_Substring(text, start, end)
        if self.may_be_multiword(word):
            return None
        keep(slot, code, word)
        return word

    cdef inline bint ask(self, Question question, str word, uint32_t code) except -1:
        """A wrong `code` costs only time."""
        cdef Recent* slot = slot_for(self.recent, code)
        if slot.word == <PyObject*>word and slot.notes[<int>question] != UNASKED:
            return slot.notes[<int>question] == YES
        cdef bint answer = (
            word in self.openers if question == IS_OPENER else self.may_be_abbreviation(word)
        )
        if slot.word == <PyObject*>word:  # another thread may have taken the slot meanwhile
            slot.notes[<int>question] = YES if answer else NO
        return answer

    cdef inline bint may_be_multiword(self, str word) except -1:
        word = folded(word)
        if word in self.multiword_forms:
            return True
        if not self.multiword_endings or word in self.word_counts:
            return False
        return word.endswith(self.multiword_endings)

    cdef bint may_be_abbreviation(self, str word) except -1:
        word = folded(word)
        if word in self.abbreviations or len(word) == 1:
            return True
        if "0" <= word[0] <= "9":
            return len(word) == 2
        return len(word) <= LONGEST_GUESS and self.word_counts.get(word, 0) <= 1


@cython.final
cdef class Scan:
    """One pass over a text, which may be fed in pieces that do not cut a run."""

    cdef readonly list sentences
    # (sentence, first word, one past the last, written length) of each multiword token
    cdef readonly list multiwords
    # (sentence, word, whether it is certain) where a further sentence may start: see `_run_ons`
    cdef readonly list cues
    cdef Scanner scanner
    cdef list sentence
    cdef int need, line_breaks
    cdef bint shares_period, after_return, after_cue
    cdef Py_ssize_t boundary

    cdef str text
    cdef int kind
    cdef void* data

    def __init__(self, Scanner scanner not None):
        self.scanner = scanner
        self.sentences, self.multiwords, self.cues, self.sentence = [], [], [], []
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
        """Where a sentence ends late in this piece, or -1. No words are kept.

        Only the piece's end is read, so the word that its first sentence starts with is unknown.
        `settle_period` takes that for a capital, which may miss an end but never adds one.
        """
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
                self.sentence = list(sentence)
            self.shares_period = False
            self.read(start)
            self.sentences, self.multiwords, self.cues = [], [], []
            self.sentence = self.sentence[:1]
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
        cdef Run[WORDS_AHEAD] runs
        cdef const Run* run
        cdef int number, count = WORDS_AHEAD
        while count == WORDS_AHEAD:
            count = find_runs(self.text, index, runs, WORDS_AHEAD)
            for number in range(count):
                prefetch(slot_for(self.scanner.recent, runs[number].code))
            for number in range(count):
                prefetch_string(slot_for(self.scanner.recent, runs[number].code).word)
            for number in range(count):
                run = &runs[number]
                self.read_spaces(index, run.start)
                if run.end - run.start > LONGEST_RUN:
                    raise TokenTooLongError(run.start)
                if not (self.scanner.shortcuts and self.read_plain_run(run)):
                    self.read_run(run.start, run.end)
                self.line_breaks, self.after_return, index = 0, False, run.end
        return self.read_spaces(index, len(self.text))

    cdef inline int read_spaces(self, Py_ssize_t start, Py_ssize_t end) except -1:
        cdef Py_ssize_t index
        for index in range(start, end):
            self.read_space(index)
        return 0

    cdef inline int read_space(self, Py_ssize_t index) except -1:
        cdef Py_UCS4 space = self.at(index)
        if space in "\r\v\f\x85\u2028\u2029" or (space == "\n" and not self.after_return):
            self.line_breaks = min(2, self.line_breaks + 1 + (space == "\u2029"))
            # A plain stop at the end of a line does not wait for the next one, so that a
            # program can write a sentence to a pipe and get its answer.
            if self.line_breaks == 2 or self.need <= UNCASED:
                self.end_sentence(index + 1)
        if not self.sentence:
            self.boundary = index + 1
        self.after_return = space == "\r"
        return 0

    cdef inline bint read_plain_run(self, const Run* run) except -1:
        """Add the words of a plain run. If it is not one, do nothing and return False."""
        cdef Py_ssize_t start = run.start, end = run.end, first = start, last = end, stop = 0, index
        cdef int need = PARAGRAPH
        cdef Py_UCS4 mark
        cdef bint is_capital
        if self.need < UNCHANGED:
            return False
        if run.seen != LETTER:
            first += self.at(start) in '("“$'
            while last > first + 1:
                mark = self.at(last - 1)
                if mark in ".?!" and not stop:
                    stop = last - 1
                elif not (mark in ')"”' or (mark in ",:;%" and last == end)):
                    break
                last -= 1
            if not self.is_word_or_number(first, last):
                return False
        word = self.scanner.plain_word(self.text, first, last, run.code)
        if word is None:
            return False
        if stop:
            mark = self.at(stop)
            if mark == "." and self.scanner.ask(MAY_BE_ABBREVIATION, word, run.code):
                return False
            if stop == end - 1:
                need = LOWER_CASE
            elif self.at(end - 1) in ')"”':
                need = UNCASED if mark == "." else STARTER
        if self.need != PARAGRAPH:
            mark = self.at(first)
            is_capital = "A" <= mark <= "Z" and mark != "I" and self.at(start) != "$"
            if self.need == LOWER_CASE or (self.need <= CAPITAL and is_capital):
                self.end_sentence(start)
            elif first > start or not "a" <= mark <= "z":
                return False
        if first > start:
            self.note_cue(PyUnicode_FromOrdinal(self.at(start)), 0)
            PyList_Append(self.sentence, PyUnicode_FromOrdinal(self.at(start)))
        elif self.after_cue or not "a" <= self.at(first) <= "z":
            self.note_cue(word, run.code)
        PyList_Append(self.sentence, word)
        for index in range(last, end):
            PyList_Append(self.sentence, PyUnicode_FromOrdinal(self.at(index)))
        self.need, self.shares_period, self.after_cue = need, False, False
        return True

    cdef int note_cue(self, str word, uint32_t code) except -1:
        """Note the place before a run that starts with this word, if it is worth a look."""
        cdef Py_ssize_t count = len(self.sentence)
        cdef bint is_cue
        if not count or not self.sentence[count - 1]:
            return 0
        cdef Py_UCS4 first = word[0], before = (<str>self.sentence[count - 1])[0]
        if self.after_cue:
            is_cue = True
        elif "0" <= first <= "9":
            is_cue = "0" <= before <= "9"
        elif not first.isupper():
            is_cue = False
        elif before == ",":
            is_cue = count > 1 and self.sentence[count - 2] in self.scanner.sign_offs
        else:
            is_cue = before == ")" or self.scanner.ask(IS_OPENER, word, code)
        if is_cue:
            self.cues.append((len(self.sentences), count, False))
        return 0

    cdef inline bint is_word_or_number(self, Py_ssize_t start, Py_ssize_t end) except -1:
        """Whether these are all letters, or digits with single separators, as in "1,200.5"."""
        cdef Py_ssize_t index
        cdef int found = class_of(self.at(start)) if start < end else OTHER
        if found == LETTER:
            for index in range(start + 1, end):
                found |= class_of(self.at(index))
            return not found & (DIGIT | OTHER)
        if found != DIGIT:
            return False
        for index in range(start + 1, end):
            if class_of(self.at(index)) == DIGIT:
                found = DIGIT
            elif found == DIGIT and self.at(index) in ",.:/":
                found = OTHER
            else:
                return False
        return found == DIGIT

    cdef int read_run(self, Py_ssize_t start, Py_ssize_t end) except -1:
        cdef int opening, need
        cdef bint shares_period, is_cue
        cdef str run = PyUnicode_Substring(self.text, start, end)
        words, multiwords, opening, need, shares_period, starts, is_cue = self.scanner.cut(run)
        if self.need < UNCHANGED:
            self.settle_period(self.at(start))
        cdef bint is_number = end - start <= 3 and self.at(end - 1) == "." and words[0].isdecimal()
        cdef bint is_bullet = end - start == 1 and self.at(start) in "-*•◦‣▪"
        if opening >= self.need or (self.line_breaks and (is_bullet or is_number)):
            self.end_sentence(start)
        cdef Py_ssize_t offset = len(self.sentence)
        self.note_cue(words[0], 0)
        for first in <tuple>starts:
            self.cues.append((len(self.sentences), offset + first, True))
        if is_number and not offset:  # the "1." of a list
            need = PARAGRAPH
        elif run == "." and self.need != PARAGRAPH:  # a spaced ellipsis
            need = CAPITAL
        for first, last, written in <tuple>multiwords:
            self.multiwords.append((len(self.sentences), offset + first, offset + last, written))
        for word in <tuple>words:
            PyList_Append(self.sentence, word)
        if need != UNCHANGED:
            self.need = need
        self.shares_period, self.after_cue = shares_period, is_cue
        return 0

    cdef int settle_period(self, Py_UCS4 following) except -1:
        """Decide by the start of the next run whether the last period was a stop."""
        cdef bint is_abbreviation
        if self.need == UNLESS_NUMBER:
            is_abbreviation = following.isdigit()
        else:
            is_abbreviation = following.islower() and not self.sentence[0][:1].islower()
        self.need = PARAGRAPH if is_abbreviation else LOWER_CASE
        if not is_abbreviation:
            self.release_period()
        return 0

    cdef inline int release_period(self) except -1:
        if self.shares_period:
            word = self.sentence.pop()
            self.sentence += (word[: len(word) - 1], ".")
            self.shares_period = False
        return 0

    cdef int end_sentence(self, Py_ssize_t index) except -1:
        if self.sentence:
            self.release_period()
            self.sentences.append(emptied(self.sentence))
            self.boundary = index
        self.need, self.shares_period = PARAGRAPH, False
        return 0
