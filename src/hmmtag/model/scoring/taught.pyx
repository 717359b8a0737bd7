# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""The scores of a taught model: the network names the candidates, and the counts add their say.

`glance` and `head` are the network's two output layers, with a logit for each of the model's tags.
A word's score for a tag is that logit less its highest one. `corrections` leads from a key of the
word to a run of (tag, steps) that updates have added. Cells are in the counted model's units, so
the network's scores are divided by the weight of the counts, and `unit` turns the sum back.
Without `counted`, the cells have the network's scores alone, and only transitions are added.
"""

cimport cython
from libc.stdint cimport INT32_MIN, int16_t, int32_t, uint8_t, uint64_t

from hmmtag.tokens.buffers cimport Buffer, release, reserve
from hmmtag.tokens.keys cimport KeyIndex, Slot, find
from hmmtag.model.network.forward cimport Activations, Forward, group_size
from hmmtag.model.network.inputs cimport CORRECTION_KEYS, correction_keys
from hmmtag.model.network.kernels cimport PackedLayer, pack
from hmmtag.model.scoring.counted cimport CountedScorer, Scratch
from hmmtag.model.scoring.scorer cimport (
    Allowed, Candidates, Cell, Scorer, Sentences, bare_cell,
)
from hmmtag.tokens.words cimport WordView

import numpy as np

from hmmtag.model.network.weights import LOGIT_STEPS, padded

cdef enum:
    MOST_CANDIDATES = 5
    NEW_TAG_STEPS = 12 * 32  # how far behind a new tag is where the counts do not propose it

cdef enum:
    TAGS, TAG_SCORES, TAG_STARTS, GLANCE_LOGITS, HEAD_LOGITS, WINNERS, ALL_SCORES, PROPOSALS
    BUFFER_COUNT


@cython.final
cdef class _Shortlists(Candidates):
    """Word i may have tags[firsts[i]:firsts[i + 1]], and `scores` has the network's for each."""

    cdef Buffer own_buffers[BUFFER_COUNT]
    cdef int32_t* tags
    cdef int32_t* scores
    cdef Py_ssize_t* firsts

    def __cinit__(self):
        self.activations = Activations()

    def __dealloc__(self):
        release(self.own_buffers, BUFFER_COUNT)


