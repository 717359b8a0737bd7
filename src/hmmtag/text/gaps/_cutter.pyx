# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False, auto_pickle=False
"""Cuts a sentence into words, and learns how from sentences that are cut.

A way to cut a sentence scores the sum of these weights, and the best is found by dynamic
programming:

- for each gap that it cuts, those of the 1- to 3-grams of units, and of their kinds, nearby;
- for each word that it makes, those of the word's length, of how often the corpus has it whole and
  in pieces, and of its cost and tags in the dictionary.

An n-gram has one row of weights, with a lane for each gap around it, so it is looked up only once.
The rows of words' weights come first, then those of kinds, and then one for each key.
Model files hold the keys and the places of weights. A feature can be added, but never changed.
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.math cimport sqrt
from libc.stdint cimport INT32_MIN, int16_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t

from hmmtag.dictionary.store cimport Dictionary, Store, entry_at, step
from hmmtag.text.gaps._shortcuts cimport Shortcuts, make_shortcuts, start_words
from hmmtag.text.gaps._units cimport GRAM, PADDING, SPACE, Unit, read_units
from hmmtag.tokens.columns cimport Tokens, add_word
from hmmtag.tokens.keys cimport KeyIndex, Slot, find, home, mix
from hmmtag.tokens.prefetching cimport prefetch

import numpy as np

from hmmtag.text.gaps._characters import unit_rules

cdef enum:
    MOST_LETTERS = 2000  # of a sentence; with HEAVIEST, this keeps its score within 32 bits
    HEAVIEST = 1 << 13
    USERS_BONUS = 1 << 19  # for each gap inside a word of the user's
    LONGEST_WORD = 24  # in units, of those that are looked up
    LANES = 8
    REACH = GRAM - 1  # lane k of an n-gram that starts at unit i is for gap i - REACH + k
    WORD_BITS = 17
    WORD_FEATURES = 6
    KIND_ROWS = (1 << WORD_BITS) // LANES  # the first of them, which no kind has, stays 0
    KEY_ROWS = KIND_ROWS + 16 + 16 * 16 + 16 * 16 * 16
    STEP = 48  # the first change of a weight
    MARGIN = 40 * STEP
    KNOWN_BONUS = 10 * STEP  # for each gap in a word of the corpus, which a tiny one cannot teach
    # A slot's `extra` is a *note*: whether a longer word starts so, and then two counts.
    GOES_ON = 1
    COUNT_BITS = 15
    COUNT_MASK = (1 << COUNT_BITS) - 1

LONGEST_SENTENCE, HEAVIEST_WEIGHT, SHAPE_WITHOUT_KEYS = MOST_LETTERS, HEAVIEST, (KEY_ROWS, LANES)
ONCE_WHOLE, ONCE_IN_PIECES = 2, 2 << COUNT_BITS

cdef uint8_t[0x110000] _kinds  # 0 until a character has been met


cdef struct Candidate:
    int32_t start, entry, note  # the last two are 0 for an unknown word


cdef struct Gap:
    int32_t score, best  # for cutting it, and of the best way up to it
    int32_t following  # the next gap that the best way through the sentence cuts
    Candidate last  # word of the best way up to it
    Candidate wanted  # in learning, the word that ends here; it starts at 0 if there is none


@cython.final
cdef class _Sentence:
    cdef Unit* units
    cdef Gap* gaps
    cdef uint32_t* letters
    cdef int count  # the last gap; the first is 1

    def __dealloc__(self):
        PyMem_Free(self.units)


cdef _Sentence _read(str text, tuple rules):
    if len(text) > MOST_LETTERS:
        raise IndexError("the sentence is too long")
    cdef _Sentence sentence = _Sentence.__new__(_Sentence)
    cdef size_t size = len(text) + PADDING + LANES
    sentence.units = <Unit*> PyMem_Malloc(size * (sizeof(Unit) + sizeof(Gap) + sizeof(uint32_t)))
    if sentence.units == NULL:
        raise MemoryError
    sentence.gaps = <Gap*> (sentence.units + size) + REACH
    sentence.letters = <uint32_t*> (sentence.gaps - REACH + size)
    sentence.count = read_units(text, sentence.units, sentence.letters, _kinds, rules)
    return sentence


cdef inline int _kind_row(const Unit* unit, int n) noexcept:
    if n == 0:
        return KIND_ROWS + unit.kind
    if n == 1:
        return KIND_ROWS + 16 + 16 * unit.kind + unit[1].kind
    return KIND_ROWS + 16 + 256 + 256 * unit.kind + 16 * unit[1].kind + unit[2].kind


cdef inline int _place(int feature, uint64_t first, uint64_t second) noexcept:
    cdef uint64_t key = first * 0xD6E8FEB86659FD93ULL + 16 * second + feature
    return key * 0x9E3779B97F4A7C15ULL >> (64 - WORD_BITS)


@cython.final
cdef class GapCutter:
    """Threads can share it, unless it is learning. The model must have been checked."""

    cdef KeyIndex index
    cdef int16_t[::1] weights
    cdef Dictionary dictionary, users_words
    cdef Shortcuts shortcuts
    cdef list memory
    cdef tuple rules
    cdef Py_ssize_t row_count
    # In learning, each weight's number of changes, and their sum, each times its lesson's number.
    cdef int64_t[:, ::1] history
    cdef int64_t lesson_count

    def __init__(
        self, model, Dictionary dictionary, Dictionary users_words=None, Py_ssize_t room=0
    ):
        """`users_words` are never cut. `room` is for the keys that learning adds."""
        self.row_count = len(model.rows)
        self.index = KeyIndex(model.keys, np.arange(KEY_ROWS, self.row_count), model.notes, room)
        self.weights = weights = np.zeros((self.row_count + room) * LANES, np.int16)
        weights[:model.rows.size] = model.rows.ravel()
        self.dictionary, self.users_words = dictionary, users_words
        self.rules = unit_rules(model.keeps_foreign_words)
        self.memory = []
        if dictionary is not None:
            self.shortcuts = make_shortcuts(dictionary, self.memory)

    def cut(self, Tokens tokens not None, str text, Py_ssize_t offset):
        """Add the text, which starts at `offset`, as a sentence if it has words."""
        cdef _Sentence sentence = _read(text, self.rules)
        cdef Py_ssize_t earlier = len(tokens.words)
        cdef const Unit* first
        cdef const Unit* after
        cdef int gap = 1
        self._search(sentence, 0)
        while gap < sentence.count:
            first, gap = sentence.units + gap, sentence.gaps[gap].following
            after = sentence.units + gap
            if first.kind == SPACE:
                continue
            word = PyUnicode_FromKindAndData(
                PyUnicode_4BYTE_KIND, sentence.letters + first.first, after.first - first.first
            )
            if after.kind != SPACE or gap == sentence.count:
                tokens.join_to_next(len(tokens.words))
            add_word(tokens, word, offset + first.start, offset + (after - 1).end)
        if len(tokens.words) > earlier:
            tokens.end_sentence()

    cdef void _score_gaps(self, Unit* units, Gap* gaps, int count) noexcept:
        cdef int32_t totals[LANES]
        cdef const int16_t* row
        cdef const int16_t* kind_row
        cdef uint64_t key
        cdef int i, n, lane
        for i in range(count + 1):
            key = 1
            for n in range(GRAM):
                units[i].keys[n] = key = mix(key, units[i + n].symbol)
                prefetch(home(&self.index.table, key))
        for i in range(count + 1):
            for n in range(GRAM):
                units[i].slots[n] = find(&self.index.table, units[i].keys[n])
                prefetch(&self.weights[LANES * max(units[i].slots[n].value, <int> KIND_ROWS)])
        for i in range(-REACH, count + LANES - REACH):
            gaps[i].score, gaps[i].best = 0, INT32_MIN
        for i in range(count + 1):
            for lane in range(LANES):
                totals[lane] = 0
            for n in range(GRAM):
                row = &self.weights[LANES * max(units[i].slots[n].value, <int> KIND_ROWS)]
                kind_row = &self.weights[LANES * _kind_row(units + i, n)]
                for lane in range(LANES):
                    totals[lane] += row[lane] + kind_row[lane]
            for lane in range(2 * GRAM):
                gaps[i - REACH + lane].score += totals[lane]

    cdef void _search(self, _Sentence sentence, int margin) noexcept:
        """Find the best way. In learning, a way gains `margin` for each gap that it gets wrong."""
        cdef Gap* gaps = sentence.gaps
        cdef const Unit* units = sentence.units
        cdef Candidate unknown = Candidate(0, 0, 0)
        cdef int gap, far
        if self.dictionary is not None:
            start_words(&self.shortcuts, sentence.units, sentence.letters, sentence.count)
        self._score_gaps(sentence.units, gaps, sentence.count)
        for gap in range(2, sentence.count if margin else 0):
            gaps[gap].score += -margin if gaps[gap].wanted.start else margin
        gaps[1].best = 0
        for gap in range(1, sentence.count):
            # Long unknown words score nearly alike, so only the best start for one is kept.
            far = max(gap - GRAM, 0)
            far *= units[far].limit > gap
            unknown.start *= units[unknown.start].limit > gap
            unknown.start = far if gaps[far].best > gaps[unknown.start].best else unknown.start
            if unknown.start:
                self._offer(units, gaps, unknown, gap + 1, 0)
            self._offer_words_from(sentence, gap, margin)
            if self.users_words is not None:
                self._offer_users_words_from(sentence, gap)
        gap = sentence.count
        while gap > 1:
            gaps[gaps[gap].last.start].following = gap
            gap = gaps[gap].last.start

    cdef inline void _offer_words_from(self, _Sentence sentence, int start, bint learns) noexcept:
        """Every short stretch, and the longer ones that the corpus or the dictionary has."""
        cdef const Unit* units = sentence.units
        cdef const Store* store = NULL if self.dictionary is None else &self.dictionary.store
        cdef uint32_t state = store.root if store else 0
        cdef uint64_t key = units[start].keys[GRAM - 1]
        cdef Candidate word = Candidate(start, 0, 0)
        cdef int end, at, bonus
        for end in range(start + 1, min(units[start].limit, start + LONGEST_WORD) + 1):
            for at in range(units[end - 1].first, units[end].first):
                if not state:
                    break
                if at - units[start].first < 2:
                    state = units[start].states[at - units[start].first]
                else:
                    state = step(store, state, sentence.letters[at])
            if end - start <= GRAM:
                word.note = units[start].slots[end - start - 1].extra
            elif word.note & GOES_ON:
                key = mix(key, units[end - 1].symbol)
                word.note = find(&self.index.table, key).extra
            elif state:
                word.note = 0
            else:
                return
            word.entry = entry_at(store, state) if state else 0
            if end - start <= GRAM or word.entry or word.note > GOES_ON:
                bonus = KNOWN_BONUS * (end - start - 1) * ((word.note >> 1 & COUNT_MASK) > 0)
                self._offer(units, sentence.gaps, word, end, bonus)
                if learns and sentence.gaps[end].wanted.start == start:
                    sentence.gaps[end].wanted = word

    cdef void _offer_users_words_from(self, _Sentence sentence, int start) noexcept:
        cdef const Unit* units = sentence.units
        cdef const Store* store = &self.users_words.store
        cdef uint32_t state = store.root if units[start].kind != SPACE else 0
        cdef int end, at, bonus
        for end in range(start + 1, sentence.count + 1):
            for at in range(units[end - 1].first, units[end].first):
                state = step(store, state, sentence.letters[at]) if state else 0
            if not state:
                return
            if entry_at(store, state):
                bonus = USERS_BONUS * (end - start - 1)
                self._offer(units, sentence.gaps, Candidate(start, 0, 0), end, bonus)

    cdef inline void _offer(
        self, const Unit* units, Gap* gaps, Candidate word, int end, int score
    ) noexcept:
        cdef int places[WORD_FEATURES]
        cdef int i
        score += gaps[word.start].best + gaps[end].score
        for i in range(self._describe(units, word, end, places)):
            score += self.weights[places[i]]
        # Which is better cannot be predicted, so the loser is written too, where nothing reads it.
        gaps[end * (score > gaps[end].best)].last = word
        gaps[end].best = max(score, gaps[end].best)

    cdef inline int _describe(
        self, const Unit* units, Candidate word, int end, int* places
    ) noexcept:
        """Give the places of a word's weights, and how many there are."""
        cdef const Unit* first = units + word.start
        cdef const Unit* last = units + end - 1
        cdef int length = end - word.start, kinds = first.kind + 16 * last.kind
        if not word.entry and word.note <= GOES_ON:
            places[0] = _place(0, min(length, GRAM + 1), kinds)
            places[1] = _place(1, min(length, GRAM + 1), 0)
            return 2
        cdef int whole = word.note >> 1 & COUNT_MASK, cut = word.note >> (COUNT_BITS + 1)
        cdef int uses = (whole > 0) + (whole > 1) + (whole > 3) + (whole > 9) + (whole > 49)
        cdef int sources = (word.entry > 0) + 2 * (whole > 0), share = 0
        if cut and whole:
            share = 4 + (4 * whole > cut) + (2 * whole > cut) + (whole >= cut)
            share += (whole > cut) + (whole > 2 * cut) + (whole > 4 * cut)
        elif cut:
            share = 1 + (cut > 1) + (cut > 3)
        places[0] = _place(2, first.keys[min(length, <int> GRAM) - 1] + last.symbol, length)
        length = min(length, 6)
        places[1] = _place(3, length, sources + 4 * uses)
        places[2] = _place(4, length, sources + 4 * kinds)
        places[3] = _place(5, share, min(uses, 3))
        if not word.entry:
            return 4
        places[4] = _place(6, length, self.dictionary.store.costs[word.entry] // 16)
        places[5] = _place(7, self.shortcuts.tags[word.entry], sources + 4 * min(length, 3))
        return 6

    def add_notes(self, notes, int sign):
        """Add to the counts of these words, or take from them."""
        cdef _Sentence sentence
        cdef uint64_t key
        cdef Slot* slot
        cdef int i, note
        for word, note in notes.items():
            sentence, key = _read(word, self.rules), 1
            for i in range(1, sentence.count if sentence.count <= LONGEST_WORD + 1 else 0):
                key = mix(key, sentence.units[i].symbol)
                if slot := self._slot(key):
                    if i < sentence.count - 1:
                        slot.extra |= GOES_ON
                    else:
                        slot.extra = <uint32_t> slot.extra + <uint32_t> (sign * note)

    cdef Slot* _slot(self, uint64_t key) noexcept:
        """The key's slot, which is added if it is new, or NULL if there is no room."""
        cdef Slot* slot = find(&self.index.table, key)
        if slot.value < 0:
            if self.row_count * LANES == self.weights.shape[0]:
                return NULL
            slot.key, slot.value = key, self.row_count
            self.row_count += 1
        return slot

    def learn(self, list lessons, bint is_patch):
        """A pass of the perceptron. A lesson is a text, and a byte for each offset: 1 at a cut.

        A patch changes only the weights of its own words and longer n-grams, in larger steps.
        """
        cdef _Sentence sentence
        cdef Gap* gaps
        cdef bytes is_cut
        cdef int gap, start
        if not self.lesson_count:
            self.history = np.zeros((self.weights.shape[0], 2), np.int64)
        for text, is_cut in lessons:
            if len(is_cut) < len(text):
                raise IndexError("each offset needs a byte")
            sentence, start = _read(text, self.rules), 1
            gaps = sentence.gaps
            for gap in range(2, sentence.count + 1):
                gaps[gap].wanted = Candidate(0, 0, 0)
                if sentence.units[gap - 1].limit == gap or is_cut[sentence.units[gap].start]:
                    gaps[gap].wanted.start, start = start, gap
            self._search(sentence, MARGIN)
            self.lesson_count += 1
            start = 1
            while start < sentence.count:
                gap = gaps[start].following
                if gaps[gap].wanted.start != start:
                    self._correct(sentence, gaps[gap].last, gap, -1, is_patch)
                    for start in range(start + 1, gap + 1):
                        if gaps[start].wanted.start:
                            self._correct(sentence, gaps[start].wanted, start, 1, is_patch)
                start = gap

    cdef void _correct(
        self, _Sentence sentence, Candidate word, int end, int sign, bint is_patch
    ) noexcept:
        """Change the weights of a word, and those of the gap after it."""
        cdef int places[WORD_FEATURES]
        cdef const Unit* units = sentence.units
        cdef const Slot* slot
        cdef int i, n, count = self._describe(units, word, end, places)
        if is_patch:  # The first weight of a word that is not unknown is its own.
            count = count > 2 and end - word.start > 1
        for i in range(count):
            self._change(places[i], (16 if is_patch else 2) * sign)
        for n in range(is_patch, GRAM if units[end - 1].limit > end else 0):
            for i in range(max(end - GRAM, 0), min(end + REACH - n, sentence.count) + 1):
                if not is_patch:
                    self._change(LANES * _kind_row(units + i, n) + end - i + REACH, sign)
                if slot := self._slot(units[i].keys[n]):
                    self._change(LANES * slot.value + end - i + REACH, (1 + is_patch) * sign)

    cdef inline void _change(self, Py_ssize_t place, int steps) noexcept:
        """As in AdaGrad, a weight that often changes takes smaller steps."""
        # Roots and quotients are rounded alike on every machine.
        cdef int size = <int> (abs(steps) * STEP / sqrt(1 + self.history[place, 0] / 16.0) + 0.5)
        cdef int change = size if steps > 0 else -size
        if abs(self.weights[place] + change) <= HEAVIEST:
            self.weights[place] += change
            self.history[place, 0] += 1
            self.history[place, 1] += change * self.lesson_count

    def learned(self):
        """The keys, their notes, and each weight's mean over all the lessons."""
        keys, notes = np.zeros(self.row_count, np.uint64), np.zeros(self.row_count, np.int32)
        cdef uint64_t[::1] key = keys
        cdef int32_t[::1] note = notes
        cdef Slot slot
        for slot in self.index.table.slots[:self.index.table.mask + 1]:
            if slot.value >= 0:
                key[slot.value], note[slot.value] = slot.key, slot.extra
        rows = np.array(self.weights[:self.row_count * LANES])
        if self.lesson_count:
            changes = np.asarray(self.history)[:len(rows), 1]
            rows = rows - (changes + self.lesson_count // 2) // self.lesson_count
        return keys[KEY_ROWS:], notes[KEY_ROWS:], rows.astype(np.int16).reshape(-1, LANES)
