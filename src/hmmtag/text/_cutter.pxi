# One run to its words. `WordRules` makes the decisions that depend on the corpus.

cdef enum Kind:  # of a piece of a run
    OTHER, WORD, STOP, SMILEY, ADDRESS, RULE, FOOTNOTE, ELIDED

cdef dict KINDS = {
    None: OTHER, "word": WORD, "stop": STOP, "emoji": SMILEY, "emoticon": SMILEY,
    "address": ADDRESS, "rule": RULE, "footnote": FOOTNOTE, "elided": ELIDED,
}

cdef enum Question:  # about a recent word. Its notes say which were asked, and the answers.
    IS_WHOLE = 1
    MAY_BE_ABBREVIATION = 2
    IS_OPENER = 4

cdef enum:
    HINT_BITS = 14


cdef inline uint32_t hint_of(Text text, const TextRun* letters, Py_ssize_t end) noexcept:
    """A hash of some letters and the mark after them, or of a first mark and what follows it."""
    cdef uint32_t code = letters.code
    cdef Py_ssize_t index
    for index in range(letters.end, min(end, max(letters.end + 1, letters.start + 2))):
        code = 33 * code + <uint32_t>character_at(text, index)
    return <uint32_t>(code * 0x9E3779B1U) >> (32 - HINT_BITS)


@cython.final
cdef class RecentWords:
    """What the scanners of one tokenizer share: the rules, and their answers for recent words."""

    cdef object rules, word_counts, listed, cuts, periods, pauses, starters, ordinary, references
    cdef object closing_scores, opening_scores
    cdef frozenset multiword_forms, labels, letter_labels, openers, sign_offs
    cdef tuple multiword_endings
    cdef dict whole_forms
    cdef bint keeps_periods, has_half_spaces, is_from_raw_text, weighs_headings, reads_letters
    cdef uint8_t[1 << HINT_BITS] hints  # whether a kept form may start so: see `hint_of`
    cdef Recent* table

    def __cinit__(self, rules):
        conventions = rules.conventions
        self.table = new_recent()
        self.rules, self.word_counts, self.whole_forms = rules, rules.word_counts, rules.whole_forms
        self.multiword_forms = rules.multiword_forms
        self.multiword_endings = rules.multiword_endings
        self.openers, self.sign_offs = conventions.sure_openers, conventions.sign_offs
        self.labels, self.keeps_periods = conventions.labels, conventions.keeps_periods
        self.listed = () if conventions.dictionary is None else conventions.dictionary
        self.cuts = Memo(self.cut)
        self.periods = Memo(partial(_boundaries.threshold_after_abbreviation, conventions))
        self.pauses = Memo(partial(_boundaries.threshold_after_pause, conventions))
        self.starters = Memo(conventions.starts_sentences)
        self.ordinary = Memo(conventions.is_ordinary)
        self.references = Memo(_run_ons.may_precede_start)
        self.closing_scores = rules.run_ons.headings.closing_scores
        self.opening_scores = rules.run_ons.headings.opening_scores
        self.is_from_raw_text = conventions.is_from_raw_text
        self.weighs_headings = conventions.weighs_headings
        self.reads_letters = conventions.english and conventions.is_from_raw_text
        self.letter_labels = conventions.letter_labels
        self.has_half_spaces = rules.broken_words.has_half_spaces
        cdef TextRun letters
        cdef str form
        for form in rules.kept_forms.with_marks:
            read_until(MARK, text_of(form), 0, len(form), &letters)
            self.hints[hint_of(text_of(form), &letters, len(form))] = True

    def __dealloc__(self):
        free_recent(self.table)

    def cut(self, str text):
        return tuple([
            self.shared(token) if type(token) is str
            else (token.written, tuple([self.shared(word) for word in token.words]), token[2])
            for token in self.rules.cut(text)
        ])

    cdef inline str string(self, str text, Py_ssize_t start, Py_ssize_t end, uint32_t code):
        """`text[start:end]`, as the same object as the last time."""
        cdef Recent* slot = slot_for(self.table, code)
        if holds(slot, code, text, start, end):
            return <str>slot.word
        cdef str word = PyUnicode_Substring(text, start, end)
        keep(slot, code, word)
        return word

    cdef str shared(self, str word):
        cdef TextRun run
        read_word(text_of(word), 0, len(word), &run)
        return self.string(word, 0, len(word), run.code)

    cdef inline bint ask(self, Question question, str word, const TextRun* piece) except -1:
        """If `piece` is not the word's own, that costs only time, but for `IS_WHOLE`."""
        cdef Recent* slot = slot_for(self.table, piece.code)
        if slot.word == <PyObject*>word and slot.notes[0] & question:
            return slot.notes[1] & question
        cdef bint answer
        if question == IS_WHOLE:
            answer = self.is_plain(word, piece.classes) or self.cuts[word] == (word,)
        elif question == IS_OPENER:
            answer = word in self.openers
        else:
            answer = self.may_be_abbreviation(word)
        if slot.word == <PyObject*>word:  # another thread may have taken the slot meanwhile
            slot.notes[0] |= question
            slot.notes[1] |= question * answer
        return answer

    cdef bint is_plain(self, str word, int classes) except -1:
        """Whether this is a number or has only letters, and is surely no multiword token."""
        if classes & RAISED or classes & LETTER and classes & (DIGIT | MARK):
            return False
        if classes & MARK and word.strip("0123456789,.:/"):
            return False
        if classes & (ACCENT | RESPELLED):
            word = self.rules.conventions.fold(word)
        if word in self.multiword_forms:
            return False
        endings = self.multiword_endings
        if not endings or not word.endswith(endings) or word in self.word_counts:
            return True
        return len(word) > LONGEST_HOMOGRAPH and word in self.listed

    cdef bint may_end_heading(self, str before, str word) except -1:
        cdef double score = self.closing_scores[before]
        if score < LEAST_CLOSING_SCORE:
            return False
        return score + <double>self.opening_scores[word] > LEAST_WORD_SCORE

    cdef inline bint may_be_abbreviation(self, str word) except -1:
        if len(word) == 1 or word in self.labels or not word.isalpha():
            return True
        return len(word) <= LONGEST_GUESS and self.word_counts.get(word, 0) <= 1


