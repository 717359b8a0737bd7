# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Gives tagged words their labels in the network's other columns, such as XPOS and features.

A word gets one of the combinations of labels that go with its tag, so the columns agree. Each tag
has a `Choice`: output layers with only the logits in which its combinations differ. A combination
scores the sum of its logits, and more if it agrees with one of the word's listed analyses.
"""

cimport cython
from libc.string cimport memset

from hmmtag.dictionary.store cimport LOWERED, Store, entry_of, nearest_entry
from hmmtag.model.network.forward cimport copy_runs, group_size
from hmmtag.model.network.kernels cimport LANES, Sum, pack
from hmmtag.tokens.buffers cimport release, reserve, reserve_lines
from hmmtag.tokens.keys cimport cache_aligned, kept
from hmmtag.tokens.stretch cimport named

import numpy as np

from hmmtag.model.network import combinations
from hmmtag.model.network.weights import LOGIT_STEPS, padded

cdef enum:
    UNWANTED = -1


@cython.final
cdef class Heads:
    """It never changes, so threads can share it. `tags` are the model's, in their order."""

    def __init__(self, Forward forward not None, taught, tags):
        network, blend, _ = taught
        cdef Choice* choice
        self.forward, self.memory, self.tag_count = forward, [], len(tags) + 1
        self.margin, self.most_outputs = round(blend.margin * LOGIT_STEPS), 8
        self.columns = tuple(name for name in network.layers if name != blend.column)
        if forward.profiles.dictionary is not None and "feats" in self.columns:
            self.dictionary = forward.profiles.dictionary.dictionary
        listed_tags = [] if self.dictionary is None else self.dictionary.tags
        # Combination 0 has no labels. It serves any tag that the network lacks.
        found = [np.full((1, len(network.labels)), -1)]
        self.choices = <Choice*> cache_aligned(self.tag_count * sizeof(Choice), self.memory)
        for place, tag in enumerate(tags):
            rows = combinations.of_tag(network, blend.column, tag)
            choice = self.choices + <Py_ssize_t> place
            choice.first, choice.menu.count = sum(map(len, found)) if len(rows) else 0, len(rows)
            choice.listed_tag = listed_tags.index(tag) if tag in listed_tags else -1
            found.append(rows)
            if len(rows) > 1:
                self._prepare(choice, network, combinations.logits_of(network, rows))
        rows = np.vstack(found)
        self.names = [tuple(combinations.names(network, rows, name)) for name in self.columns]
        if self.dictionary is not None:
            self.favours = combinations.favours(network, found, self.dictionary.feats)

    cdef int _prepare(self, Choice* choice, network, logits) except -1:
        """`logits` has those of each combination. Those that start alike share their sums."""
        usual = np.array([np.bincount(column).argmax() for column in logits.T])
        is_unusual = logits != usual
        outputs = np.unique(logits[:, is_unusual.any(axis=0)])
        if not len(outputs):  # a damaged file could repeat one combination
            choice.menu.count = 1
            return 0
        cdef dict sums = {(-1, 0, 0): 0}
        cdef list ends = [0] * len(logits)
        rows, columns = is_unusual.nonzero()
        replaced = np.searchsorted(outputs, [logits[is_unusual], usual[columns]]).tolist()
        for row, label, usual_label in zip(rows.tolist(), *replaced):
            ends[row] = sums.setdefault((ends[row], label, usual_label), len(sums))
        choice.menu.sums = <const Sum*> kept([*sums], "int32", self.memory)
        choice.menu.sum_count = len(sums)
        choice.menu.ends = <const int32_t*> kept(ends, "int32", self.memory)
        choice.glance = pack(network.glance.outputs(padded(outputs)), self.memory)
        choice.head = pack(network.heads.outputs(padded(outputs)), self.memory)
        self.most_outputs = max(self.most_outputs, choice.head.outputs)
        self.most_lanes = max(self.most_lanes, choice.head.outputs + len(ends) + len(sums))
        return 0

    cdef void favour_listed(
        self, const Choice* choice, const WordView* word, Lanes* favours, int lane
    ) noexcept nogil:
        """Write what each combination gains by agreeing with the dictionary."""
        cdef int i, row, entry, turn, count = choice.menu.count
        cdef bint is_listed = False
        cdef const int16_t* gains
        cdef const Store* store = &self.dictionary.store
        entry = nearest_entry(store, word, 0, word.length)
        for turn in range(2):
            for i in range(store.starts[entry], store.starts[entry + 1]):
                if store.analyses[i].tag == choice.listed_tag:
                    gains, is_listed = &self.favours[store.analyses[i].feats, choice.first], True
                    for row in range(count):
                        favours[row].of[lane] = max(favours[row].of[lane], <int32_t> gains[row])
            if is_listed or word.key == word.lower_key:
                return
            entry = entry_of(store, word, 0, word.length, LOWERED)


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
        cdef Py_ssize_t i, k, count = at.reading.count, size = count * sizeof(int32_t)
        cdef int32_t* order = <int32_t*> reserve(&self.buffers[<int> ORDER], 2 * size)
        cdef int32_t* waiting = order + count
        cdef int32_t* deep_rows = <int32_t*> reserve(&self.buffers[<int> DEEP_ROWS], size)
        cdef Py_ssize_t sorted_count = self._sort(tags, found, count, order)
        cdef Py_ssize_t ready_count = 0, waiting_count = 0
        cdef bint is_unsure
        self.leads = <int32_t*> reserve(&self.buffers[<int> LEADS], size)
        self._weigh(at, order, sorted_count, NULL, tags, found)

        memset(deep_rows, -1, size)
        for k in range(deepened):
            deep_rows[at.chosen[k]] = k
        for k in range(sorted_count):
            i = order[k]
            order[ready_count] = waiting[waiting_count] = i
            is_unsure = self.leads[i] < self.heads.margin
            ready_count += is_unsure & (deep_rows[i] >= 0)
            waiting_count += is_unsure & (deep_rows[i] < 0)
        self._weigh(at, order, ready_count, deep_rows, tags, found)

        memset(deep_rows, 0, size)
        for k in range(waiting_count):
            deep_rows[waiting[k]] = 1
        k = 0
        for i in range(count):
            is_unsure, at.chosen[k], deep_rows[i] = deep_rows[i], i, k
            k += is_unsure
        self.heads.forward.deepen(at, waiting_count)
        return self._weigh(at, waiting, waiting_count, deep_rows, tags, found)

    cdef Py_ssize_t _sort(
        self, const int32_t* tags, int32_t* found, Py_ssize_t count, int32_t* order
    ) except -1 nogil:
        """List by tag the words that have a choice, so that they share the fetching of weights."""
        cdef Py_ssize_t i, size = self.heads.tag_count * sizeof(int32_t), total = 0
        cdef int32_t* ends = <int32_t*> reserve(&self.buffers[<int> TAG_ENDS], size)
        cdef const Choice* choices = self.heads.choices
        memset(ends, 0, size)
        for i in range(count):
            if not (self.is_selective and found[i] == UNWANTED):
                found[i] = choices[tags[i]].first
                ends[tags[i]] += choices[tags[i]].menu.count > 1
        for i in range(self.heads.tag_count):
            ends[i], total = total, total + ends[i]
        for i in range(count):
            if found[i] != UNWANTED and choices[tags[i]].menu.count > 1:
                order[ends[tags[i]]] = i
                ends[tags[i]] += 1
        return total

    cdef int _weigh(
        self, Activations at, const int32_t* words, Py_ssize_t count, const int32_t* deep_rows,
        const int32_t* tags, int32_t* found,
    ) except -1 nogil:
        """Give sorted words their combinations and leads, by a glance or from rows of `at.deep`."""
        cdef uint8_t* inputs = <uint8_t*> reserve_lines(
            &self.buffers[<int> INPUTS],
            LANES * max(self.heads.forward.glance_size, self.heads.forward.deep_size),
        )
        cdef int16_t* logits = <int16_t*> reserve(
            &self.buffers[<int> LOGITS], LANES * self.heads.most_outputs * sizeof(int16_t)
        )
        cdef Lanes* lanes = <Lanes*> reserve_lines(
            &self.buffers[<int> SCORES], self.heads.most_lanes * sizeof(Lanes)
        )
        cdef Lanes* favours
        cdef Lanes chosen[2]
        cdef const uint8_t* rows = at.glances if deep_rows == NULL else at.deep
        cdef const Choice* choice
        cdef const PackedLayer* layer
        cdef Py_ssize_t i, k, some, size, outputs
        while count:
            choice, some = self.heads.choices + tags[words[0]], 0
            layer = &choice.glance if deep_rows == NULL else &choice.head
            size, outputs, favours = layer.inputs, layer.outputs, lanes + layer.outputs
            while some < min(count, <int> LANES) and tags[words[some]] == tags[words[0]]:
                i = words[some] if deep_rows == NULL else deep_rows[words[some]]
                copy_runs(inputs + some * size, rows + i * size, size)
                some += 1
            self.heads.forward.kernel.dense(layer, inputs, size, some, logits)
            memset(logits + some * outputs, 0, (LANES - some) * outputs * sizeof(int16_t))
            for i in range(outputs):
                for k in range(LANES):
                    lanes[i].of[k] = logits[k * outputs + i]
            memset(favours, 0, choice.menu.count * sizeof(Lanes))
            for k in range(some if choice.listed_tag >= 0 else 0):
                self.heads.favour_listed(choice, at.reading.words + words[k], favours, k)
            self.heads.forward.kernel.choose(
                &choice.menu, lanes, favours, favours + choice.menu.count, chosen
            )
            for k in range(some):
                found[words[k]] = choice.first + chosen[0].of[k]
                self.leads[words[k]] = chosen[1].of[k]
            words, count = words + some, count - some
        return 0

    def labels_at(self, str column, Stretch stretch not None, list places not None):
        """A column with the labels of these words alone. Only their sentences are read again."""
        cdef tuple names = self.heads.names[self.heads.columns.index(column)]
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
        for name, names in zip(self.heads.columns, self.heads.names):
            columns[name] = named(names, self.found, stretch.count)
        return 0
