# What a run that has been cut says about the end of a sentence before and after it.
# `_boundaries.py` explains ranks and thresholds.


cdef class Ranker(Cutter):
    cdef int threshold  # set by the run before
    # In a piece of a stream, earlier words are not at hand and more text may follow. A rule that
    # needs either leaves the scanner unsure, until a run of letters or a blank line.
    cdef bint is_piece, is_unsure

    cdef bint goes_on_list(self, Py_ssize_t at) except -1:
        """Whether this number is "1." after a colon, or next to the one that opens the sentence."""
        if at == self.sentence_start or not self.recent.is_from_raw_text:
            return False
        self.is_unsure = self.is_piece
        opening, number = self.words[self.sentence_start : self.sentence_start + 2], self.words[at]
        if opening[1] == "." and len(opening[0]) <= 2 and opening[0].isdecimal():
            return abs(int(number) - int(opening[0])) == 1
        return number == "1" and self.words[at - 1] == ":"

    cdef inline bint closes_quote(self, Py_ssize_t first) except -1:
        """Whether the run is a straight quote by itself, and the sentence has opened one."""
        if not self.recent.is_from_raw_text or self.words[first:] != ['"']:
            return False
        self.is_unsure = self.is_piece
        return self.words[self.sentence_start : first].count('"') % 2

    cdef int rank_opening(self, Py_ssize_t first) except -1:
        """The rank of the run whose words start at `first`."""
        cdef Py_ssize_t index
        cdef str word = self.words[first]
        cdef Py_UCS4 initial = word[0]
        if self.first_kind != WORD:
            if self.first_kind == SMILEY or self.only_trails(first) or self.closes_quote(first):
                return CONTINUATION
            if word in DASHES and self.dash_continues(first):
                return CONTINUATION
            if initial in NON_STARTERS:
                is_continued = self.first_kind == STOP and self.words[len(self.words) - 1].isalpha()
                return LOWER_CASE if is_continued else CONTINUATION
            for index in range(first, len(self.words)):
                if (<str>self.words[index])[0] not in LEADERS:
                    word = self.words[index]
                    break
        cdef Py_UCS4 letter = word[0]
        if letter.islower():
            return LOWER_CASE
        if letter == "I" and len(word) == 1:
            return PRONOUN_I if self.first_kind == WORD and self.threshold != ORDINARY else STARTER
        if not letter.isalpha():
            return UNCASED
        if self.threshold <= CAPITAL:  # no more is asked
            return CAPITAL
        if initial in QUOTES or self.recent.starters[word]:
            return STARTER
        return ORDINARY if self.threshold == ORDINARY and self.recent.ordinary[word] else CAPITAL

    cdef bint dash_continues(self, Py_ssize_t first) except -1:
        """Whether a small letter follows the dash, as where a narrator breaks in after speech."""
        cdef Py_ssize_t index = self.tokens.places[first].end
        while index < len(self.string) and self.string[index] in " \u00a0\u2009\u202f":
            index += 1
        if index == len(self.string):
            self.is_unsure = self.is_piece
            return False
        return self.string[index].islower()

    cdef inline int threshold_after(self, Py_ssize_t first) except -1:
        cdef str word = self.words[self.last_word]
        cdef Py_UCS4 mark = word[len(word) - 1]
        if self.last_kind == STOP:
            if mark == "…" or (len(word) > 1 and word.endswith("..")):
                return CAPITAL
            if self.last_word == len(self.words) - 1:
                return LOWER_CASE
            return STARTER if mark in "?!" else UNCASED  # "Why?" Tom asked.
        if self.last_kind in (SMILEY, ADDRESS, RULE):
            return CAPITAL
        if mark in ":;" and len(word) == 1 and self.last_word == len(self.words) - 1:
            return self.recent.pauses[word]
        if self.last_kind == OTHER and self.threshold != PARAGRAPH:
            if self.only_trails(first) or self.closes_quote(first):
                return max(self.threshold, UNCASED)  # « Ça va ? » demanda-t-il.
        return PARAGRAPH

    cdef inline bint only_trails(self, Py_ssize_t first) except -1:
        cdef Py_ssize_t index
        for index in range(first, len(self.words)):
            if self.words[index] not in SPACED_TRAILERS:
                return False
        return True
