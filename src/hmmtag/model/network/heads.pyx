# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Gives tagged words their labels in the network's other columns, such as XPOS and features.

A word gets one of the combinations of labels that go with its tag, so the columns agree. Each tag
has a `Choice`: output layers with only the logits in which its combinations differ. A combination
scores the sum of its logits, and more if it agrees with one of the word's listed analyses.
"""

cimport cython
from libc.stdint cimport INT32_MIN
from libc.string cimport memset

from hmmtag.dictionary.store cimport LOWERED, Store, entry_of, nearest_entry
from hmmtag.model.network.forward cimport group_size
from hmmtag.model.network.kernels cimport kept, pack
from hmmtag.tokens.buffers cimport release, reserve
from hmmtag.tokens.keys cimport cache_aligned

import numpy as np

from hmmtag.model.network import combinations
from hmmtag.model.network.weights import LOGIT_STEPS, padded
from hmmtag.tokens.corpus import NO_TAG

cdef enum:
    UNWANTED = -1


@cython.final
cdef class Heads:
    """It never changes, so threads can share it. `tags` are the model's, in their order."""

    def __init__(self, Forward forward not None, taught, tags):
        network, blend, _ = taught
        cdef Choice* choice
        self.forward, self.memory = forward, []
        self.margin, self.most_outputs = round(blend.margin * LOGIT_STEPS), 8
        self.columns = tuple(name for name in network.layers if name != blend.column)
        if forward.profiles.dictionary is not None and "feats" in self.columns:
            self.dictionary = forward.profiles.dictionary.dictionary
        listed_tags = [] if self.dictionary is None else self.dictionary.tags
        # Combination 0 has no labels. It serves any tag that the network lacks.
        found = [np.full((1, len(network.labels)), -1)]
        self.choices = <Choice*> cache_aligned((len(tags) + 1) * sizeof(Choice), self.memory)
        for place, tag in enumerate(tags):
            rows = combinations.of_tag(network, blend.column, tag)
            choice = self.choices + <Py_ssize_t> place
            choice.first, choice.count = sum(map(len, found)) if len(rows) else 0, len(rows)
            choice.listed_tag = listed_tags.index(tag) if tag in listed_tags else -1
            found.append(rows)
            if len(rows) > 1:
                self._prepare(choice, network, combinations.logits_of(network, rows))
        rows = np.vstack(found)
        self.names = [combinations.names(network, rows, name) for name in self.columns]
        if self.dictionary is not None:
            self.favours = combinations.favours(network, found, self.dictionary.feats)

    cdef int _prepare(self, Choice* choice, network, logits) except -1:
        """`logits` has those of each combination. Most are the usual ones, and need no adding."""
        usual = np.array([np.bincount(column).argmax() for column in logits.T])
        is_unusual = logits != usual
        outputs = np.unique(logits[:, is_unusual.any(axis=0)])
        usual_of = np.zeros(logits.max() + 1, np.int64)
        usual_of[logits] = usual
        tables = (
            np.searchsorted(outputs, usual_of[outputs]),
            np.append(0, np.cumsum(is_unusual.sum(axis=1))),
            np.searchsorted(outputs, logits[is_unusual]),
        )
        if not len(outputs):  # a damaged file could repeat one combination
            choice.count = 1
            return 0
        choice.usual = <const int32_t*> kept(tables[0], np.int32, self.memory)
        choice.starts = <const int32_t*> kept(tables[1], np.int32, self.memory)
        choice.places = <const int32_t*> kept(tables[2], np.int32, self.memory)
        choice.glance = pack(network.glance.outputs(padded(outputs)), self.memory)
        choice.head = pack(network.heads.outputs(padded(outputs)), self.memory)
        self.most_outputs = max(self.most_outputs, choice.head.outputs)
        self.most_combinations = max(self.most_combinations, choice.count)
        return 0

    cdef void favour_listed(
        self, const Choice* choice, const WordView* word, int32_t* scores
    ) noexcept nogil:
        """Write what each combination gains by agreeing with the dictionary."""
        cdef int i, row, entry, turn, count = choice.count
        cdef bint is_listed = False
        cdef const int16_t* gains
        memset(scores, 0, count * sizeof(int32_t))
        if choice.listed_tag < 0:
            return
        cdef const Store* store = &self.dictionary.store
        entry = nearest_entry(store, word, 0, word.length)
        for turn in range(2):
            for i in range(store.starts[entry], store.starts[entry + 1]):
                if store.analyses[i].tag == choice.listed_tag:
                    gains, is_listed = &self.favours[store.analyses[i].feats, choice.first], True
                    for row in range(count):
                        scores[row] = max(scores[row], <int32_t> gains[row])
            if is_listed or word.key == word.lower_key:
                return
            entry = entry_of(store, word, 0, word.length, LOWERED)

    cdef int best(
        self, const Choice* choice, const PackedLayer* layer, const uint8_t* inputs,
        const int32_t* favours, int16_t* logits, int32_t* found,
    ) noexcept nogil:
        """Write the combination with the highest score, and give its lead over the next."""
        cdef int row, i, total, best = 0, highest = INT32_MIN // 2, second = INT32_MIN // 2
        cdef const int32_t* places = choice.places
        self.forward.kernel.dense(layer, inputs, 0, 1, logits)
        for row in range(choice.count):
            total = favours[row]
            for i in range(choice.starts[row], choice.starts[row + 1]):
                total += logits[places[i]] - logits[choice.usual[places[i]]]
            second = max(second, min(total, highest))
            best, highest = row if total > highest else best, max(total, highest)
        found[0] = choice.first + best
        return highest - second


