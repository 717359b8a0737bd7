# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Guesses a word's tags from its spelling, its relatives in the vocabulary, and a dictionary.

`rows` is a hash table from a feature's key to its 8-bit weight for each tag. `stems` leads from a
word less its last letters to a chain of `relatives`, the known words that share that stem.

Model files hold a weight for each feature's key. A feature can be added, but never changed.
"""

cimport cython
from libc.stdint cimport INT32_MAX, UINT64_MAX, int16_t
from libc.string cimport memcpy

from hmmtag.dictionary.store cimport Store, nearest_entry, tag_bits, word_tag_bits
from hmmtag.tokens.keys cimport Slot, cache_aligned, find, home, mix, table_bits
from hmmtag.tokens.words cimport (
    EMPTY_KEY, case_of, extend, letter_at, lower_letters, lowered, set_keys, shape_of, view_word,
)
from hmmtag.tokens.prefetching cimport prefetch

import numpy as np

cdef enum:
    LONGEST_PREFIX = 4
    SHORTEST_STEM = 3
    MOST_RELATIVES = 6
    SHARE_LEVELS = 2
    SHORTEST_PART = 4  # of a compound
    LONGEST_PART = 12
    LANES = 32  # tags whose weights are added at once
    MOST_STEPS = 1023  # that a tag can be behind the best

cdef enum Kind:
    BIAS = 1
    CASE, SHAPE, LENGTH, SUFFIX, PREFIX, CASE_SUFFIX, AFTER_HYPHEN, STEM, STEM_ENDING
    OTHER_CASING, CASE_OTHER_CASING, RELATIVE, ENDING_RELATIVE
    LISTED, LISTED_TAG, CASE_LISTED, ENDING_LISTED, LAST_PART


cdef inline void _add(Features* out, Kind kind, uint64_t first, uint64_t second) noexcept nogil:
    # Only a word that shares its key with another can have too many.
    if out.count < MOST_FEATURES:
        out.keys[out.count] = mix(extend(extend(first, second), kind), 0)
        out.count += 1


cdef inline void _cut(const WordView* word, Features* out) noexcept nogil:
    cdef int n
    out.endings[0] = EMPTY_KEY
    for n in range(1, min(word.length, <Py_ssize_t> LONGEST_SUFFIX) + 1):
        out.endings[n] = extend(out.endings[n - 1], lowered(letter_at(word, word.length - n)))
    _cut_stems(word, out)


cdef inline void _cut_stems(const WordView* word, Features* out) noexcept nogil:
    cdef int n, cuts = max(0, min(word.length - SHORTEST_STEM, <Py_ssize_t> LONGEST_ENDING))
    cdef uint64_t letters = lower_letters(word, 0, word.length - cuts)
    out.cuts, out.stems[cuts] = cuts, mix(letters, 0)
    for n in range(cuts, 0, -1):
        letters = extend(letters, lowered(letter_at(word, word.length - n)))
        out.stems[n - 1] = mix(letters, 0)


@cython.final
cdef class Guesser:
    """A multinomial logistic regression. It can describe words before it has weights."""

    def __init__(self, vocabulary, keys, weights, double weight_step):
        self.memory = []
        self.tag_count = vocabulary.tag_count
        self.lower_words, self.dictionary = vocabulary.lower_index, vocabulary.dictionary
        self.cased, self.lower = self._borrow(vocabulary.cased), self._borrow(vocabulary.lower)
        self._link_relatives(vocabulary.lower_spellings(), vocabulary.commonest_tags)
        self._store_weights(keys, weights)
        log_odds = np.maximum(-weight_step * np.arange(MOST_STEPS + 1), -60)
        self.odds = np.exp(log_odds).astype(np.float32)

    cdef int _store_weights(self, const uint64_t[::1] keys, const int8_t[:, ::1] weights) except -1:
        cdef int bits = table_bits(keys.shape[0])
        cdef Py_ssize_t i
        cdef char* row
        self.row_size, self.shift = (sizeof(uint64_t) + self.tag_count + 31) // 32 * 32, 64 - bits
        self.rows = <char*> cache_aligned((self.row_size << bits) + LANES, self.memory)
        for i in range(keys.shape[0]):
            if keys[i]:
                row = self._row(keys[i])
                (<uint64_t*> row)[0] = keys[i]
                memcpy(row + sizeof(uint64_t), &weights[i, 0], self.tag_count)
        return 0

    cdef char* _row(self, uint64_t key) noexcept nogil:
        """The key's row, or the empty one where it would go."""
        cdef uint64_t found, at = key >> self.shift
        while True:
            found = (<const uint64_t*> (self.rows + at * self.row_size))[0]
            if not min(found, found ^ key):  # one branch, as in `find`
                return self.rows + at * self.row_size
            at = (at + 1) & (UINT64_MAX >> self.shift)

    cdef void _fetch_rows(self, const Features* features, int first) noexcept nogil:
        cdef const char* row
        cdef int i
        for i in range(first, features.count):
            row = self.rows + (features.keys[i] >> self.shift) * self.row_size
            prefetch(row)
            prefetch(row + self.row_size)

    cdef TagCounts _borrow(self, counts) except *:
        cdef const Py_ssize_t[::1] starts = counts.starts, tags = counts.tags
        cdef const double[::1] values = counts.counts, totals = counts.totals
        self.memory.append(counts)
        return TagCounts(&starts[0], &tags[0], &values[0], &totals[0])

    cdef int _link_relatives(self, list words, const Py_ssize_t[::1] tags) except -1:
        """Chain together the words that are the same but for their last few letters."""
        cdef Py_ssize_t i, count = 0, most = LONGEST_ENDING * len(words)
        cdef unsigned char[::1] memory = np.empty(most * sizeof(Relative), np.uint8)
        cdef Features parts
        cdef WordView word
        cdef Slot* slot
        cdef int n
        self.memory.append(memory)
        self.relatives = <Relative*> &memory[0]
        self.stems = KeyIndex(np.empty(0, np.uint64), room=most)
        for i in range(len(words)):
            view_word(&word, words[i])
            _cut(&word, &parts)
            for n in range(1, parts.cuts + 1):
                slot = find(&self.stems.table, parts.stems[n])
                self.relatives[count] = Relative(i, tags[i], slot.value)
                slot.key, slot.value = parts.stems[n], count
                count += 1
        return 0

    cdef void request(self, const WordView* word) noexcept nogil:
        """Start fetching the slots in which `guess` will look for the word's relatives."""
        cdef Features parts
        cdef int n
        _cut_stems(word, &parts)
        for n in range(parts.cuts + 1):
            prefetch(home(&self.lower_words.table, parts.stems[n]))
            prefetch(home(&self.stems.table, parts.stems[n]))

    cdef void _spell(self, const WordView* word, const Shape* shape, Features* out) noexcept nogil:
        """Start on the features that need no vocabulary, and on fetching what `guess` will read."""
        cdef uint64_t prefix = EMPTY_KEY
        cdef int n
        _cut(word, out)
        for n in range(out.cuts + 1):
            prefetch(self.relatives + home(&self.stems.table, out.stems[n]).value)
        out.case, out.count = case_of(word, shape), 0
        _add(out, BIAS, 0, 0)
        _add(out, CASE, out.case, 0)
        _add(out, SHAPE, shape.key, 0)
        _add(out, LENGTH, min(word.length, 12), 0)
        for n in range(1, min(word.length, <Py_ssize_t> LONGEST_SUFFIX) + 1):
            _add(out, SUFFIX, out.endings[n], 0)
            if n <= LONGEST_ENDING:
                _add(out, CASE_SUFFIX, out.endings[n], out.case)
            if n <= LONGEST_PREFIX:
                prefix = extend(prefix, lowered(letter_at(word, n - 1)))
                _add(out, PREFIX, prefix, 0)
        self._fetch_rows(out, 0)

    cdef void _add_kinship(
        self, const WordView* word, const Shape* shape, int known, int lower, Features* out
    ) noexcept nogil:
        """`known` and `lower` number the word and its lower-case form, or are -1."""
        cdef const Slot* other
        cdef uint64_t letters
        cdef int n
        if shape.last_hyphen >= 0:
            letters = lower_letters(word, shape.last_hyphen + 1, word.length)
            other = find(&self.lower_words.table, mix(letters, 0))
            _add(out, AFTER_HYPHEN, other.value >= 0, other.commonest_tag)
        for n in range(1, out.cuts + 1):
            other = find(&self.lower_words.table, out.stems[n])
            if other.value >= 0:
                _add(out, STEM, n, other.commonest_tag)
                _add(out, STEM_ENDING, out.endings[n], other.commonest_tag)
        self._add_relatives(lower, out)
        if lower >= 0:
            self._add_other_casings(known, lower, out)
        if self.dictionary is not None:
            self._add_listed_tags(word, out)

    cdef void _add_listed_tags(self, const WordView* word, Features* out) noexcept nogil:
        """The word's set of tags in the dictionary, or else that of its last part."""
        cdef const Store* store = &self.dictionary.store
        cdef uint64_t bits = word_tag_bits(store, word)
        cdef Py_ssize_t start
        cdef int bit
        _add(out, LISTED, bits, 0)
        _add(out, CASE_LISTED, bits, out.case)
        _add(out, CASE_LISTED, bits != 0, -out.case - 1)
        _add(out, ENDING_LISTED, out.endings[min(word.length, 2)], bits)
        for bit in range(64 if bits else 0):
            if bits >> bit & 1:
                _add(out, LISTED_TAG, bit, 0)
                _add(out, LISTED_TAG, bit, 1 + out.case)
        start = max(word.length - LONGEST_PART, 3)
        while not bits and start <= word.length - SHORTEST_PART:
            bits = tag_bits(store, nearest_entry(store, word, start, word.length))
            if bits:
                _add(out, LAST_PART, bits, word.length - start > SHORTEST_PART)
                _add(out, LAST_PART, bits, 2 + out.case)
            start += 1

    cdef void _add_other_casings(self, int known, int lower, Features* out) noexcept nogil:
        """The word's own counts are left out, so that a training word looks like a new one."""
        cdef Py_ssize_t i, own = 0, own_end = 0
        cdef double count, total = self.lower.totals[lower]
        cdef int level
        if known >= 0:
            own, own_end = self.cased.starts[known], self.cased.starts[known + 1]
            total -= self.cased.totals[known]
        for i in range(self.lower.starts[lower], self.lower.starts[lower + 1]):
            count = self.lower.counts[i]
            if own < own_end and self.cased.tags[own] == self.lower.tags[i]:
                count -= self.cased.counts[own]
                own += 1
            # A share is a number of repeats, so that scoring only has to add.
            for level in range(SHARE_LEVELS):
                if count * SHARE_LEVELS > (level + 0.4) * total:
                    _add(out, OTHER_CASING, self.lower.tags[i], 0)
                    _add(out, CASE_OTHER_CASING, self.lower.tags[i], out.case)

    cdef void _add_relatives(self, int lower, Features* out) noexcept nogil:
        """The tags of the other words that share the longest stem with this one."""
        cdef int tags[MOST_RELATIVES]
        cdef const Relative* relative
        cdef int n, at, i, found = 0
        for n in range(out.cuts + 1):
            at = find(&self.stems.table, out.stems[n]).value
            while at >= 0 and found < MOST_RELATIVES:
                relative = self.relatives + at
                if relative.lower_word != lower:
                    tags[found] = relative.commonest_tag
                    i = 0
                    while tags[i] != tags[found]:
                        i += 1
                    if i == found:
                        _add(out, RELATIVE, tags[found], 0)
                        _add(out, ENDING_RELATIVE, out.endings[n], tags[found])
                    found += 1
                at = relative.next
            if found:
                return

    cdef void guess(
        self, const WordView* word, const Shape* shape, int known, int lower, float* probabilities
    ) noexcept nogil:
        """g(t | w), for each tag."""
        cdef Features features
        cdef int16_t sums[LANES]
        cdef const int8_t* rows[MOST_FEATURES]
        cdef int8_t weights[LANES]
        cdef Py_ssize_t i, lane, tag, first = 0, tag_count = self.tag_count
        cdef int best = -INT32_MAX
        cdef float total = 0
        self._spell(word, shape, &features)
        cdef int spelled = features.count
        self._add_kinship(word, shape, known, lower, &features)
        self._fetch_rows(&features, spelled)
        for i in range(features.count):
            rows[i] = <const int8_t*> self._row(features.keys[i]) + sizeof(uint64_t)
        while first < tag_count:
            for lane in range(LANES):
                sums[lane] = 0
            for i in range(features.count):
                memcpy(weights, rows[i] + first, LANES)  # or the compiler would not vectorise
                for lane in range(LANES):
                    sums[lane] += weights[lane]
            for lane in range(min(tag_count - first, <Py_ssize_t> LANES)):
                probabilities[first + lane], best = sums[lane], max(best, <int> sums[lane])
            first += LANES
        for tag in range(tag_count):
            probabilities[tag] = self.odds[min(best - <int> probabilities[tag], <int> MOST_STEPS)]
            total += probabilities[tag]
        total = 1 / total
        for tag in range(tag_count):
            probabilities[tag] *= total

    def describe(self, list words, const Py_ssize_t[::1] numbers, const Py_ssize_t[::1] styles):
        """The features of the given vocabulary words: where each one's start, and the keys."""
        cdef Py_ssize_t i, j, at = 0, count = numbers.shape[0]
        starts = np.zeros(count + 1, np.intp)
        keys = np.empty(count * MOST_FEATURES, np.uint64)
        cdef Py_ssize_t[::1] start = starts
        cdef uint64_t[::1] key = keys
        cdef Features features
        cdef Shape shape
        cdef WordView word
        for i in range(count):
            view_word(&word, words[numbers[i]])
            set_keys(&word)
            word.style = styles[i]
            shape = shape_of(&word)
            self._spell(&word, &shape, &features)
            self._add_kinship(
                &word, &shape, numbers[i], find(&self.lower_words.table, word.lower_key).value,
                &features,
            )
            for j in range(features.count):
                key[at + j] = features.keys[j]
            at += features.count
            start[i + 1] = at
        return starts, keys[:at]
