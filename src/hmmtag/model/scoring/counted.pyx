# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The scores of a counted model: emissions, and word context.

`words` and `lower_words` lead from a key to a word's number in the vocabulary. A *form* is a known
word in one style: `forms` leads from its key to its finished cells in `form_cells`, so that most
words are scored by a copy. `by_word`, `by_class` and `by_pair` hold the bonuses of word context.
"""

cimport cython
from libc.math cimport logf
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from hmmtag.tokens.buffers cimport reserve
from hmmtag.model.guesser.regression cimport TagCounts
from hmmtag.tokens.keys cimport Slot, cache_aligned, find, home, pair_key
from hmmtag.model.scoring.bonuses cimport Bonus, pair_score
from hmmtag.model.scoring.scorer cimport (
    IMPOSSIBLE, NEIGHBOURS, PROBABILITIES, SCORES, STEPS, Sentences, bare_cell,
)
from hmmtag.tokens.words cimport (
    CAPITAL, CASUAL, EDGE_KEY, HEADLINE, OPENING, PLAIN, class_key, initial,
    set_keys, shape_of, view_word,
)
from hmmtag.tokens.prefetching cimport prefetch

import numpy as np

cdef enum:
    LOOKAHEAD = 2  # sentences between asking for memory and using it

# Forms are scored in advance until they fill this, which only large tag sets do.
cdef Py_ssize_t MOST_FORM_BYTES = 48 << 20


cdef inline uint64_t _form_key(const WordView* word) noexcept nogil:
    return word.key + (word.style != CASUAL) * word.style * 0x9E3779B97F4A7C15ULL


cdef inline void _add_constants(Cell* cell, int left, int right) noexcept nogil:
    cell.context -= left * <float> (1.0 / STEPS)
    cell.outgoing -= right * <float> (1.0 / STEPS)


cdef inline void _copy_cell(
    const Cell* source, const Bonus* entries, const Slot* before, const Slot* after, Cell* cell
) noexcept nogil:
    cell[0] = source[0]
    cell.context = source.context + pair_score(entries, before, after, source.tag)


cdef inline double _add_counts(
    float* sums, const TagCounts* counts, int row, double weight
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(counts.starts[row], counts.starts[row + 1]):
        sums[counts.tags[i]] += weight * counts.counts[i]
    return weight * counts.totals[row]


@cython.final
cdef class CountedScorer(Scorer):
    def __init__(self, vocabulary, emissions, context, forms):
        Scorer.__init__(self, vocabulary.tag_count)
        self.most_candidates = self.tag_count
        self.words, self.lower_words = vocabulary.index, vocabulary.lower_index
        self.forms = KeyIndex(np.empty(0, np.uint64))
        if context is not None:
            self.neighbours_size = 2 * (self.tag_count + 1)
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
        """Score some words, each in a style, in advance. It changes no result."""
        # Sizes are in cells. A form's cells are followed by their bonuses.
        cdef Py_ssize_t i, at = 0, count = number.shape[0]
        cdef Py_ssize_t largest = self.most_candidates * (self.neighbours_size // sizeof(Cell) + 2)
        cdef Py_ssize_t room = min(count * largest, MOST_FORM_BYTES // <Py_ssize_t> sizeof(Cell))
        cdef float[::1] probabilities = np.empty(self.tag_count, np.float32)
        cdef Cell* cells = <Cell*> cache_aligned((room + largest) * sizeof(Cell), self.memory)
        cdef Slot* slot
        cdef WordView word
        cdef int c, own
        cdef Scratch scratch = Scratch(&probabilities[0], NULL, NULL)
        self.form_cells = cells
        self.forms = KeyIndex(np.empty(0, np.uint64), room=count)
        for i in range(count):
            view_word(&word, words[number[i]])
            set_keys(&word)
            word.style = style[i]
            slot = find(&self.forms.table, _form_key(&word))
            if slot.value < 0 and at <= room and (word.style == PLAIN or initial(&word) == CAPITAL):
                slot.key, slot.value = _form_key(&word), at
                slot.width = self.score_word(&word, Allowed(NULL, 0), True, &scratch, cells + at)
                # A cell that points at its class's bonuses has no copy of its own to skip.
                own = 0
                for c in range(at, at + slot.width):
                    own += cells <= <Cell*> cells[c].neighbours < cells + at + largest
                at += slot.width + (own * self.neighbours_size + sizeof(Cell) - 1) // sizeof(Cell)

    cdef int score(self, Sentences* sentences, Py_ssize_t index, Candidates out) except -1 nogil:
        """Memory is fetched for the coming sentences first, or tagging would mostly wait for it."""
        cdef const Py_ssize_t* starts = sentences.starts
        cdef Py_ssize_t i, ahead
        cdef uint64_t key
        for ahead in range(index + 2 * LOOKAHEAD if index else 0, index + 2 * LOOKAHEAD + 1):
            if ahead < sentences.count:
                for i in range(starts[ahead], starts[ahead + 1]):
                    self.request(sentences.words + i)
                if starts[ahead + 1] > starts[ahead] and self.neighbours_size:
                    key = pair_key(sentences.words[starts[ahead + 1] - 1].lower_key, EDGE_KEY)
                    prefetch(home(&self.by_pair.rows.table, key))
            if LOOKAHEAD <= ahead < sentences.count + LOOKAHEAD:
                for i in range(starts[ahead - LOOKAHEAD], starts[ahead - LOOKAHEAD + 1]):
                    self.look_up(sentences.words + i)

        cdef const WordView* words = sentences.words + starts[index]
        cdef const Allowed* allowed = sentences.allowed + starts[index]
        cdef Py_ssize_t count = starts[index + 1] - starts[index], ready = 0, unready = 0, at = 1
        cdef int width
        for i in range(count):
            ready += words[i].form.width
            unready += allowed[i].count + (words[i].form.value < 0) * self.most_candidates
        self.open_columns(out, count, ready + unready)
        cdef Scratch scratch
        self.lend(out, unready, &scratch)
        cdef Cell* cells = out.cells
        for i in range(count):
            if words[i].form.value < 0 or allowed[i].count:
                width = self.score_word(words + i, allowed[i], True, &scratch, cells + at)
                self.add_pair_scores(words + i, i + 1 == count, cells + at, width)
            else:
                width = self._copy_form(words + i, i + 1 == count, cells + at)
            out.starts[i + 1] = at
            at += width
        self.close_columns(out, at)
        return 0

    cdef inline int _copy_form(
        self, const WordView* word, bint is_last, Cell* cells
    ) noexcept nogil:
        """Write the form's cells with their pair scores, and count them.

        Most forms have one or two, and a branch on which would often go wrong. So a second cell is
        always written. There is room for it, as the edge of the sentence is yet to come.
        """
        cdef const Cell* form = self.form_cells + word.form.value
        cdef int c, width = word.form.width
        if not self.neighbours_size:
            memcpy(cells, form, width * sizeof(Cell))
            return width
        cdef const Bonus* entries = self.by_pair.entries
        cdef Slot before = word.pair[0], after = self._pair_after(word, is_last)[0]
        _copy_cell(form, entries, &before, &after, cells)
        _copy_cell(form + (width > 1), entries, &before, &after, cells + 1)
        for c in range(2, width):
            _copy_cell(form + c, entries, &before, &after, cells + c)
        return width

    cdef inline const Slot* _pair_after(self, const WordView* word, bint is_last) noexcept nogil:
        if is_last:
            return find(&self.by_pair.rows.table, pair_key(word.lower_key, EDGE_KEY))
        return word[1].pair

    cdef void request(self, const WordView* word) noexcept nogil:
        """Start fetching the slots of a word that has its keys."""
        prefetch(home(&self.forms.table, _form_key(word)))
        if self.neighbours_size:
            prefetch(home(&self.by_pair.rows.table, word.pair_key))

    cdef void look_up(self, WordView* word) noexcept nogil:
        """Find a word's form and its pair with the word before, and start fetching their scores."""
        cdef const Slot* slot = find(&self.forms.table, _form_key(word))
        cdef const char* form
        cdef size_t size
        word.form = slot
        if slot.value >= 0:
            form = <const char*> (self.form_cells + slot.value)
            size = slot.width * (sizeof(Cell) + self.neighbours_size) - 1
            prefetch(form)
            prefetch(form + size // 4)
            prefetch(form + size // 2)
            prefetch(form + size - size // 4)
            prefetch(form + size)
        else:
            prefetch(home(&self.words.table, word.key))
            prefetch(home(&self.lower_words.table, word.lower_key))
            if self.guesser is not None:
                self.guesser.request(word)
        if self.neighbours_size:
            slot = word.pair = find(&self.by_pair.rows.table, word.pair_key)
            prefetch(self.by_pair.entries + slot.value)
            prefetch(self.by_pair.entries + slot.value + slot.mask)

    cdef int lend(self, Candidates out, Py_ssize_t cells, Scratch* scratch) except -1 nogil:
        """Make room in `out` for `score_word` to write this many cells."""
        scratch[0] = Scratch(
            <float*> reserve(&out.buffers[PROBABILITIES], self.tag_count * sizeof(float)),
            <double*> reserve(&out.buffers[SCORES], self.tag_count * sizeof(double)),
            <uint8_t*> reserve(&out.buffers[NEIGHBOURS], cells * self.neighbours_size),
        )
        return 0

    cdef int score_word(
        self, const WordView* word, Allowed allowed, bint with_emissions, Scratch* scratch,
        Cell* cells,
    ) noexcept nogil:
        """Write a word's cells, `allowed.count` or up to `most_candidates`, and count them.

        Without emissions, the allowed tags get their word context alone.
        """
        cdef int count, known = find(&self.words.table, word.key).value
        if self.guesser is None and not self.neighbours_size:
            return self._counted_cells(known, allowed, scratch.scores, cells)
        cdef int lower = find(&self.lower_words.table, word.lower_key).value
        cdef Shape shape = shape_of(word)
        if not with_emissions:
            for count in range(allowed.count):
                cells[count] = bare_cell(self, allowed.tags[count], 0)
            count = allowed.count
        elif self.guesser is None:
            count = self._counted_cells(known, allowed, scratch.scores, cells)
        else:
            self._tag_probabilities(word, &shape, known, lower, scratch.probabilities)
            count = self._guessed_cells(scratch.probabilities, known >= 0, allowed, cells)
        if self.neighbours_size and scratch.neighbours == NULL:
            self._add_context(word, &shape, lower, cells, count, <uint8_t*> (cells + count))
        elif self.neighbours_size:
            self._add_context(word, &shape, lower, cells, count, scratch.neighbours)
            scratch.neighbours += count * self.neighbours_size
        return count

    cdef bint copy_from_form(
        self, const WordView* word, Allowed allowed, Cell* cells
    ) noexcept nogil:
        """Write the allowed tags' cells, if the word's form has all of them ready."""
        cdef const Cell* form
        cdef int i, c
        if word.form.value < 0:
            return False
        form = self.form_cells + word.form.value
        for i in range(allowed.count):
            c = 0
            while c < word.form.width and form[c].tag != allowed.tags[i]:
                c += 1
            if c == word.form.width:
                return False
            cells[i] = form[c]
        return True

    cdef void add_pair_scores(
        self, const WordView* word, bint is_last, Cell* cells, int count
    ) noexcept nogil:
        """The word has been looked up, and so has the one after it."""
        cdef const Slot* after
        cdef int c
        if not self.neighbours_size:
            return
        after = self._pair_after(word, is_last)
        for c in range(count):
            cells[c].context += pair_score(self.by_pair.entries, word.pair, after, cells[c].tag)

    cdef void _add_context(
        self, const WordView* word, const Shape* shape, int lower, Cell* cells, int count,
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
        for i in range(count):
            if rare:
                prefetch(home(&self.by_class.rows.table, pair_key(rare_class, cells[i].tag)))
            if lower >= 0:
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
            for j in range(slot.mask + 1):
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
        self, const WordView* word, const Shape* shape, int known, int lower, float* probabilities
    ) noexcept nogil:
        """P(t | w) = (c(w, t) + κ·g(t | w)) / (c(w) + κ)."""
        cdef WordView styled = word[0]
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

    def tag_probabilities(self, text):
        """The guesser model's P(tag | word) inside an ordinary sentence, before any pruning."""
        probabilities = np.empty(self.tag_count, np.float32)
        cdef float[::1] view = probabilities
        cdef WordView word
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
