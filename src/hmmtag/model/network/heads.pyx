# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Gives tagged words their labels in the network's other columns, such as XPOS and features.

A word gets a combination of labels that the treebank had with its tag, so the columns agree. Each
tag has a `Choice`: output layers with only the logits that its combinations use, and for each
combination the places of its logits in them.
"""

cimport cython
from libc.stdint cimport INT32_MIN, int16_t, int32_t

from hmmtag.tokens.keys cimport cache_aligned
from hmmtag.model.network.forward cimport Activations, Forward, group_size
from hmmtag.model.network.inputs cimport HashedWords
from hmmtag.model.network.kernels cimport PackedLayer, pack

import numpy as np

from hmmtag.tokens.corpus import NO_TAG
from hmmtag.model.network.weights import LOGIT_STEPS, padded


cdef struct Choice:
    PackedLayer glance, head
    const int32_t* places
    int first, count  # among all combinations


@cython.final
cdef class Heads:
    cdef readonly tuple columns
    cdef Forward forward
    cdef Choice* choices
    cdef dict tag_numbers
    cdef list names  # for each column, the label of each combination
    cdef int margin, column_count, most_outputs
    cdef list memory

    def __init__(self, Forward forward not None, taught):
        network, blend, _ = taught
        cdef const int32_t[:, ::1] places
        cdef Choice* choice
        self.forward, self.memory = forward, []
        self.margin = round(blend.margin * LOGIT_STEPS)
        self.columns = tuple(name for name in network.labels if name != blend.column)
        self.column_count, self.most_outputs = len(self.columns), 8
        tags = network.labels[blend.column]
        self.tag_numbers = {tag: number for number, tag in enumerate(tags)}
        # Combination 0 has no labels. It serves the last choice, which is for any other tag.
        self.names = [[NO_TAG] for _ in self.columns]
        self.choices = <Choice*> cache_aligned((len(tags) + 1) * sizeof(Choice), self.memory)
        main = list(network.labels).index(blend.column)
        firsts = np.array([network.first_logit(name) for name in self.columns], np.int64)
        for number in range(len(tags) if self.columns else 0):
            rows = np.delete(network.combinations[network.combinations[:, main] == number], main, 1)
            is_whole = (rows >= 0).all(axis=1)
            rows = rows[is_whole] if is_whole.any() else rows[:1]
            choice = self.choices + <Py_ssize_t> number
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

    def labels(self, list sentences, list tags):
        """For each of `columns`, a list of labels for each sentence."""
        cdef HashedWords words = HashedWords(sentences)
        cdef int32_t[::1] found = np.empty(words.count + 1, np.int32)
        cdef int16_t[::1] logits = np.empty(self.most_outputs, np.int16)
        cdef Py_ssize_t i, count, at = 0
        cdef list names, rows, lengths = [len(row) for row in tags]
        if sum(lengths) != words.count or lengths != [len(row) for row in sentences]:
            raise ValueError("each word needs one tag")
        other = len(self.tag_numbers)
        for row, count in zip(tags, lengths):
            for i in range(count):
                found[at + i] = self.tag_numbers.get(row[i], other)
            at += count
        cdef Activations activations = Activations()
        at = 0
        with nogil:
            while at < words.count:
                count = group_size(words.words + at, words.count - at)
                self.forward.read(words.words + at, count, activations)
                self._choose(activations, &found[at], &logits[0])
                at += count
        columns = {}
        for name, names in zip(self.columns, self.names):
            rows = columns[name] = []
            at = 0
            for count in lengths:
                rows.append([names[found[i]] for i in range(at, at + count)])
                at += count
        return columns

    cdef int _choose(self, Activations at, int32_t* found, int16_t* logits) except -1 nogil:
        """Replace each word's tag in `found` by its combination."""
        cdef const Choice* choice
        cdef Py_ssize_t i, chosen = 0
        cdef int best, lead
        for i in range(at.reading.count):
            choice = self.choices + found[i]
            best, lead = 0, self.margin
            if choice.count > 1:
                self.forward.kernel.dense(
                    &choice.glance, at.glances + i * choice.glance.inputs, 0, 1, logits
                )
                best, lead = self._best(choice, logits)
            if lead >= self.margin:
                found[i] = choice.first + best
            else:
                at.chosen[chosen] = i
                chosen += 1
        self.forward.deepen(at, chosen)
        for i in range(chosen):
            choice = self.choices + found[at.chosen[i]]
            self.forward.kernel.dense(&choice.head, at.deep + i * choice.head.inputs, 0, 1, logits)
            found[at.chosen[i]] = choice.first + self._best(choice, logits)[0]
        return 0

    cdef (int, int) _best(self, const Choice* choice, const int16_t* logits) noexcept nogil:
        """The combination with the highest sum of logits, and its lead over the next."""
        cdef int row, column, total, best = 0, highest = INT32_MIN // 2, second = INT32_MIN // 2
        for row in range(choice.count):
            total = 0
            for column in range(self.column_count):
                total += logits[choice.places[row * self.column_count + column]]
            second = max(second, min(total, highest))
            best, highest = row if total > highest else best, max(total, highest)
        return best, highest - second
