# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""A shortcut for the runs that are not plain, but usual in prose: '"Well-read,"', "he's—gone.'".

Nearly all are new when they are met, so no cache helps. They have letters, with hyphens,
apostrophes or dashes between them, and single marks on either side. That needs no pattern.
`RunRules` makes the harder decisions here too, and would give the same result alone.
It has no tables of its own.
"""

cimport cython
from cpython.unicode cimport PyUnicode_1BYTE_KIND, PyUnicode_FromOrdinal, PyUnicode_KIND

from hmmtag.text import _boundaries
from hmmtag.text._characters import fold, shape_of
from hmmtag.text._run_ons import is_reference

cdef object rank_opening = _boundaries.rank_opening, need_after = _boundaries.need_after
cdef object LOWER_CASE = _boundaries.LOWER_CASE, PARAGRAPH = _boundaries.PARAGRAPH

cdef enum:
    LONGEST_ELIDED = 4  # the letters of "'em" or "'till"


cdef inline str folded(str word):
    return word if PyUnicode_KIND(word) == PyUnicode_1BYTE_KIND else fold(word)


cdef inline Py_UCS4 at(str run, Py_ssize_t index) noexcept:
    """Beyond the end, there is a space."""
    return run[index] if index < len(run) else " "


cdef inline Py_ssize_t after_letters(str run, Py_ssize_t index) noexcept:
    while at(run, index).isalpha():
        index += 1
    return index


cdef bint are_single_marks(str run, Py_ssize_t start) noexcept:
    """Whether the rest of a run has only closing marks, none of which joins the next."""
    cdef Py_ssize_t index
    cdef Py_UCS4 mark
    for index in range(start, len(run)):
        mark = run[index]
        if mark in ".?!":
            if at(run, index + 1) in ".?!":
                return False
        elif mark in "'’":
            if at(run, index + 1) in "'’":
                return False
        elif mark in ":;":
            if at(run, index + 1) == ")" or at(run, index + 2) == ")":  # a smiley
                return False
        elif mark not in ',"”)':
            return False
    return True


@cython.final
cdef class UsualRuns:
    cdef object rules, conventions, word_counts
    cdef frozenset multiword_forms
    cdef tuple multiword_endings
    cdef bint has_plain_hyphens

    def __init__(self, rules):
        self.rules, self.conventions = rules, rules.conventions
        self.word_counts = rules.word_counts
        self.multiword_forms = rules.multiword_forms
        self.multiword_endings = rules.multiword_endings
        self.has_plain_hyphens = not (rules.has_hyphenated_clitics or self.may_be_multiword("-"))

    def cut(self, str run not None):
        """The fields of a `Run`, or None if the run is not a usual one."""
        cdef Py_ssize_t start = 0, end
        cdef list words = [], multiwords = []
        cdef Py_UCS4 mark
        while at(run, start) in "\"'“‘(•":
            if run[start] == "'" and at(run, start + 1) == "'":
                return None
            words.append(PyUnicode_FromOrdinal(run[start]))
            start += 1
        first_kind = None if start else "word"
        if start and run[start - 1] == "'":
            end = after_letters(run, start)
            if end - start <= LONGEST_ELIDED and self.conventions.is_shortened(run[start - 1 : end]):
                return None
        while True:
            end = after_letters(run, start)
            if end == start:
                return None
            while at(run, end) in "-'’" and at(run, end + 1).isalpha():
                end = after_letters(run, end + 1)
            if at(run, end) != "—":
                break
            self.add_words(run[start:end], words, multiwords)
            words.append("—")
            start = end + 1
        if not are_single_marks(run, end):
            return None
        if at(run, end) in "'’" and self.rules.extend_word(run, shape_of(run), start, end) != end:
            return None
        self.add_words(run[start:end], words, multiwords)

        need, last_kind = None, "word"
        if at(run, end) == ".":
            need = self.rules.add_period(shape_of(run[end : end + 3]), words, multiwords)
            end += need is not None
        cdef Py_ssize_t last = len(words) - 1
        for mark in run[end:]:
            words.append(PyUnicode_FromOrdinal(mark))
            if mark in ".?!,:;":
                last, last_kind, need = len(words) - 1, "stop" if mark in ".?!" else None, None
        cdef bint ends_in_period = bool(need) and last == len(words) - 1
        cdef bint is_lower = first_kind is not None and (<str>words[0])[0].islower()
        return (
            tuple(words),
            tuple(multiwords),
            LOWER_CASE if is_lower else rank_opening(words, first_kind, self.conventions),
            need or (need_after(words, last_kind, last) if last_kind == "stop" else PARAGRAPH),
            ends_in_period and self.conventions.keeps_periods,
            (),
            ends_in_period and is_reference(words[last]),
        )

    cdef bint may_be_multiword(self, str word) except -1:
        word = folded(word)
        return word in self.multiword_forms or word.endswith(self.multiword_endings)

    cdef int add_words(self, str text, list words, list multiwords) except -1:
        cdef Py_ssize_t first_end = after_letters(text, 0)
        if not self.may_be_multiword(text):
            if first_end == len(text):
                words.append(text)
                return 0
            if text[first_end] == "-":
                if self.add_compound(text, words):
                    return 0
            elif after_letters(text, first_end + 1) == len(text) and not (
                self.conventions.elisions or self.may_be_multiword(text[: first_end + 1])
            ):
                self.rules.add_with_clitics(text, words, multiwords)
                return 0
        self.rules.add_words(text, shape_of(text), words, multiwords)
        return 0

    cdef bint add_compound(self, str text, list words) except -1:
        """Add a compound that is cut at every hyphen. For any other, return False."""
        cdef Py_ssize_t start = 0, end
        cdef list parts = []
        if not self.has_plain_hyphens or "a-a" not in self.conventions.split_infixes:
            return False
        if folded(text) in self.word_counts or folded(text.lower()) in self.word_counts:
            return False
        while True:
            end = after_letters(text, start)
            part = text[start:end]
            if self.may_be_multiword(part):
                return False
            parts.append(part)
            if end == len(text):
                words.extend(parts)
                return True
            if text[end] != "-" or part.lower() in self.conventions.prefixes:
                return False
            parts.append("-")
            start = end + 1
