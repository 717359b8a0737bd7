# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Guesses a word's tags from its spelling and from its relatives in the vocabulary.

Model files hold a weight for each feature's key. A feature can be added, but never changed.
"""

cimport cython
from hmmtag.model._keys cimport Slot, find, home, mix, prefetch
from hmmtag.model._softmax cimport softmax
from hmmtag.model._words cimport (
    CAPITAL, EMPTY_KEY, initial, letter_at, lowered, part_key, set_keys, shape_of, view_word
)

import numpy as np

cdef enum:
    LONGEST_SUFFIX = 5
    LONGEST_PREFIX = 4
    LONGEST_ENDING = 3  # what is cut off a word to reach its stem
    SHORTEST_STEM = 3
    MOST_RELATIVES = 6
    MOST_OTHER_TAGS = 10  # a tag needs at least this fraction of the other casings to count

cdef enum Kind:
    BIAS = 1
    CASE, SHAPE, LENGTH, SUFFIX, PREFIX, CASE_SUFFIX, AFTER_HYPHEN, STEM, STEM_ENDING
    OTHER_CASING, CASE_OTHER_CASING, RELATIVE, RELATIVE_OWN_ENDING, RELATIVE_ENDING


cdef inline void _add(
    Features* out, Kind kind, uint64_t first, uint64_t second, float value
) noexcept nogil:
    out.keys[out.count] = mix(mix(mix(EMPTY_KEY, kind), first), second)
    out.values[out.count] = value
    out.count += 1


cdef inline int _case(const Word* word, const Shape* shape) noexcept nogil:
    """Lower case, capitalised, all capitals or other, joined with the word's style."""
    cdef int letters = 3
    if shape.smalls and not shape.capitals:
        letters = 0
    elif shape.capitals and not shape.smalls and word.length > 1:
        letters = 2
    elif initial(word) == CAPITAL:
        letters = 1
    return 4 * letters + word.style


cdef inline int _cut(const Word* word, uint64_t* stems, uint64_t* endings) noexcept nogil:
    """Fill in the keys of the word's last n letters and of the rest. Returns the largest n."""
    cdef int n, cuts = max(0, min(word.length - SHORTEST_STEM, <Py_ssize_t> LONGEST_ENDING))
    endings[0] = EMPTY_KEY
    for n in range(1, min(word.length, <Py_ssize_t> LONGEST_SUFFIX) + 1):
        endings[n] = mix(endings[n - 1], lowered(letter_at(word, word.length - n)))
    stems[cuts] = part_key(word, 0, word.length - cuts)
    for n in range(cuts, 0, -1):
        stems[n - 1] = mix(stems[n], lowered(letter_at(word, word.length - n)))
    return cuts


