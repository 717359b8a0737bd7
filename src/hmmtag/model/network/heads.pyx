# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Gives tagged words their labels in the network's other columns, such as XPOS and features.

A word gets a combination of labels that the treebank had with its tag, so the columns agree. Each
tag has a `Choice`: output layers with only the logits that its combinations use, and for each
combination the places of its logits in them.
"""

cimport cython
from libc.stdint cimport INT32_MIN

from hmmtag.model.network.forward cimport group_size
from hmmtag.model.network.kernels cimport pack
from hmmtag.tokens.buffers cimport release, reserve
from hmmtag.tokens.keys cimport cache_aligned

import numpy as np

from hmmtag.model.network.weights import LOGIT_STEPS, padded
from hmmtag.tokens.corpus import NO_TAG
from hmmtag.tokens.feats import well_formed


@cython.final
cdef class Heads:
    """It never changes, so threads can share it. `tags` are the model's, in their order."""

    def __init__(self, Forward forward not None, taught, tags):
        network, blend, _ = taught
        cdef const int32_t[:, ::1] places
        cdef Choice* choice
        self.forward, self.memory = forward, []
        self.margin = round(blend.margin * LOGIT_STEPS)
        self.columns = tuple(name for name in network.labels if name != blend.column)
        self.column_count, self.most_outputs = len(self.columns), 8
        numbers = {tag: number for number, tag in enumerate(network.labels[blend.column])}
        # Combination 0 has no labels. It serves any tag that the network lacks.
        self.names = [[NO_TAG] for _ in self.columns]
        self.choices = <Choice*> cache_aligned((len(tags) + 1) * sizeof(Choice), self.memory)
        main = list(network.labels).index(blend.column)
        firsts = np.array([network.first_logit(name) for name in self.columns], np.int64)
        for place, tag in enumerate(tags if self.columns else ()):
            number = numbers.get(tag, -2)
            rows = np.delete(network.combinations[network.combinations[:, main] == number], main, 1)
            is_whole = (rows >= 0).all(axis=1)
            rows = rows[is_whole] if is_whole.any() else rows[:1]
            choice = self.choices + <Py_ssize_t> place
            choice.first, choice.count = len(self.names[0]) if len(rows) else 0, len(rows)
            for names, name, labels in zip(self.names, self.columns, rows.T.tolist()):
                names += [network.labels[name][n] if n >= 0 else NO_TAG for n in labels]
            if len(rows) > 1:
                outputs, inverse = np.unique(rows + firsts, return_inverse=True)
                places = np.ascontiguousarray(inverse.reshape(rows.shape), np.int32)
                self.memory.append(places)
                choice.places = &places[0, 0]
                choice.glance = pack(network.glance.outputs(padded(outputs)), self.memory)
                choice.head = pack(network.heads.outputs(padded(outputs)), self.memory)
                self.most_outputs = max(self.most_outputs, choice.head.outputs)
        if "feats" in self.columns:  # The network has its treebank's features as they were written.
            names = self.names[self.columns.index("feats")]
            names[:] = map(well_formed, names)

    cdef int best(
        self, const Choice* choice, const PackedLayer* layer, const unsigned char* inputs,
        int16_t* logits, int32_t* found,
    ) noexcept nogil:
        """Write the combination with the highest sum of logits, and give its lead over the next."""
        cdef int row, column, total, best = 0, highest = INT32_MIN // 2, second = INT32_MIN // 2
        self.forward.kernel.dense(layer, inputs, 0, 1, logits)
        for row in range(choice.count):
            total = 0
            for column in range(self.column_count):
                total += logits[choice.places[row * self.column_count + column]]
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
        """Label these tagged sentences. If the network has just `scored` them, it is not run again."""
        cdef Py_ssize_t count, at = stretch.starts[first], stop = stretch.starts[end]
        self.found = <int32_t*> reserve(
            &self.buffers[<int> COMBINATIONS], stretch.count * sizeof(int32_t)
        )
        if scored is not None and scored.activations is not None and 0 < stop - at == scored.read:
            return self._choose(
                <Activations> scored.activations, scored.deepened, stretch.tags + at, self.found + at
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
        cdef Py_ssize_t* waiting = <Py_ssize_t*> reserve(
            &self.buffers[<int> WAITING], at.reading.count * sizeof(Py_ssize_t)
        )
        for i in range(at.reading.count):
            choice = self.heads.choices + tags[i]
            found[i] = choice.first
            if choice.count < 2 or self.heads.margin <= self.heads.best(
                choice, &choice.glance, at.glances + i * choice.glance.inputs, logits, found + i
            ):
                continue
            while row < deepened and at.chosen[row] < i:
                row += 1
            if row < deepened and at.chosen[row] == i:
                self.heads.best(
                    choice, &choice.head, at.deep + row * choice.head.inputs, logits, found + i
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
            self.heads.best(
                choice, &choice.head, at.deep + row * choice.head.inputs, logits, found + i
            )
        return 0

    cdef int add_columns(self, Stretch stretch, dict columns) except -1:
        cdef list names
        cdef Py_ssize_t i
        for name, names in zip(self.heads.columns, self.heads.names):
            columns[name] = [names[self.found[i]] for i in range(stretch.count)]
        return 0