@cython.final
cdef class Labelling:
    """The labels of one stretch of words. It belongs to one thread."""

    def __cinit__(self, Heads heads not None):
        self.heads, self.activations = heads, Activations()

    def __dealloc__(self):
        release(self.buffers, LABELLING_BUFFERS)

    cdef int label(
        self, Stretch stretch, Py_ssize_t first, Py_ssize_t end, Candidates scored
    ) except -1 nogil:
        """Label these tagged sentences. If the network has just `scored` them, that is used."""
        cdef Py_ssize_t count, at = stretch.starts[first], stop = stretch.starts[end]
        self.found = <int32_t*> reserve(
            &self.buffers[<int> COMBINATIONS], stretch.count * sizeof(int32_t)
        )
        if scored is not None and scored.activations is not None and 0 < stop - at == scored.read:
            return self._choose(
                <Activations> scored.activations, scored.deepened, stretch.tags + at,
                self.found + at,
            )
        while at < stop:
            count = group_size(stretch.words + at, stop - at)
            self.heads.forward.read(stretch.words + at, count, self.activations)
            self._choose(self.activations, 0, stretch.tags + at, self.found + at)
            at += count
        return 0

    cdef int _choose(
        self, Activations at, Py_ssize_t deepened, const int32_t* tags, int32_t* found
    ) except -1 nogil:
        """The first `deepened` words of `at.chosen` have been through the hidden layers already."""
        cdef const Choice* choice
        cdef Py_ssize_t i, row = 0, count = 0
        cdef int16_t* logits = <int16_t*> reserve(
            &self.buffers[<int> LOGITS], self.heads.most_outputs * sizeof(int16_t)
        )
        cdef int32_t* favours = <int32_t*> reserve(
            &self.buffers[<int> SCORES], self.heads.most_combinations * sizeof(int32_t)
        )
        cdef Py_ssize_t* waiting = <Py_ssize_t*> reserve(
            &self.buffers[<int> WAITING], at.reading.count * sizeof(Py_ssize_t)
        )
        for i in range(at.reading.count):
            choice = self.heads.choices + tags[i]
            if self.is_selective and found[i] == UNWANTED:
                continue
            found[i] = choice.first
            if choice.count < 2:
                continue
            self.heads.favour_listed(choice, at.reading.words + i, favours)
            if self.heads.margin <= self.heads.best(
                choice, &choice.glance, at.glances + i * choice.glance.inputs, favours, logits,
                found + i,
            ):
                continue
            while row < deepened and at.chosen[row] < i:
                row += 1
            if row < deepened and at.chosen[row] == i:
                self.heads.best(
                    choice, &choice.head, at.deep + row * choice.head.inputs, favours, logits,
                    found + i,
                )
            else:
                waiting[count] = i
                count += 1
        for row in range(count):
            at.chosen[row] = waiting[row]
        self.heads.forward.deepen(at, count)
        for row in range(count):
            i = waiting[row]
            choice = self.heads.choices + tags[i]
            self.heads.favour_listed(choice, at.reading.words + i, favours)
            self.heads.best(
                choice, &choice.head, at.deep + row * choice.head.inputs, favours, logits, found + i
            )
        return 0

    def labels_at(self, str column, Stretch stretch not None, list places not None):
        """A column with the labels of these words alone. Only their sentences are read again."""
        cdef list names = self.heads.names[self.heads.columns.index(column)]
        cdef list cells = [None] * stretch.count
        cdef Py_ssize_t i, sentence
        self.found = <int32_t*> reserve(
            &self.buffers[<int> COMBINATIONS], stretch.count * sizeof(int32_t)
        )
        for i in range(stretch.count):
            self.found[i] = UNWANTED
        for i in places:
            if not 0 <= i < stretch.count:
                raise IndexError(i)
            self.found[i] = 0
        self.is_selective = True
        for sentence in range(stretch.sentence_count):
            for i in range(stretch.starts[sentence], stretch.starts[sentence + 1]):
                if self.found[i] != UNWANTED:
                    self.label(stretch, sentence, sentence + 1, None)
                    break
        self.is_selective = False
        for i in places:
            cells[i] = names[self.found[i]]
        return cells

    cdef int add_columns(self, Stretch stretch, dict columns) except -1:
        cdef list names
        cdef Py_ssize_t i
        for name, names in zip(self.heads.columns, self.heads.names):
            columns[name] = [names[self.found[i]] for i in range(stretch.count)]
        return 0
