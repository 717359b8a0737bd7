# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Runs the network's layers over a group of sentences, up to the inputs of its heads.

`listed` leads from a word's key to its row of `word_vectors`. The commonest words also have their
profiles ready, which spares them the largest layer. `read` takes every word as far as a glance.
`deepen` then runs the scans and the hidden layers for the words that a glance did not settle.
`weights.py` says what each array holds, and the tests have the same arithmetic in NumPy.
"""

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy, memset

from hmmtag.model.buffers cimport release, reserve
from hmmtag.model.keys cimport cache_aligned, find, home, prefetch
from hmmtag.model.network.inputs cimport (
    FEATURE_COUNT, HashedWords, case_row, listed_key, listed_row, spell,
)

import numpy as np

from hmmtag.model.network.weights import HIDDEN_STEPS, padded

cdef enum:
    LARGEST_VECTOR = 256
    PROFILES_AT_ONCE = 16


def kernels():
    """The names of the kernels that this processor can run, the fastest first."""
    names = []
    while kernel_at(len(names)) != NULL:
        names.append(kernel_at(len(names)).name.decode())
    return names


cdef const void* _kept(array, dtype, list owner) except NULL:
    cdef const uint8_t[::1] source = np.ascontiguousarray(array, dtype).ravel().view(np.uint8)
    return memcpy(cache_aligned(source.shape[0], owner), &source[0], source.shape[0])


cdef PackedLayer pack(layer, list owner) except *:
    """Lay a layer out for the kernels, in memory that lives as long as `owner`."""
    outputs, inputs = layer.weights.shape
    weights = layer.weights.reshape(outputs // 8, 8, inputs // 4, 4).transpose(0, 2, 1, 3)
    return PackedLayer(
        <const int8_t*> _kept(weights, np.int8, owner),
        <const int32_t*> _kept(layer.biases, np.int32, owner),
        <const int16_t*> _kept(layer.multipliers, np.int16, owner),
        inputs, outputs, layer.shift,
    )


@cython.final
cdef class Activations:
    """What the network has made of one group of words. It belongs to one thread."""

    def __dealloc__(self):
        release(self.buffers, ACTIVATION_BUFFERS)


@cython.final
cdef class Forward:
    """`ready_words` changes only the speed, and so does `kernel`."""

    def __init__(self, network, Py_ssize_t ready_words, kernel=None):
        self.kernel = kernel_at(0 if kernel is None else kernels().index(kernel))
        self.memory = []
        self.listed, self.features = KeyIndex(network.word_keys), KeyIndex(network.feature_keys)
        self.word_vectors, self.feature_vectors = network.word_vectors, network.feature_vectors
        self.case_profiles, self.edge_profile = network.case_profiles, network.edge_profile
        self.profile = pack(network.profile, self.memory)
        self.states = pack(network.states, self.memory)
        self.second = pack(network.second, self.memory)
        self.vector_size, self.scan_size = self.profile.inputs, self.states.inputs // 2
        self.glance_size = network.glance.weights.shape[1]
        self.glance_units = self.glance_size - self.vector_size
        self.deep_size = self.second.outputs + self.vector_size
        # The share of a state that a word replaces, in 256ths, by the byte before the sigmoid.
        before = np.arange(256, dtype=np.uint8).view(np.int8) / HIDDEN_STEPS
        self.gate_table = np.minimum(np.rint(256 / (1 + np.exp(before))), 255).astype(np.uint8)

        cdef Py_ssize_t row, count = min(ready_words, self.word_vectors.shape[0])
        cdef list owner = []
        cdef uint8_t* vectors = <uint8_t*> cache_aligned(count * self.vector_size, owner)
        for row in range(count):
            self._unpack(row, vectors + row * self.vector_size)
        self.ready_count = count
        self.ready_profiles = <int8_t*> cache_aligned(count * self.profile.outputs, self.memory)
        self._make_profiles(vectors, count, self.ready_profiles, Activations())

    cdef void _unpack(self, Py_ssize_t row, uint8_t* vector) noexcept nogil:
        """A level is stored times 4, which brings its step near that of the hidden units."""
        cdef const uint8_t* levels = &self.word_vectors[row, 0]
        cdef Py_ssize_t i, half = self.vector_size // 2
        for i in range(half):
            vector[i] = (levels[i] & 15) << 2
        for i in range(half):
            vector[half + i] = (levels[i] >> 4) << 2

    cdef void _spell(self, const Word* word, uint8_t* vector) noexcept nogil:
        """Add up the vectors of the word's features, and scale the sum to the size of the rest."""
        cdef uint64_t keys[FEATURE_COUNT]
        cdef int16_t sums[LARGEST_VECTOR]
        cdef const int8_t* part
        cdef const int8_t* parts[FEATURE_COUNT]
        cdef int8_t run[32]
        cdef Py_ssize_t i, j, k, row, found = 0, size = self.vector_size
        cdef int squares = 1
        spell(word, keys)
        for i in range(FEATURE_COUNT):
            prefetch(home(&self.features.table, keys[i]))
        memset(sums, 0, size * sizeof(int16_t))
        for i in range(FEATURE_COUNT):
            row = find(&self.features.table, keys[i]).value
            if keys[i] and row >= 0:
                part = parts[found] = &self.feature_vectors[row, 0]
                prefetch(part)
                prefetch(part + size - 1)
                found += 1
        for j in range(size // 32):  # in runs of a fixed length, which the compiler vectorises
            for i in range(found):
                memcpy(run, parts[i] + 32 * j, 32)
                for k in range(32):
                    sums[32 * j + k] += run[k]
        for j in range(size):
            squares += sums[j] * sums[j]
        # The root of an integer this small is exact in a double, as far as its whole part goes.
        cdef int scale = <int> sqrt(((<int64_t> 9 * size) << 32) // squares)
        for j in range(size):
            vector[j] = max(0, min(((sums[j] * scale) >> 16) + 8, 15)) << 2

    cdef int _make_profiles(
        self, const uint8_t* vectors, Py_ssize_t count, int8_t* profiles, Activations out
    ) except -1 nogil:
        cdef Py_ssize_t i, some, first = 0, size = self.profile.outputs
        cdef int16_t* sums = <int16_t*> reserve(&out.buffers[SUMS], PROFILES_AT_ONCE * 2 * size)
        cdef const uint8_t* table = &self.gate_table[0]
        cdef uint8_t* gates
        cdef int j, gate_count = 2 * self.scan_size
        while first < count:
            some = min(count - first, <Py_ssize_t> PROFILES_AT_ONCE)
            self.kernel.dense(
                &self.profile, vectors + first * self.vector_size, self.vector_size, some, sums
            )
            self.kernel.narrow(sums, some * size, profiles + first * size)
            for i in range(first, first + some):
                gates = <uint8_t*> profiles + i * size
                for j in range(gate_count):
                    gates[j] = table[gates[j]]
            first += some
        return 0

    cdef int read(self, const Word* words, Py_ssize_t count, Activations out) except -1 nogil:
        """Give each word its profile and the inputs of a glance. The words have their keys."""
        cdef Py_ssize_t i, rare = 0, cased = 0, size = self.profile.outputs
        cdef int* rows = <int*> reserve(&out.buffers[ROWS], count * sizeof(int))
        cdef uint8_t* cases = <uint8_t*> reserve(&out.buffers[CASES], count)
        cdef const int8_t* profile
        cdef int line, gates = 2 * self.scan_size, hidden = self.states.outputs
        out.words, out.count = words, count
        out.profiles = <const int8_t**> reserve(&out.buffers[PROFILES], count * sizeof(void*))
        out.glances = <uint8_t*> reserve(&out.buffers[GLANCES], count * self.glance_size)
        out.chosen = <Py_ssize_t*> reserve(&out.buffers[CHOSEN], count * sizeof(Py_ssize_t))
        for i in range(count):
            prefetch(home(&self.listed.table, listed_key(words + i)))
            cases[i] = case_row(words + i)
            cased += cases[i] != 0
        for i in range(count):
            rows[i] = listed_row(&self.listed.table, words + i)
            if rows[i] >= 0:
                prefetch(&self.word_vectors[rows[i], 0])
                prefetch(&self.word_vectors[rows[i], self.vector_size // 2 - 1])
            if 0 <= rows[i] < self.ready_count:
                profile = out.profiles[i] = self.ready_profiles + rows[i] * size
                for line in range(gates // 32 + 1):  # the scans' lines, and the next
                    prefetch(profile + 64 * line)
                prefetch(profile + 2 * gates + hidden)
                prefetch(profile + 2 * gates + 2 * hidden)
            else:
                rare += 1

        cdef int8_t* own = <int8_t*> reserve(&out.buffers[OWN_PROFILES], (rare + cased) * size + 64)
        own += -<size_t> own % 64
        cdef uint8_t* vectors = <uint8_t*> reserve(
            &out.buffers[RARE_VECTORS], rare * self.vector_size
        )
        cdef uint8_t* vector
        rare = 0
        for i in range(count):
            vector = out.glances + i * self.glance_size + self.glance_units
            if rows[i] >= 0:
                self._unpack(rows[i], vector)
            else:
                self._spell(words + i, vector)
            if not 0 <= rows[i] < self.ready_count:
                memcpy(vectors + rare * self.vector_size, vector, self.vector_size)
                out.profiles[i] = own + rare * size
                rare += 1
        self._make_profiles(vectors, rare, own, out)
        own += rare * size
        for i in range(count):
            if cases[i]:
                memcpy(own, out.profiles[i], gates)
                self.kernel.add(
                    out.profiles[i] + gates, &self.case_profiles[cases[i], 0], size - gates,
                    own + gates,
                )
                out.profiles[i] = own
                own += size
        for i in range(count):
            self._combine(out, i, NULL, self.glance_units, out.glances + i * self.glance_size)
        return 0

    cdef void _combine(
        self, Activations at, Py_ssize_t i, const int16_t* more, int size, uint8_t* out
    ) noexcept nogil:
        """The first `size` units of the first hidden layer, for word i."""
        cdef const int8_t* edge = &self.edge_profile[0]
        cdef const int8_t* left = edge if i == 0 or at.words[i].is_first else at.profiles[i - 1]
        cdef const int8_t* right = (
            edge if i + 1 == at.count or at.words[i + 1].is_first else at.profiles[i + 1]
        )
        cdef int own = 4 * self.scan_size, hidden = self.states.outputs
        self.kernel.combine(
            at.profiles[i] + own, left + own + hidden, right + own + 2 * hidden, more, size, out
        )

    cdef int _scan(self, Activations at, Py_ssize_t count, int step, uint8_t* out) except -1 nogil:
        """Write the state in which one scan arrives at each chosen word. `step` is 1 or -1."""
        cdef Py_ssize_t j, size = self.scan_size, gates = 0 if step > 0 else size
        cdef int16_t* state = <int16_t*> reserve(&at.buffers[STATE], size * sizeof(int16_t))
        cdef Py_ssize_t n, k, word, start, reached = 0 if step > 0 else at.count - 1
        cdef uint8_t* row
        memset(state, 0, size * sizeof(int16_t))
        for n in range(count):
            k = n if step > 0 else count - 1 - n
            start = word = at.chosen[k]
            while start != reached and not at.words[start + (step < 0)].is_first:
                start -= step
            if start != reached:  # the word is in a later sentence
                memset(state, 0, size * sizeof(int16_t))
            self.kernel.scan(
                at.profiles + start, (word - start) * step, step, gates, gates + 2 * size, size,
                state,
            )
            reached, row = word, out + k * 2 * size + gates
            for j in range(size):
                row[j] = (state[j] >> 8) + 64
        return 0

    cdef int deepen(self, Activations at, Py_ssize_t count) except -1 nogil:
        """Fill `at.deep` for the first `count` words of `at.chosen`."""
        cdef int hidden = self.states.outputs, units = self.second.outputs
        cdef uint8_t* inputs = <uint8_t*> reserve(
            &at.buffers[LAYER_INPUTS], count * max(hidden, self.states.inputs)
        )
        cdef int16_t* sums = <int16_t*> reserve(&at.buffers[SUMS], count * 2 * max(hidden, units))
        cdef Py_ssize_t k
        at.deep = <uint8_t*> reserve(&at.buffers[DEEP], count * self.deep_size)
        self._scan(at, count, 1, inputs)
        self._scan(at, count, -1, inputs)
        self.kernel.dense(&self.states, inputs, self.states.inputs, count, sums)
        for k in range(count):
            self._combine(at, at.chosen[k], sums + k * hidden, hidden, inputs + k * hidden)
        self.kernel.dense(&self.second, inputs, hidden, count, sums)
        for k in range(count):
            self.kernel.rectify(sums + k * units, units, at.deep + k * self.deep_size)
            memcpy(
                at.deep + k * self.deep_size + units,
                at.glances + at.chosen[k] * self.glance_size + self.glance_units, self.vector_size,
            )
        return 0

    def logits(self, HashedWords words not None, network, outputs):
        """For every word, these outputs of the glance and of the heads."""
        cdef list memory = []
        cdef PackedLayer glance = pack(network.glance.outputs(padded(outputs)), memory)
        cdef PackedLayer heads = pack(network.heads.outputs(padded(outputs)), memory)
        if (glance.inputs, heads.inputs) != (self.glance_size, self.deep_size):
            raise ValueError("these heads are another network's")
        logits = np.empty((2, words.count, heads.outputs), np.int16)
        cdef int16_t[:, :, ::1] out = logits
        cdef Activations at = Activations()
        cdef Py_ssize_t i, count, first = 0
        while first < words.count:
            count = group_size(words.words + first, words.count - first)
            self.read(words.words + first, count, at)
            self.kernel.dense(&glance, at.glances, glance.inputs, count, &out[0, first, 0])
            for i in range(count):
                at.chosen[i] = i
            self.deepen(at, count)
            self.kernel.dense(&heads, at.deep, heads.inputs, count, &out[1, first, 0])
            first += count
        return logits[:, :, : len(outputs)]