cdef class Cutter:
    """Adds the words of runs to `tokens`, with spans that count from the start of `string`."""

    cdef RecentWords recent
    cdef object conventions
    cdef Tokens tokens
    cdef list words
    cdef Py_ssize_t sentence_start  # the first word of the open sentence
    cdef str string
    cdef Text text
    cdef str run_string, run_shape  # made only for the few runs whose rules need them

    # Of the last run: its first piece, and its last that is no closing quote or bracket.
    cdef Kind first_kind, last_kind
    cdef Py_ssize_t last_word
    cdef int after_period  # the threshold, if that piece is an abbreviation, and else 0

    cdef inline int cut(self, const TextRun* run) except -1:
        self.after_period = 0
        if run.classes != LETTER:
            return self.cut_pieces(run)
        self.add_words(run)
        self.first_kind = self.last_kind = WORD
        return 0

    @cython.final
    cdef int cut_pieces(self, const TextRun* run) except -1:
        cdef Py_ssize_t start = run.start, end
        cdef Kind kind
        cdef TextRun piece
        self.run_string, self.last_kind, self.last_word = None, OTHER, len(self.words)
        while start < run.end:
            kind = <Kind>self.next_piece(run, start, &piece)
            end = piece.end
            if start == run.start:
                self.first_kind = kind
            if kind == WORD:
                end = self.add_word_piece(run, &piece)
                self.last_kind, self.last_word = kind, len(self.words) - 1
            elif kind == FOOTNOTE:
                closing = self.string.index("]", start)
                self.add(start, start + 1), self.add(start + 1, closing), self.add(closing, end)
            else:
                self.add_marks(start, end, kind)
            start = end
        return 0

    cdef inline int next_piece(
        self, const TextRun* run, Py_ssize_t start, TextRun* piece
    ) except -1:
        """Fill `piece`, and give its kind. Of a word, only the beginning is read."""
        cdef Py_ssize_t end
        read_until(MARK, self.text, start, run.end, piece)
        if self.recent.hints[hint_of(self.text, piece, run.end)]:
            self.spell_out(run)
            end = self.recent.rules.kept_forms.end_at(self.run_string, start - run.start)
            if end:
                read_word(self.text, start, run.start + end, piece)
                return WORD
        if piece.end > start:
            if not may_be_special(self.text, piece, run.end):
                return WORD
        elif stands_alone(self.text, start, run.end):
            piece.end += 1
            return STOP if is_stop(character_at(self.text, start)) else OTHER
        self.spell_out(run)
        match = PATTERNS.piece.match(self.run_shape, start - run.start)
        end = run.start + match.end()
        cdef Kind kind = KINDS[match.lastgroup]
        if kind == ELIDED and not self.conventions.is_shortened(self.string[start:end]):
            kind, end = OTHER, start + 1
        read_word(self.text, start, end, piece)
        return kind

    cdef inline int spell_out(self, const TextRun* run) except -1:
        if self.run_string is None:
            self.run_string = self.string[run.start : run.end]
            self.run_shape = shape_of(self.run_string)
        return 0

    cdef inline int add(self, Py_ssize_t start, Py_ssize_t end) except -1:
        """Add this stretch of the text as one word."""
        cdef Py_UCS4 mark = character_at(self.text, start)
        if end - start == 1 and <uint32_t>mark < 256:  # Python shares these itself.
            return add_word(self.tokens, PyUnicode_FromOrdinal(mark), start, end)
        cdef TextRun word
        read_word(self.text, start, end, &word)
        cdef str string = self.recent.string(self.string, start, end, word.code)
        return add_word(self.tokens, string, start, end)

    cdef inline int add_marks(self, Py_ssize_t start, Py_ssize_t end, Kind kind) except -1:
        cdef Py_ssize_t index
        if kind == STOP and end - start > 1 and self.conventions.splits_stops(
            self.string[start:end]
        ):
            for index in range(start, end):
                self.add(index, index + 1)
        else:
            self.add(start, end)
        if kind == STOP or self.words[len(self.words) - 1] not in TRAILERS:
            self.last_kind = OTHER if kind == RULE and end - start <= 3 else kind
            self.last_word, self.after_period = len(self.words) - 1, 0
        return 0

    cdef inline Py_ssize_t add_word_piece(self, const TextRun* run, TextRun* piece) except -1:
        """Add the word that starts with `piece`, and return where it and its own marks end."""
        cdef Py_ssize_t start = piece.start, end = end_of_word(self.text, piece.end, run.end)
        cdef Py_ssize_t multiword_count = len(self.tokens.multiwords)
        cdef Py_UCS4 mark = shape_at(self.text, end, run.end)
        if mark in "+#$/-'" or (mark in ":*" and end + 1 < run.end):
            self.spell_out(run)
            end = run.start + self.recent.rules.extend_word(
                self.run_string, self.run_shape, start - run.start, end - run.start
            )
        if end != piece.end:
            read_word(self.text, start, end, piece)
        if (
            end + 1 == run.end
            and shape_at(self.text, end, run.end) == "-"
            and not piece.classes & (DIGIT | MARK)
        ):
            self.add(start, end)  # half a word, like the "im-" of "im- portant"
        else:
            self.add_words(piece)
        self.after_period = 0
        if shape_at(self.text, end, run.end) == "." and not (
            len(self.tokens.multiwords) > multiword_count and self.ends_in_multiword()
        ):
            return end + self.add_period(piece, run.end)
        return end

    cdef inline bint ends_in_multiword(self) except -1:
        multiwords = self.tokens.multiwords
        return multiwords[len(multiwords) - 1][1] == len(self.words)

    cdef inline int add_words(self, const TextRun* piece) except -1:
        cdef str word = self.recent.string(self.string, piece.start, piece.end, piece.code)
        if self.recent.ask(IS_WHOLE, word, piece):
            return add_word(self.tokens, word, piece.start, piece.end)
        return self.add_cut(self.recent.cuts[word], piece.start)

    @cython.final
    cdef int add_cut(self, tuple cut, Py_ssize_t start) except -1:
        cdef Py_ssize_t count, end
        cdef str word, written
        cdef tuple parts
        cdef bint is_spelled_out
        for token in cut:
            if type(token) is str:
                written, parts, is_spelled_out = token, (token,), True
            else:
                written, parts, is_spelled_out = <tuple>token
                count = len(self.words)
                self.tokens.multiwords.append((count, count + len(parts), written))
            end = start + len(written)
            for word in parts:
                if is_spelled_out:
                    add_word(self.tokens, word, start, start + len(word))
                    start += len(word)
                else:
                    add_word(self.tokens, word, start, end)
            start = end
        return 0

    cdef inline bint add_period(self, const TextRun* piece, Py_ssize_t end) except -1:
        """If the last word is an abbreviation, give it the period after its piece."""
        cdef Py_ssize_t index = piece.end
        cdef Py_UCS4 following = shape_at(self.text, index + 1, end)
        cdef Py_ssize_t last = len(self.words) - 1
        if following == "." and shape_at(self.text, index + 2, end) == ".":
            return False
        if not self.recent.ask(MAY_BE_ABBREVIATION, self.words[last], piece):
            return False
        if len(self.words[last]) == 1 and last > self.sentence_start:
            if self.words[last - 1] in self.recent.letter_labels:  # "vitamin D"
                return False
        threshold = self.recent.periods[self.words[last]]
        if threshold and index + 1 < end:  # What follows can only speak against an abbreviation.
            threshold = self.recent.periods.answer(self.words[last], following)
        if not threshold:
            return False
        self.after_period = threshold
        if self.recent.keeps_periods or self.words[last] in self.conventions.kept_abbreviations:
            self.words[last] = self.recent.shared(self.words[last] + ".")
            self.tokens.places[last].end += 1
        else:
            self.add(index, index + 1)
        return True

    @cython.final
    cdef int insert(self, Py_ssize_t at, str word, Span span) except -1:
        cdef Py_ssize_t later = len(self.words) - at
        add_word(self.tokens, word, 0, 0)
        self.words.insert(at, self.words.pop())
        memmove(self.tokens.places + at + 1, self.tokens.places + at, later * sizeof(Span))
        self.tokens.places[at] = span
        return self.renumber(at, 1)

    @cython.final
    cdef int merge(self, Py_ssize_t first, Py_ssize_t end, str word) except -1:
        """Put one word in the place of several that share a span."""
        cdef Span* places = self.tokens.places
        memmove(places + first + 1, places + end, (len(self.words) - end) * sizeof(Span))
        self.words[first:end] = [word]
        return self.renumber(end, first + 1 - end)

    @cython.final
    cdef int renumber(self, Py_ssize_t at, Py_ssize_t shift) except -1:
        cdef list multiwords = self.tokens.multiwords
        cdef Py_ssize_t index
        for index in reversed(range(len(multiwords))):
            first, end, written = multiwords[index]
            if first < at:
                break
            multiwords[index] = first + shift, end + shift, written
        self.last_word += shift * (self.last_word >= at)
        return 0
