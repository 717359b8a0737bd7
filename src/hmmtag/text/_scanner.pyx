# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""The one pass over raw text, which fills `Tokens` with its words, spans and sentences.

`_runs.pxi` finds the runs, `_cutter.pxi` cuts each into words, `_ranker.pxi` weighs its two ends,
and this file ends the sentences.
"""

cimport cython
from cpython.ref cimport PyObject
from cpython.unicode cimport (
    PyUnicode_DATA, PyUnicode_FromOrdinal, PyUnicode_KIND, PyUnicode_READ, PyUnicode_Substring,
)
from libc.stdint cimport uint8_t, uint16_t, uint32_t
from libc.string cimport memmove

from hmmtag.tokens.columns cimport Span, Tokens, add_word
from hmmtag.tokens.prefetching cimport prefetch, prefetch_string
from hmmtag.tokens.recent_strings cimport (
    WORDS_AHEAD, Recent, free_recent, holds, keep, new_recent, slot_for,
)

from functools import partial

from hmmtag.text import _boundaries, _characters, _clitics, _english, _headings, _hidden, _run_ons
from hmmtag.text._characters import Memo, fold, shape_of
from hmmtag.text._errors import TokenTooLongError
from hmmtag.text._patterns import PATTERNS
from hmmtag.tokens.limits import MAX_TOKEN_LENGTH

cdef int CONTINUATION = _boundaries.CONTINUATION, LOWER_CASE = _boundaries.LOWER_CASE
cdef int UNCASED = _boundaries.UNCASED, PRONOUN_I = _boundaries.PRONOUN_I
cdef int CAPITAL = _boundaries.CAPITAL, ORDINARY = _boundaries.ORDINARY
cdef int STARTER = _boundaries.STARTER
cdef int PARAGRAPH = _boundaries.PARAGRAPH, UNLESS_NUMBER = _boundaries.UNLESS_NUMBER
cdef Py_ssize_t LONGEST_RUN = MAX_TOKEN_LENGTH
cdef Py_ssize_t LONGEST_GUESS = _boundaries.LONGEST_GUESSED_ABBREVIATION
cdef Py_ssize_t LONGEST_HOMOGRAPH = _clitics.LONGEST_HOMOGRAPH
cdef Py_ssize_t LONGEST_GREETING = _run_ons.LONGEST_GREETING
cdef double LEAST_CLOSING_SCORE = _headings.LEAST_CLOSING_SCORE
cdef double LEAST_WORD_SCORE = _headings.LEAST_WORD_SCORE
cdef Py_UCS4 PICTURE = _characters.PICTURE, FLAG_HALF = _characters.FLAG_HALF
cdef str STOPS = _characters.STOPS, QUOTES = _characters.QUOTES
cdef str LEADERS = _boundaries.LEADERS, NON_STARTERS = _boundaries.NON_STARTERS
cdef frozenset THANKS = _english.THANKS
cdef tuple DASHES = _boundaries.DASHES
cdef frozenset TRAILERS = _boundaries.TRAILERS, SPACED_TRAILERS = _boundaries.SPACED_TRAILERS

include "_runs.pxi"
include "_cutter.pxi"
include "_ranker.pxi"


@cython.final
cdef class Scanner(Ranker):
    """It belongs to one thread, and adds to one `Tokens`."""

    cdef int line_breaks
    cdef bint after_return, after_reference, after_hyphen
    cdef bint shares_period  # the last word's period is a word of its own if the sentence ends
    cdef list doubts  # (word, whether it is certain) where the open sentence may be cut
    cdef Py_ssize_t boundary  # the last place in the text where no sentence was open

    def __cinit__(self, RecentWords recent not None, Tokens tokens not None):
        if not tokens.has_spans:
            raise ValueError("words of running text need their spans")
        self.recent, self.tokens, self.words, self.doubts = recent, tokens, tokens.words, []
        self.conventions, self.threshold = recent.rules.conventions, PARAGRAPH

    cpdef int add_text(self, text, Py_ssize_t offset) except -1:
        """Add the sentences of a whole text, or nothing if it is refused."""
        cdef Tokens tokens = self.tokens
        cdef Py_ssize_t first = len(self.words), sentences = tokens.sentence_count
        cdef Py_ssize_t multiwords = len(tokens.multiwords)
        tokens.check()
        self.open(text if type(text) is str else str.__str__(text))
        steps = ()  # from the text to the one that was read, the last first
        try:
            if self.recent.has_half_spaces or not self.read_whole(first, stops_at_hidden=True):
                del self.words[first:], tokens.multiwords[multiwords:]
                tokens.sentence_count = sentences
                if has_hidden(self.string):
                    steps = (_hidden.without_hidden(self.string),)
                    self.open(steps[0].text)
                steps = (self.recent.rules.broken_words.mended(self.string), *steps)
                self.open(steps[0].text)
                self.read_whole(first, stops_at_hidden=False)
        except TokenTooLongError as error:
            del self.words[first:], tokens.multiwords[multiwords:]
            tokens.sentence_count, start = sentences, error.offset
            for visible in steps:
                start = visible.original_start(start)
            raise TokenTooLongError(start) from None
        self.place_words(first, offset)
        for visible in steps:
            self.shift_spans(first, offset, visible)
        return 0

    def add_each(self, list texts not None, list sources not None):
        cdef Py_ssize_t count
        for number, text in enumerate(texts):
            count = self.tokens.sentence_count
            self.add_text(text, 0)
            if self.tokens.sentence_count == count:
                self.tokens.end_sentence()
            for _ in range(self.tokens.sentence_count - count):
                sources.append(number)

    def last_boundary(self, str text not None):
        """Where a sentence ends late in this piece of a stream, or -1. No words are kept.

        Only the piece's end is read. Where a rule asks for more, an end is missed, and never added.
        """
        cdef Py_ssize_t reach = 256, start
        self.open(text)
        self.is_piece = True
        state = self.threshold, self.line_breaks, self.after_return, self.after_hyphen
        was_unsure = self.is_unsure
        is_open = self.sentence_start < len(self.words)
        while True:
            start = self.restart_point(len(text) - reach)
            self.restart(0)
            self.tokens.clear()
            self.is_unsure = was_unsure and not start
            if not start:
                self.threshold, self.line_breaks, self.after_return, self.after_hyphen = state
            if start or is_open:
                add_word(self.tokens, "A", 0, 0)
            self.read(start, False)
            if self.boundary >= 0 or not start:
                return self.boundary
            reach = 8 * (len(text) - start)

    cdef Py_ssize_t restart_point(self, Py_ssize_t before) except -1:
        """The end of a run of letters, after which nothing earlier matters, or else 0."""
        cdef Py_ssize_t index, end = 0
        cdef int found, classes = MARK
        for index in range(before, -1, -1):
            found = class_of(character_at(self.text, index))
            if found != SPACE:
                classes |= found
            elif classes == LETTER:
                return end
            else:
                end, classes = index, 0
        return 0

    cdef inline int open(self, str text) except -1:
        self.string, self.text = text, text_of(text)
        self.boundary = -1
        return 0

    cdef inline int restart(self, Py_ssize_t first) except -1:
        self.sentence_start, self.threshold, self.line_breaks = first, PARAGRAPH, 0
        self.after_return = self.after_reference = self.after_hyphen = self.shares_period = False
        if self.doubts:
            self.doubts = []
        return 0

    cdef inline bint read_whole(self, Py_ssize_t first, bint stops_at_hidden) except -1:
        self.restart(first)
        if not self.read(0, stops_at_hidden):
            return False
        self.end_sentence(len(self.words), len(self.string))
        return True

    cdef bint read(self, Py_ssize_t index, bint stops_at_hidden) except -1:
        """Whether the text was read to its end, and not just to a hidden character or break."""
        cdef TextRun[WORDS_AHEAD] runs
        cdef const TextRun* run
        cdef Recent* table = self.recent.table
        cdef int number, count = WORDS_AHEAD
        cdef bint is_second_half
        while count == WORDS_AHEAD:
            count = find_runs(self.text, index, len(self.string), runs)
            for number in range(count):
                prefetch(slot_for(table, runs[number].code))
            for number in range(count):
                prefetch_string(slot_for(table, runs[number].code).word)
            for number in range(count):
                run = &runs[number]
                if run.classes & HIDDEN and stops_at_hidden:
                    return False
                if run.end - run.start > LONGEST_RUN:
                    raise TokenTooLongError(run.start)
                self.read_spaces(index, run.start)
                is_second_half = self.after_hyphen and self.line_breaks == 1
                if is_second_half and stops_at_hidden:
                    return False
                self.read_run(run)
                self.is_unsure |= self.is_piece & (is_second_half | self.after_hyphen)
                self.line_breaks, self.after_return, index = 0, False, run.end
        self.read_spaces(index, len(self.string))
        return True

    cdef inline int read_spaces(self, Py_ssize_t start, Py_ssize_t end) except -1:
        cdef Py_ssize_t index
        cdef Py_UCS4 space
        for index in range(start, end):
            space = character_at(self.text, index)
            if space in "\r\v\f\x85\u2028\u2029" or (space == "\n" and not self.after_return):
                self.line_breaks = min(2, self.line_breaks + 1 + (space == "\u2029"))
                self.is_unsure &= self.line_breaks < 2
                # A plain stop at the end of a line does not wait for the next one, so that a
                # program can write a sentence to a pipe and get its answer.
                if self.line_breaks == 2 or self.threshold <= UNCASED:
                    self.end_sentence(len(self.words), index + 1)
            if self.sentence_start == len(self.words) and not self.is_unsure:
                self.boundary = index + 1
            self.after_return = space == "\r"
        return 0

    cdef inline int read_run(self, const TextRun* run) except -1:
        cdef Py_UCS4 initial = character_at(self.text, run.start)
        if self.threshold < 0:
            self.settle_period(initial)
        cdef Py_ssize_t first = len(self.words), multiwords = len(self.tokens.multiwords)
        self.cut(run)
        cdef bint is_number = False, is_item = False
        if run.classes != LETTER and run.end - run.start <= 3:
            is_number = self.string[run.end - 1] == "." and self.words[first].isdecimal()
            is_item = is_number or (run.end - run.start == 1 and initial in "-*•◦‣▪")
        if (is_item and (self.line_breaks or (is_number and self.goes_on_list(first)))) or (
            self.threshold != PARAGRAPH and self.rank_opening(first) >= self.threshold
        ):
            self.end_sentence(first, run.start)
            first = self.sentence_start
        if len(self.tokens.multiwords) > multiwords and self.recent.whole_forms:
            self.keep_whole_forms(multiwords)
        if self.after_reference or not "a" <= initial <= "z":
            self.note_doubt(first, run)
        if run.classes == LETTER:
            self.threshold = PARAGRAPH
            self.shares_period = self.after_reference = self.after_hyphen = self.is_unsure = False
            return 0
        self.after_hyphen = run.classes & LETTER and self.string[run.end - 1] in "-‐\u00ad"
        self.note_stops_inside(first)
        if is_number and first == self.sentence_start:  # the "1." of a list
            self.threshold = PARAGRAPH
        elif initial == "." and run.end - run.start == 1 and self.threshold != PARAGRAPH:
            self.threshold = CAPITAL  # a spaced ellipsis
        else:
            self.threshold = self.after_period or self.threshold_after(first)
        cdef Py_ssize_t last = len(self.words) - 1
        cdef str word = self.words[last]
        self.is_unsure |= self.is_piece and self.after_period and run.end - run.start == 2  # "D."
        self.shares_period = self.after_period and self.last_word == last and len(word) > 1
        self.after_reference = word[len(word) - 1] in "]>…" or (
            len(word) > 1 and ("." in word or ":" in word) and self.recent.references[word]
        )
        return 0

    cdef int keep_whole_forms(self, Py_ssize_t number) except -1:
        """From this multiword token on, take back those that are plain words where they stand."""
        cdef list multiwords = self.tokens.multiwords
        while number < len(multiwords):
            first, end, written = multiwords[number]
            form = self.recent.whole_forms.get(written)
            before = self.words[first - 1] if first > self.sentence_start else ""
            if form and form.is_whole_after(before):
                del multiwords[number]
                self.merge(first, end, self.recent.shared(written))
            else:
                number += 1
        return 0

    cdef int note_doubt(self, Py_ssize_t at, const TextRun* run) except -1:
        """Note the place before this word, if a sentence may start there with no stop."""
        if at == self.sentence_start or self.is_piece:
            return 0
        cdef str word = self.words[at]
        cdef Py_UCS4 initial = word[0], before = (<str>self.words[at - 1])[0]
        cdef bint is_doubtful
        if self.after_reference:
            is_doubtful = True
        elif "0" <= initial <= "9":
            is_doubtful = "0" <= before <= "9"
        elif not initial.isupper():
            is_doubtful = False
        elif self.recent.reads_letters and at - self.sentence_start <= LONGEST_GREETING and (
            self.words[at - 1] in THANKS or before in ",:-" and self.may_be_greeting(at - 1)
        ):
            is_doubtful = True
        elif before == ",":
            is_doubtful = at > 1 and self.words[at - 2] in self.recent.sign_offs
        else:
            is_doubtful = before == ")" or self.recent.ask(IS_OPENER, word, run) or (
                self.recent.weighs_headings
                and self.recent.may_end_heading(self.words[at - 1], word)
            )
        if is_doubtful:
            self.doubts.append((at - self.sentence_start, False))
        return 0

    cdef bint may_be_greeting(self, Py_ssize_t mark) except -1:
        """Or the close of a letter, given the place of the mark at its end."""
        if mark == self.sentence_start:
            return False
        cdef str word = self.words[mark - 1]
        return word[0].isupper() or word in THANKS or word in self.recent.sign_offs

    cdef inline int note_stops_inside(self, Py_ssize_t first) except -1:
        cdef Py_ssize_t index
        words = None
        for index in range(first + 1, self.last_word):
            if is_stop((<str>self.words[index])[0]):
                words = words or self.words[first:]
                start = _boundaries.starts_inside(words, index - first, self.conventions)
                if start:
                    self.doubts.append((first + start - self.sentence_start, True))
        return 0

    cdef int settle_period(self, Py_UCS4 following) except -1:
        """Decide by the start of the next run whether the last period was a stop."""
        cdef bint is_abbreviation
        if self.threshold == UNLESS_NUMBER:
            is_abbreviation = following.isdigit()
        else:
            opening = self.words[self.sentence_start]
            self.is_unsure |= self.is_piece and following.islower()
            is_abbreviation = following.islower() and not opening[:1].islower()
        self.threshold = PARAGRAPH if is_abbreviation else LOWER_CASE
        if self.shares_period and not is_abbreviation:
            self.release_period(len(self.words))
        return 0

    cdef int release_period(self, Py_ssize_t end) except -1:
        """Make a word of the period that ends the word before `end`."""
        cdef str word = self.words[end - 1]
        cdef Py_ssize_t after = self.tokens.places[end - 1].end
        self.words[end - 1] = self.recent.shared(word[: len(word) - 1])
        self.tokens.places[end - 1].end -= 1
        self.shares_period = False
        return self.insert(end, ".", Span(after - 1, after))

    cdef int end_sentence(self, Py_ssize_t end, Py_ssize_t place) except -1:
        """End the open sentence before the word `end`, which is at this place in the text."""
        if end > self.sentence_start:
            if self.shares_period:
                self.release_period(end)
                end += 1
            if self.doubts:
                words = self.words[self.sentence_start : end]
                for start in self.recent.rules.run_ons.starts(words, self.doubts):
                    self.tokens.end_sentence(self.sentence_start + start)
                self.doubts = []
            self.tokens.end_sentence(end)
            self.sentence_start = end
            self.boundary = self.boundary if self.is_unsure else place
        self.threshold = PARAGRAPH
        return 0

    cdef inline int place_words(self, Py_ssize_t first, Py_ssize_t offset) except -1:
        """Note which words have no space after them, and move the spans by `offset`."""
        cdef Py_ssize_t word, count = len(self.words), length = len(self.string)
        cdef Span* places = self.tokens.places
        if count > first:
            self.tokens.join_to_next(count - 1)  # makes room
        for word in range(first, count):
            self.tokens.joins[word] = class_at(self.text, places[word].end, length) != SPACE
            places[word].start += offset
            places[word].end += offset
        return 0

    cdef int shift_spans(self, Py_ssize_t first, Py_ssize_t offset, visible) except -1:
        """Turn spans in the visible text into spans in the original."""
        cdef list gaps = visible.places, shifts = visible.shifts
        cdef Py_ssize_t word, before = 0, within
        cdef Span* span
        for word in range(first, len(self.words)):
            span = self.tokens.places + word
            while before < len(gaps) and <Py_ssize_t>gaps[before] <= span.start - offset:
                before += 1
            within = before
            while within < len(gaps) and <Py_ssize_t>gaps[within] < span.end - offset:
                within += 1
            span.start += <Py_ssize_t>shifts[before]
            span.end += <Py_ssize_t>shifts[within]
        return 0
