# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Turns each word into its candidate tags with their scores."""

cimport cython
from libc.math cimport logf
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from hmmtag.model._guesser cimport TagCounts
from hmmtag.model._keys cimport Slot, Table, cache_aligned, find, home, pair_key, prefetch
from hmmtag.model._words cimport (
    CAPITAL, CASUAL, EDGE_KEY, HEADLINE, OPENING, PLAIN, class_key, initial, set_keys, set_styles,
    shape_of, view_word,
)

import numpy as np

IMPOSSIBLE_SCORE = float(IMPOSSIBLE)
EDGE_WORD_KEY = int(EDGE_KEY)


# Forms are worked out in advance until they fill this, which only large tag sets do.
cdef Py_ssize_t MOST_FORM_BYTES = 48 << 20


cdef inline uint64_t _form_key(const Word* word) noexcept nogil:
    return word.key + (word.style != CASUAL) * word.style * 0x9E3779B97F4A7C15ULL


cdef inline void _add_constants(Cell* cell, int left, int right) noexcept nogil:
    cell.context -= left * <float> (1.0 / STEPS)
    cell.outgoing -= right * <float> (1.0 / STEPS)


cdef inline double _add_counts(
    float* sums, const TagCounts* counts, int row, double weight
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(counts.starts[row], counts.starts[row + 1]):
        sums[counts.tags[i]] += weight * counts.counts[i]
    return weight * counts.totals[row]


@cython.final
cdef class Scorer:
    def __init__(self, vocabulary, emissions, context, bint fold_apostrophes, forms):
        self.tag_count = self.most_candidates = vocabulary.tag_count
        self.fold_apostrophes = fold_apostrophes
        self.words, self.lower_words = vocabulary.index, vocabulary.lower_index
        self.forms = KeyIndex(np.empty(0, np.uint64))
        cdef const uint8_t[::1] zeros = np.zeros(2 * (self.tag_count + 1), np.uint8)
        self.memory, self.no_bonuses = [zeros], &zeros[0]
        if context is not None:
            self.neighbours_size = len(zeros)
            self.by_word, self.by_class, self.by_pair, self.rare_count = context
            self.lower_totals = vocabulary.lower.totals
        if not hasattr(emissions, "guesser"):
            self.seen_starts, self.seen_tags = vocabulary.cased.starts, vocabulary.cased.tags
            self.seen_scores, self.unseen_scores, self.unknown_scores = emissions.scores()
            return
        self.guesser, self.prior_scores = emissions.guesser, emissions.prior_scores
        self.known_weight, self.unknown_weight = emissions.known_weight, emissions.unknown_weight
        tuning = emissions.tuning
        self.guess_count, self.other_casing_count = tuning.guess_count, tuning.other_casing_count
        self.known_share, self.unknown_share = tuning.known_share, tuning.unknown_share
        self.most_candidates = min(tuning.most_candidates, self.tag_count)
        if forms is not None:
            self._prepare_forms(vocabulary.words, *forms)

    def _prepare_forms(self, list words, const Py_ssize_t[::1] number, const Py_ssize_t[::1] style):
        """Work out the columns of some words, each in a style, in advance. It changes no result."""
        # Sizes are in cells. A form's cells are followed by their bonuses.
        cdef Py_ssize_t i, at = 0, count = number.shape[0]
        cdef Py_ssize_t largest = self.most_candidates * (self.neighbours_size // sizeof(Cell) + 2)
        cdef Py_ssize_t room = min(count * largest, MOST_FORM_BYTES // <Py_ssize_t> sizeof(Cell))
        cdef float[::1] probabilities = np.empty(self.tag_count, np.float32)
        cdef Cell* cells = <Cell*> cache_aligned((room + largest) * sizeof(Cell), self.memory)
        cdef Slot* slot
        cdef Word word
        cdef int c, own
        cdef Scratch scratch = Scratch(&probabilities[0], NULL)
        self.form_cells = cells
        self.forms = KeyIndex(np.empty(0, np.uint64), room=count)
        for i in range(count):
            view_word(&word, words[number[i]])
            set_keys(&word)
            word.style = style[i]
            slot = find(&self.forms.table, _form_key(&word))
            if slot.value < 0 and at <= room and (word.style == PLAIN or initial(&word) == CAPITAL):
                slot.key, slot.value = _form_key(&word), at
                slot.extra = self.work_out(&word, Allowed(NULL, 0), scratch, cells + at, NULL)
                # Cells that share their class's bonuses have none after them.
                own = 0
                for c in range(at, at + slot.extra):
                    own += cells <= <Cell*> cells[c].neighbours < cells + at + largest
                at += slot.extra + (own * self.neighbours_size + sizeof(Cell) - 1) // sizeof(Cell)

    cdef void read(self, Word* words, Py_ssize_t count) noexcept nogil:
        """Give a sentence's words their keys and styles, and start fetching their slots."""
        cdef Table forms = self.forms.table
        cdef Table pairs = self.by_pair.rows.table if self.neighbours_size else forms
        cdef uint64_t previous = EDGE_KEY
        cdef Py_ssize_t i
        set_styles(words, count)
        for i in range(count):
            set_keys(words + i)
            words[i].pair_key, previous = pair_key(previous, words[i].lower_key), words[i].lower_key
            prefetch(home(&forms, _form_key(words + i)))
            prefetch(home(&pairs, words[i].pair_key))
        prefetch(home(&pairs, pair_key(previous, EDGE_KEY)))

    cdef void anticipate(self, Word* words, Py_ssize_t count) noexcept nogil:
        """Find the slots, and start fetching what they lead to, or tagging would mostly wait."""
        cdef Table forms = self.forms.table
        cdef const Slot* slot
        cdef const char* form
        cdef size_t size
        cdef Py_ssize_t i
        for i in range(count):
            slot = words[i].form = find(&forms, _form_key(words + i))
            if slot.value >= 0:
                form = <const char*> (self.form_cells + slot.value)
                size = slot.extra * (sizeof(Cell) + self.neighbours_size) - 1
                prefetch(form)
                prefetch(form + size // 4)
                prefetch(form + size // 2)
                prefetch(form + size - size // 4)
                prefetch(form + size)
            else:
                prefetch(home(&self.words.table, words[i].key))
                prefetch(home(&self.lower_words.table, words[i].lower_key))
        if self.neighbours_size:
            for i in range(count):
                words[i].pair = find(&self.by_pair.rows.table, words[i].pair_key)
                prefetch(self.by_pair.entries + words[i].pair.value)
                prefetch(self.by_pair.entries + words[i].pair.value + words[i].pair.extra)

    cdef int work_out(
        self, const Word* word, Allowed allowed, Scratch scratch, Cell* cells, uint8_t* neighbours
    ) noexcept nogil:
        """Write a word's cells, `allowed.count` or up to `most_candidates`, and count them.

        Their bonuses go to `neighbours`, or else straight after them.
        """
        cdef int count, known = find(&self.words.table, word.key).value
        if self.guesser is None and not self.neighbours_size:
            return self._counted_cells(known, allowed, scratch.scores, cells)
        cdef int lower = find(&self.lower_words.table, word.lower_key).value
        cdef Shape shape = shape_of(word)
        if self.guesser is None:
            count = self._counted_cells(known, allowed, scratch.scores, cells)
        else:
            self._tag_probabilities(word, &shape, known, lower, scratch.probabilities)
            count = self._guessed_cells(scratch.probabilities, known >= 0, allowed, cells)
        if self.neighbours_size:
            if neighbours == NULL:
                neighbours = <uint8_t*> (cells + count)
            self._add_context(word, &shape, lower, cells, count, neighbours)
        return count

    cdef void _add_context(
        self, const Word* word, const Shape* shape, int lower, Cell* cells, int count,
        uint8_t* neighbours,
    ) noexcept nogil:
        cdef bint rare = lower < 0 or self.lower_totals[lower] <= self.rare_count
        cdef uint64_t rare_class = class_key(word, shape)
        cdef const uint8_t* shared
        cdef uint8_t* sides
        cdef const Slot* slot
        cdef const Bonus* row
        cdef Bonus bonus
        cdef int i, j
        if lower >= 0:
            for i in range(count):
                prefetch(home(&self.by_word.rows.table, pair_key(word.lower_key, cells[i].tag)))
        for i in range(count):
            if rare:
                slot = find(&self.by_class.rows.table, pair_key(rare_class, cells[i].tag))
                shared = self.by_class.table + slot.value * self.by_class.row_size
                _add_constants(cells + i, shared[0], shared[1])
                cells[i].neighbours = shared + 2
            if lower < 0:
                continue
            slot = find(&self.by_word.rows.table, pair_key(word.lower_key, cells[i].tag))
            if slot.value < 0:
                continue
            row = self.by_word.entries + slot.value
            _add_constants(cells + i, (row - 1).left, (row - 1).right)
            memcpy(neighbours, cells[i].neighbours, self.neighbours_size)
            for j in range(slot.extra + 1):
                bonus = row[j]
                sides = neighbours + 2 * bonus.tag
                sides[0] = min(sides[0] + bonus.left, 255)
                sides[1] = min(sides[1] + bonus.right, 255)
            cells[i].neighbours = neighbours
            neighbours += self.neighbours_size

    cdef int _counted_cells(
        self, int known, Allowed allowed, double* scores, Cell* cells
    ) noexcept nogil:
        cdef Py_ssize_t i
        cdef int tag, count = 0
        for tag in range(self.tag_count):
            scores[tag] = self.unseen_scores[tag] if known >= 0 else self.unknown_scores[tag]
        if known >= 0:
            for i in range(self.seen_starts[known], self.seen_starts[known + 1]):
                scores[self.seen_tags[i]] = self.seen_scores[i]
        for i in range(allowed.count or self.tag_count):
            tag = allowed.tags[i] if allowed.count else i
            if scores[tag] > IMPOSSIBLE:
                cells[count] = bare_cell(self, tag, scores[tag])
                count += 1
        if count:
            return count
        # The user's choice stands even where the model finds it impossible.
        for i in range(allowed.count):
            cells[i] = bare_cell(self, allowed.tags[i], IMPOSSIBLE)
        return allowed.count

    cdef void _tag_probabilities(
        self, const Word* word, const Shape* shape, int known, int lower, float* probabilities
    ) noexcept nogil:
        """P(t | w) = (c(w, t) + κ·g(t | w)) / (c(w) + κ)."""
        cdef Word styled = word[0]
        if known >= 0 and word.style == CASUAL:  # a known word has no form of its own for it
            styled.style = PLAIN
        self.guesser.guess(&styled, shape, known, lower, probabilities)
        # A capital that the sentence forces says little, so the other casings count as well.
        cdef double borrowed = 0, total = 1
        if lower >= 0 and (word.style == OPENING or word.style == HEADLINE):
            borrowed = self.other_casing_count
            total += _add_counts(
                probabilities, &self.guesser.lower, lower, borrowed / self.guess_count
            )
        if known >= 0:
            total += _add_counts(
                probabilities, &self.guesser.cased, known, (1 - borrowed) / self.guess_count
            )
        cdef float scale = 1 / total
        cdef int tag
        for tag in range(self.tag_count):
            probabilities[tag] *= scale

    cdef int _guessed_cells(
        self, const float* probabilities, bint known, Allowed allowed, Cell* cells
    ) noexcept nogil:
        cdef int i, tag, count = allowed.count
        cdef float least = 0
        cdef double weight = self.known_weight if known else self.unknown_weight
        for i in range(count):
            cells[i].tag = allowed.tags[i]
        if not count:
            for tag in range(self.tag_count):
                least = max(least, probabilities[tag])
            least *= self.known_share if known else self.unknown_share
            # An insertion sort that keeps the likeliest few.
            for tag in range(self.tag_count):
                if probabilities[tag] > least:
                    count = min(count + 1, self.most_candidates)
                    i = count - 1
                    while i and probabilities[cells[i - 1].tag] < probabilities[tag]:
                        cells[i].tag = cells[i - 1].tag
                        i -= 1
                    cells[i].tag = tag
                    if count == self.most_candidates:
                        least = probabilities[cells[count - 1].tag]
        for i in range(count):
            tag = cells[i].tag
            cells[i] = bare_cell(
                self, tag, weight * logf(probabilities[tag]) - self.prior_scores[tag]
            )
        return count

    cdef const Slot* last_pair(self, const Word* word) noexcept nogil:
        """The slot for a word and the end of its sentence."""
        return find(&self.by_pair.rows.table, pair_key(word.lower_key, EDGE_KEY))

    def tag_probabilities(self, text):
        """The guesser model's P(tag | word) inside an ordinary sentence, before any pruning."""
        probabilities = np.empty(self.tag_count, np.float32)
        cdef float[::1] view = probabilities
        cdef Word word
        if self.guesser is None or not isinstance(text, str):
            raise TypeError("this takes a string, and a model with a guesser")
        view_word(&word, text)
        set_keys(&word)
        cdef Shape shape = shape_of(&word)
        self._tag_probabilities(
            &word, &shape, find(&self.words.table, word.key).value,
            find(&self.lower_words.table, word.lower_key).value, &view[0],
        )
        return probabilities