@cython.final
cdef class Guesser:
    """A multinomial logistic regression. It can describe words before it has weights."""

    def __init__(self, vocabulary, keys, weights, float weight_step):
        self.memory = []
        self.tag_count = vocabulary.tag_count
        self.lower_words = vocabulary.lower_index
        self.cased, self.lower = self._borrow(vocabulary.cased), self._borrow(vocabulary.lower)
        self.commonest_tag = vocabulary.lower.commonest_tags()
        self._link_relatives(vocabulary.lower_spellings())
        self.features, self.weights, self.weight_step = KeyIndex(keys), weights, weight_step

    cdef TagCounts _borrow(self, counts) except *:
        cdef const Py_ssize_t[::1] starts = counts.starts, tags = counts.tags
        cdef const double[::1] values = counts.counts, totals = counts.totals
        self.memory.append(counts)
        return TagCounts(&starts[0], &tags[0], &values[0], &totals[0])

    cdef int _link_relatives(self, list words) except -1:
        """Chain together the words that are the same but for their last few letters."""
        cdef Py_ssize_t i, count = 0, most = LONGEST_ENDING * len(words)
        cdef unsigned char[::1] memory = np.empty(most * sizeof(Relative), np.uint8)
        cdef uint64_t stems[LONGEST_ENDING + 1]
        cdef uint64_t endings[LONGEST_SUFFIX + 1]
        cdef Word word
        cdef Slot* slot
        cdef int n
        self.memory.append(memory)
        self.relatives = <Relative*> &memory[0]
        self.stems = KeyIndex(np.empty(0, np.uint64), room=most)
        for i in range(len(words)):
            view_word(&word, words[i])
            for n in range(1, _cut(&word, stems, endings) + 1):
                slot = find(&self.stems.table, stems[n])
                self.relatives[count] = Relative(endings[n], i, slot.value)
                slot.key, slot.value = stems[n], count
                count += 1
        return 0

    cdef void _describe(
        self, const Word* word, const Shape* shape, int known, int lower, Features* out
    ) noexcept nogil:
        """`known` and `lower` number the word and its lower-case form, or are -1."""
        cdef uint64_t stems[LONGEST_ENDING + 1]
        cdef uint64_t endings[LONGEST_SUFFIX + 1]
        cdef uint64_t prefix = EMPTY_KEY
        cdef int n, other, case = _case(word, shape), cuts = _cut(word, stems, endings)
        for n in range(cuts + 1):
            prefetch(home(&self.lower_words.table, stems[n]))
            prefetch(home(&self.stems.table, stems[n]))
        out.count = 0
        _add(out, BIAS, 0, 0, 1)
        _add(out, CASE, case, 0, 1)
        _add(out, SHAPE, shape.key, 0, 1)
        _add(out, LENGTH, min(word.length, 12), 0, 1)
        for n in range(1, min(word.length, <Py_ssize_t> LONGEST_SUFFIX) + 1):
            _add(out, SUFFIX, endings[n], 0, 1)
            if n <= LONGEST_ENDING:
                _add(out, CASE_SUFFIX, endings[n], case, 1)
            if n <= LONGEST_PREFIX:
                prefix = mix(prefix, lowered(letter_at(word, n - 1)))
                _add(out, PREFIX, prefix, 0, 1)
        if shape.last_hyphen >= 0:
            prefix = part_key(word, shape.last_hyphen + 1, word.length)
            other = find(&self.lower_words.table, prefix).value
            _add(out, AFTER_HYPHEN, self.commonest_tag[other] + 1 if other >= 0 else 0, 0, 1)
        for n in range(1, cuts + 1):
            other = find(&self.lower_words.table, stems[n]).value
            if other >= 0:
                _add(out, STEM, n, self.commonest_tag[other], 1)
                _add(out, STEM_ENDING, endings[n], self.commonest_tag[other], 1)
        self._add_relatives(stems, endings, cuts, lower, out)
        if lower >= 0:
            self._add_other_casings(known, lower, case, out)

    cdef void _add_other_casings(self, int known, int lower, int case, Features* out) noexcept nogil:
        """The word's own counts are left out, so that a training word looks like a new one."""
        cdef Py_ssize_t i, own = 0, own_end = 0
        cdef double count, total = self.lower.totals[lower]
        if known >= 0:
            own, own_end = self.cased.starts[known], self.cased.starts[known + 1]
            total -= self.cased.totals[known]
        for i in range(self.lower.starts[lower], self.lower.starts[lower + 1]):
            count = self.lower.counts[i]
            if own < own_end and self.cased.tags[own] == self.lower.tags[i]:
                count -= self.cased.counts[own]
                own += 1
            if count > 0 and count * MOST_OTHER_TAGS >= total:
                _add(out, OTHER_CASING, self.lower.tags[i], 0, count / total)
                _add(out, CASE_OTHER_CASING, self.lower.tags[i], case, count / total)

    cdef void _add_relatives(
        self, const uint64_t* stems, const uint64_t* endings, int cuts, int lower, Features* out
    ) noexcept nogil:
        """The tags of the other words that share the longest stem with this one."""
        cdef Py_ssize_t tags[MOST_RELATIVES]
        cdef int n, at, i, found = 0
        for n in range(cuts + 1):
            at = find(&self.stems.table, stems[n]).value
            while at >= 0 and found < MOST_RELATIVES:
                if self.relatives[at].lower_word != lower:
                    tags[found] = self.commonest_tag[self.relatives[at].lower_word]
                    if n == 0:
                        _add(out, RELATIVE_ENDING, self.relatives[at].ending, tags[found], 1)
                    i = 0
                    while tags[i] != tags[found]:
                        i += 1
                    if i == found:
                        _add(out, RELATIVE, tags[found], 0, 1)
                        _add(out, RELATIVE_OWN_ENDING, endings[n], tags[found], 1)
                    found += 1
                at = self.relatives[at].next
            if found:
                return

    cdef void guess(
        self, const Word* word, const Shape* shape, int known, int lower, float* probabilities
    ) noexcept nogil:
        cdef Features features
        cdef int rows[MOST_FEATURES]
        cdef const int8_t* weights
        cdef int i, t, tag_count = self.tag_count
        cdef float value
        self._describe(word, shape, known, lower, &features)
        # Three passes, so that the cache misses of each overlap.
        for i in range(features.count):
            prefetch(home(&self.features.table, features.keys[i]))
        for i in range(features.count):
            rows[i] = find(&self.features.table, features.keys[i]).value
            prefetch(&self.weights[max(rows[i], 0), 0])
        for t in range(tag_count):
            probabilities[t] = 0
        for i in range(features.count):
            if rows[i] >= 0:
                weights, value = &self.weights[rows[i], 0], features.values[i] * self.weight_step
                for t in range(tag_count):
                    probabilities[t] += value * weights[t]
        softmax(probabilities, tag_count)

    def describe(self, list words, const Py_ssize_t[::1] numbers, const Py_ssize_t[::1] styles):
        """The features of the given vocabulary words: where each one's start, keys and values."""
        cdef Py_ssize_t i, j, at = 0, count = numbers.shape[0]
        starts = np.zeros(count + 1, np.intp)
        keys = np.empty(count * MOST_FEATURES, np.uint64)
        values = np.empty(count * MOST_FEATURES, np.float32)
        cdef Py_ssize_t[::1] start = starts
        cdef uint64_t[::1] key = keys
        cdef float[::1] value = values
        cdef Features features
        cdef Word word
        cdef Shape shape
        for i in range(count):
            view_word(&word, words[numbers[i]])
            set_keys(&word)
            word.style, shape = styles[i], shape_of(&word)
            self._describe(
                &word, &shape, numbers[i], find(&self.lower_words.table, word.lower_key).value,
                &features,
            )
            for j in range(features.count):
                key[at + j], value[at + j] = features.keys[j], features.values[j]
            at += features.count
            start[i + 1] = at
        return starts, keys[:at], values[:at]
