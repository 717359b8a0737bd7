# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Gives each word its profile: all that the network makes of the word alone.

`listed` leads from a word's key to its row of `word_vectors`, and any other word's vector is the
sum of its `features`. A profile is kept in sections, so that little is fetched or worked out in
vain. Every word needs its *front*: the scans' gates and values, the units of a glance in each role,
and then the vector. A *back* has the other units in one role, and is needed only beside a word that
a glance did not settle. The commonest words have all their sections ready.
"""

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport UINT64_MAX, int16_t, int64_t
from libc.string cimport memcpy, memset

from hmmtag.tokens.buffers cimport release, reserve, reserve_lines
from hmmtag.tokens.keys cimport cache_aligned, find, home, kept
from hmmtag.model.network.inputs cimport (
    FEATURE_COUNT, WORDS_AT_ONCE, case_row, feature_keys, listed_key, listed_row,
)
from hmmtag.model.network.kernels cimport kernel_at, pack
from hmmtag.tokens.prefetching cimport prefetch, prefetch_lines

import numpy as np

from hmmtag.model.network.weights import HIDDEN_STEPS

cdef enum:
    LARGEST_VECTOR = 256
    ROWS_AT_ONCE = 16


@cython.final
cdef class Reading:
    """The profiles of one group of words. It belongs to one thread."""

    def __dealloc__(self):
        release(self.buffers, READING_BUFFERS)


@cython.final
cdef class Profiles:
    def __init__(self, network, Py_ssize_t ready_words, int kernel_place, dictionary):
        if network.reads_dictionary and dictionary is not None:
            self.dictionary = DictionaryKeys(dictionary)
        self.kernel, self.memory = kernel_at(kernel_place), []
        self.listed, self.features = KeyIndex(network.word_keys), KeyIndex(network.feature_keys)
        self.word_vectors, self.feature_vectors = network.word_vectors, network.feature_vectors
        self.ready_count = min(ready_words, self.word_vectors.shape[0])
        self.vector_size = network.profile.weights.shape[1]
        hidden, self.gate_count = network.states.weights.shape
        # The share of a state that a word replaces, in 256ths, by the byte before the sigmoid.
        before = np.arange(256, dtype=np.uint8).view(np.int8) / HIDDEN_STEPS
        self.gate_table = np.minimum(np.rint(256 / (1 + np.exp(before))), 255).astype(np.uint8)

        glanced = network.glance.weights.shape[1] - self.vector_size
        scans = np.arange(2 * self.gate_count)
        units = len(scans) + np.arange(ROLES * hidden).reshape(ROLES, hidden)
        self.front = self._section(network, np.append(scans, units[:, :glanced]), self.vector_size)
        self.back_size = hidden - glanced
        cdef Py_ssize_t row, size = self.front.size, count = self.ready_count
        cdef uint8_t* vectors = <uint8_t*> vector_in(self, self.front.ready)
        cdef Reading scratch = Reading()
        cdef int role
        for row in range(count):
            self._unpack(row, vectors + row * size)
        self._compute(&self.front, vectors, size, count, self.front.ready, scratch)
        for role in range(ROLES if self.back_size else 0):
            self.backs[role] = self._section(network, units[role, glanced:], 0)
            self._compute(self.backs + role, vectors, size, count, self.backs[role].ready, scratch)

    cdef Section _section(self, network, outputs, int spare) except *:
        """Each row has `spare` bytes after these outputs."""
        cdef Py_ssize_t size = len(outputs) + spare
        casings = np.zeros((len(network.case_profiles), size), np.int8)
        is_cased = outputs >= self.gate_count
        casings[1:, is_cased.nonzero()[0]] = network.case_profiles[
            1:, outputs[is_cased] - self.gate_count
        ]
        return Section(
            pack(network.profile.outputs(outputs), self.memory),
            size,
            <int8_t*> cache_aligned(self.ready_count * size, self.memory),
            <const int8_t*> kept(casings, np.int8, self.memory),
            <const int8_t*> kept(network.edge_profile[outputs], np.int8, self.memory),
        )

    cdef void _unpack(self, Py_ssize_t row, uint8_t* vector) noexcept nogil:
        """A level is stored times 4, which brings its step near that of the hidden units."""
        cdef const uint8_t* levels = &self.word_vectors[row, 0]
        cdef Py_ssize_t i, half = self.vector_size // 2
        for i in range(half):
            vector[i] = (levels[i] & 15) << 2
        for i in range(half):
            vector[half + i] = (levels[i] >> 4) << 2

    cdef void _find_features(self, uint64_t* keys) noexcept nogil:
        """Replace a word's keys by the rows of those features that have one, and then all ones."""
        cdef Py_ssize_t i, row, found = 0
        for i in range(FEATURE_COUNT):
            row = find(&self.features.table, keys[i]).value | -(keys[i] == 0)
            prefetch(&self.feature_vectors[0, 0] + row * self.vector_size)
            prefetch(&self.feature_vectors[0, 0] + (row + 1) * self.vector_size - 1)
            keys[found] = row
            found += row >= 0  # A branch would often go wrong.
        if found < FEATURE_COUNT:
            keys[found] = UINT64_MAX

    cdef void _add_features(self, const uint64_t* rows, uint8_t* vector) noexcept nogil:
        """Add up the vectors of a word's features, and scale the sum to the size of the rest."""
        cdef int16_t sums[LARGEST_VECTOR]
        cdef int8_t run[32]
        cdef Py_ssize_t i = 0, j, k, size = self.vector_size
        cdef int squares = 1
        memset(sums, 0, size * sizeof(int16_t))
        while i < FEATURE_COUNT and rows[i] != UINT64_MAX:
            for j in range(size // 32):  # in runs of a fixed length, which the compiler vectorises
                memcpy(run, &self.feature_vectors[rows[i], 32 * j], 32)
                for k in range(32):
                    sums[32 * j + k] += run[k]
            i += 1
        for j in range(size):
            squares += sums[j] * sums[j]
        # The root of an integer this small is exact in a double, as far as its whole part goes.
        cdef int scale = <int> sqrt(((<int64_t> 9 * size) << 32) // squares)
        for j in range(size):
            vector[j] = max(0, min(((sums[j] * scale) >> 16) + 8, 15)) << 2

    cdef int _compute(
        self, const Section* section, const uint8_t* vectors, Py_ssize_t stride, Py_ssize_t count,
        int8_t* out, Reading scratch,
    ) except -1 nogil:
        """Work out a section for each of these vectors, which lie `stride` bytes apart."""
        cdef Py_ssize_t i, j, some, first = 0, size = section.layer.outputs
        cdef int16_t* sums = <int16_t*> reserve_lines(
            &scratch.buffers[SUMS], ROWS_AT_ONCE * 2 * size
        )
        cdef Py_ssize_t gate_count = self.gate_count if section == &self.front else 0
        cdef const uint8_t* table = &self.gate_table[0]
        cdef uint8_t* gates
        while first < count:
            some = min(count - first, <Py_ssize_t> ROWS_AT_ONCE)
            self.kernel.dense(&section.layer, vectors + first * stride, stride, some, sums)
            for i in range(some):
                self.kernel.narrow(sums + i * size, size, out)
                gates = <uint8_t*> out
                for j in range(gate_count):
                    gates[j] = table[gates[j]]
                out += section.size
            first += some
        return 0

    cdef int read(self, const WordView* words, Py_ssize_t count, Reading out) except -1 nogil:
        """Give each word its front. The words have their keys."""
        cdef Py_ssize_t i, rare_count = 0, size = self.front.size
        cdef int32_t* rare = <int32_t*> reserve(&out.buffers[RARE], count * sizeof(int32_t))
        cdef int row
        out.words, out.count = words, count
        out.fronts = <Part*> reserve(&out.buffers[FRONTS], count * sizeof(Part))
        out.rows = <int32_t*> reserve(&out.buffers[ROWS], count * sizeof(int32_t))
        out.cases = <uint8_t*> reserve(&out.buffers[CASES], count)
        for i in range(count):
            prefetch(home(&self.listed.table, listed_key(words + i)))
            out.cases[i] = case_row(words + i)
            out.fronts[i].casing = self.front.casings + out.cases[i] * size
        for i in range(count):
            row = out.rows[i] = listed_row(&self.listed.table, words + i)
            if <uint64_t> row < self.ready_count:
                out.fronts[i].numbers = self.front.ready + row * size
                prefetch_lines(out.fronts[i].numbers, size)
                continue
            rare[rare_count] = i
            rare_count += 1
            if row >= 0:
                prefetch(&self.word_vectors[row, 0])
                prefetch(&self.word_vectors[row, self.vector_size // 2 - 1])
        return self._read_rare(out, rare, rare_count)

    cdef int _read_rare(self, Reading at, const int32_t* rare, Py_ssize_t count) except -1 nogil:
        """Each step asks for the memory of the next, for all the words, so that none waits."""
        cdef Py_ssize_t k, j, some = 0, size = self.front.size
        cdef int8_t* fronts = <int8_t*> reserve_lines(&at.buffers[RARE_FRONTS], count * size)
        cdef uint8_t* vectors = <uint8_t*> vector_in(self, fronts)
        cdef const WordView* unlisted[WORDS_AT_ONCE]
        cdef Py_ssize_t places[WORDS_AT_ONCE]
        cdef uint64_t keys[WORDS_AT_ONCE * FEATURE_COUNT]
        for k in range(count):
            at.fronts[rare[k]].numbers = fronts + k * size
            if at.rows[rare[k]] >= 0:
                self._unpack(at.rows[rare[k]], vectors + k * size)
            else:
                unlisted[some], places[some] = at.words + rare[k], k
                some += 1
            if some == WORDS_AT_ONCE or k + 1 == count:
                feature_keys(self.dictionary, unlisted, some, keys)
                for j in range(some * FEATURE_COUNT):
                    prefetch(home(&self.features.table, keys[j]))
                for j in range(some):
                    self._find_features(keys + j * FEATURE_COUNT)
                for j in range(some):
                    self._add_features(keys + j * FEATURE_COUNT, vectors + places[j] * size)
                some = 0
        return self._compute(&self.front, vectors, size, count, fronts, at)

    cdef int read_backs(
        self, Reading at, const Py_ssize_t* chosen, Py_ssize_t count, Part* parts
    ) except -1 nogil:
        """For each chosen word, write the backs that it needs: one for each role."""
        cdef Py_ssize_t k, word, rare, size = self.back_size, width = self.vector_size
        cdef uint8_t* vectors = <uint8_t*> reserve_lines(&at.buffers[RARE_VECTORS], count * width)
        cdef int8_t* own = <int8_t*> reserve_lines(&at.buffers[RARE_BACKS], ROLES * count * size)
        cdef const Section* section
        cdef Part* part
        cdef int role
        for role in range(ROLES if size else 0):
            section, rare = self.backs + role, 0
            for k in range(count):
                part, word = parts + ROLES * k + role, chosen[k] - (role == LEFT) + (role == RIGHT)
                if is_at_edge(at, chosen[k], role):
                    part[0] = Part(section.edge, section.casings)
                    continue
                part.casing = section.casings + at.cases[word] * size
                if <uint64_t> at.rows[word] < self.ready_count:
                    part.numbers = section.ready + at.rows[word] * size
                    prefetch_lines(part.numbers, size)
                else:
                    part.numbers = own + rare * size
                    memcpy(vectors + rare * width, vector_in(self, at.fronts[word].numbers), width)
                    rare += 1
            self._compute(section, vectors, width, rare, own, at)
            own += rare * size
        return 0