@cython.final
cdef class TaughtScorer(Scorer):
    cdef CountedScorer counted
    cdef Forward forward
    cdef PackedLayer glance, head
    cdef int margin, reach
    cdef double step  # of a logit, in the units of the cells
    cdef const uint8_t[::1] is_new  # by tag: whether an update added it after the teaching
    cdef bint has_new_tags, has_corrections
    cdef KeyIndex corrections
    cdef const int32_t[:, ::1] correction_rows

    def __init__(self, CountedScorer counted, Forward forward not None, taught, tags):
        network, blend, corrections = taught
        Scorer.__init__(self, len(tags))
        self.counted, self.forward, self.unit = counted, forward, blend.counts_weight
        self.step = 1 / (LOGIT_STEPS * blend.counts_weight)
        self.margin = max(round(blend.margin * LOGIT_STEPS), 1)
        self.reach = round(blend.reach * LOGIT_STEPS)
        first = network.first_logit(blend.column)
        logits = {tag: first + place for place, tag in enumerate(network.labels[blend.column])}
        outputs = np.array([logits.get(tag, -1) for tag in tags])
        self.glance = pack(network.glance.outputs(padded(outputs)), self.memory)
        self.head = pack(network.heads.outputs(padded(outputs)), self.memory)
        self.is_new, self.has_new_tags = (outputs < 0).view(np.uint8), (outputs < 0).any()
        if counted is None:
            if self.has_new_tags:
                raise ValueError("only the counts can propose a tag that the network lacks")
        elif len(tags) != counted.tag_count or counted.guesser is None:
            raise ValueError("the network needs its own model's counts, with the guesser")
        is_tag = corrections.tags >= 0
        self.has_corrections = is_tag.any()
        if self.has_corrections:
            keys, starts, widths = np.unique(corrections.keys[is_tag], True, return_counts=True)
            self.corrections = KeyIndex(keys, starts, widths)
            rows = np.column_stack([corrections.tags, corrections.steps])[is_tag]
            self.correction_rows = np.ascontiguousarray(rows, np.int32)

    cdef Candidates new_candidates(self):
        return _Shortlists()

    cdef int score(self, Sentences* sentences, Py_ssize_t index, Candidates out) except -1 nogil:
        if index == 0:
            self._shortlist_all(sentences, <_Shortlists> out)
        if self.counted is None:
            return self._write_bare_cells(sentences, index, <_Shortlists> out)
        return self._write_cells(sentences, index, <_Shortlists> out)

    cdef int _shortlist_all(self, Sentences* sentences, _Shortlists out) except -1 nogil:
        cdef const Py_ssize_t* starts = sentences.starts
        cdef Py_ssize_t count, first = starts[0], total = starts[sentences.count]
        out.firsts = <Py_ssize_t*> reserve(
            &out.own_buffers[TAG_STARTS], (total + 1) * sizeof(Py_ssize_t)
        )
        out.firsts[first] = 0
        while first < total:
            count = group_size(sentences.words + first, total - first)
            self._shortlist_group(sentences, first, count, out, <Activations> out.activations)
            first += count
        return 0

    cdef int _shortlist_group(
        self, Sentences* sentences, Py_ssize_t first, Py_ssize_t count, _Shortlists out,
        Activations made,
    ) except -1 nogil:
        cdef WordView* words = sentences.words + first
        cdef const Allowed* allowed = sentences.allowed + first
        cdef Py_ssize_t i, at = out.firsts[first], chosen = 0, room = at
        cdef Py_ssize_t left = sentences.starts[sentences.count] - first
        cdef int size = self.head.outputs
        cdef int16_t* glances = <int16_t*> reserve(
            &out.own_buffers[GLANCE_LOGITS], count * size * 2
        )
        cdef int* winners = <int*> reserve(&out.own_buffers[WINNERS], count * sizeof(int))
        self.forward.read(words, count, made)
        self.forward.kernel.dense(
            &self.glance, made.glances, self.glance.inputs, count, glances
        )
        self.forward.kernel.winners(glances, size, count, self.margin, winners)
        for i in range(count):
            made.chosen[chosen] = i
            chosen += winners[i] < 0
            room += max(allowed[i].count, <int> MOST_CANDIDATES)
        cdef int16_t* logits = <int16_t*> reserve(&out.own_buffers[HEAD_LOGITS], chosen * size * 2)
        self.forward.deepen(made, chosen)
        out.read, out.deepened = count, chosen
        self.forward.kernel.dense(&self.head, made.deep, self.head.inputs, chosen, logits)

        out.tags = <int32_t*> reserve(&out.own_buffers[TAGS], room * sizeof(int32_t))
        out.scores = <int32_t*> reserve(&out.own_buffers[TAG_SCORES], room * sizeof(int32_t))
        cdef int32_t* scores = <int32_t*> reserve(&out.own_buffers[ALL_SCORES], size * 4)
        cdef const int16_t* own
        cdef bint is_changed
        cdef int tag, reach = self.reach
        if self.counted is None and sentences.slack < reach * self.step:
            reach = min(reach, <int> (sentences.slack / self.step) + 1)
        for i in range(count):
            is_changed = False
            if winners[i] < 0 or allowed[i].count or self.has_new_tags or self.has_corrections:
                own = logits if winners[i] < 0 else glances + i * size
                logits += size * (winners[i] < 0)
                for tag in range(size):
                    scores[tag] = own[tag]
                if self.has_new_tags:
                    is_changed = self._score_new_tags(words + i, scores, out)
                if self.has_corrections:
                    is_changed |= self._correct(
                        words + i, i + 1 == left or words[i + 1].is_first, scores
                    )
            if winners[i] < 0 or allowed[i].count or is_changed:
                at += self._shortlist(scores, allowed[i], reach, out.tags + at, out.scores + at)
            else:
                out.tags[at], out.scores[at] = winners[i], 0
                at += 1
            out.firsts[first + i + 1] = at
        return 0

    cdef int _score_new_tags(
        self, WordView* word, int32_t* scores, _Shortlists out
    ) except -1 nogil:
        """The network has no opinion on a new tag. Where the counts propose it, they decide."""
        cdef int tag, c, width, is_proposed = 0, best = self._best(scores)
        cdef Scratch scratch
        cdef Cell* spare
        cdef const Cell* cells
        for tag in range(self.tag_count):
            if self.is_new[tag]:
                scores[tag] = best - NEW_TAG_STEPS
        self.counted.look_up(word)
        if word.form.value >= 0:
            cells, width = self.counted.form_cells + word.form.value, word.form.width
        else:
            width = self.counted.most_candidates
            cells = spare = <Cell*> reserve(&out.own_buffers[PROPOSALS], width * sizeof(Cell))
            self.counted.lend(out, width, &scratch)
            width = self.counted.score_word(word, Allowed(NULL, 0), True, &scratch, spare)
        for c in range(width):
            if self.is_new[cells[c].tag]:
                scores[cells[c].tag], is_proposed = best, 1
        return is_proposed

    cdef bint _correct(self, const WordView* word, bint is_last, int32_t* scores) noexcept nogil:
        cdef uint64_t keys[CORRECTION_KEYS]
        cdef const Slot* slot
        cdef int k, row
        cdef bint found = False
        correction_keys(word, is_last, keys)
        for k in range(CORRECTION_KEYS):
            slot = find(&self.corrections.table, keys[k])
            for row in range(slot.value, slot.value + slot.width):
                scores[self.correction_rows[row, 0]] += self.correction_rows[row, 1]
                found = True
        return found

    cdef inline int _best(self, const int32_t* scores) noexcept nogil:
        cdef int tag, best = INT32_MIN
        for tag in range(self.tag_count):
            best = max(best, scores[tag])
        return best

    cdef int _shortlist(
        self, const int32_t* scores, Allowed allowed, int reach, int32_t* tags, int32_t* behind
    ) noexcept nogil:
        """Write the allowed tags, or else the best few within reach, and count them."""
        cdef int i, tag, count = allowed.count, best = self._best(scores)
        cdef int least = best - reach
        for i in range(count):
            tags[i] = allowed.tags[i]
        for tag in range(0 if count else self.tag_count):
            if scores[tag] >= least:
                count = min(count + 1, <int> MOST_CANDIDATES)
                i = count - 1
                while i and scores[tags[i - 1]] < scores[tag]:
                    tags[i] = tags[i - 1]
                    i -= 1
                tags[i] = tag
                if count == MOST_CANDIDATES:
                    least = scores[tags[count - 1]] + 1
        for i in range(count):
            behind[i] = scores[tags[i]] - best
        return count

    cdef int _write_bare_cells(
        self, Sentences* sentences, Py_ssize_t index, _Shortlists out
    ) except -1 nogil:
        cdef Py_ssize_t i, count = sentences.starts[index + 1] - sentences.starts[index]
        cdef const Py_ssize_t* firsts = out.firsts + sentences.starts[index]
        cdef Py_ssize_t first = firsts[0], end = firsts[count]
        self.open_columns(out, count, end - first)
        for i in range(count):
            out.starts[i + 1] = firsts[i] - first + 1
        for i in range(first, end):
            out.cells[i - first + 1] = bare_cell(self, out.tags[i], self.step * out.scores[i])
        self.close_columns(out, end - first + 1)
        return 0

    cdef int _write_cells(
        self, Sentences* sentences, Py_ssize_t index, _Shortlists out
    ) except -1 nogil:
        cdef Py_ssize_t i, start = sentences.starts[index], at = 1
        cdef Py_ssize_t count = sentences.starts[index + 1] - start
        cdef WordView* words = sentences.words + start
        cdef const Py_ssize_t* firsts = out.firsts + start
        cdef bint whole = sentences.whole_scores, is_open
        cdef Allowed shortlist
        cdef Scratch scratch
        cdef Cell* cells
        cdef int c
        self.open_columns(out, count, firsts[count] - firsts[0])
        self.counted.lend(out, firsts[count] - firsts[0], &scratch)
        for i in range(count):
            if whole or _is_near_a_choice(firsts, i, count):
                self.counted.look_up(words + i)
        if index + 1 < sentences.count:
            i = sentences.starts[index + 2] - start - count  # the next sentence's length
            self._request(words + count, firsts + count, i)
        for i in range(count):
            shortlist = Allowed(out.tags + firsts[i], firsts[i + 1] - firsts[i])
            out.starts[i + 1], cells = at, out.cells + at
            at += shortlist.count
            if not (whole or _is_near_a_choice(firsts, i, count)):
                cells[0] = bare_cell(self, shortlist.tags[0], 0)
                continue
            is_open = whole or shortlist.count > 1
            if not self.counted.copy_from_form(words + i, shortlist, cells):
                self.counted.score_word(words + i, shortlist, is_open, &scratch, cells)
            if is_open:
                self.counted.add_pair_scores(words + i, i + 1 == count, cells, shortlist.count)
                for c in range(shortlist.count):
                    cells[c].emission += self.step * out.scores[firsts[i] + c]
        self.close_columns(out, at)
        return 0

    cdef void _request(
        self, const WordView* words, const Py_ssize_t* firsts, Py_ssize_t count
    ) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(count):
            if _is_near_a_choice(firsts, i, count):
                self.counted.request(words + i)


cdef inline bint _is_near_a_choice(
    const Py_ssize_t* firsts, Py_ssize_t i, Py_ssize_t count
) noexcept nogil:
    """Whether word i or a neighbour has two candidates. If not, the counts cannot change a path."""
    cdef Py_ssize_t low = max(i - 1, 0), high = min(i + 2, count)
    return firsts[high] - firsts[low] > high - low
