# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Runs the network's layers over a group of sentences, up to the inputs of its heads.

`read` takes every word as far as a glance. `deepen` then runs the scans and the hidden layers for
the words that a glance did not settle. `weights.py` says what each array holds, and the tests have
the same arithmetic in NumPy.
"""

cimport cython
from libc.stdint cimport int16_t
from libc.string cimport memset

from hmmtag.tokens.buffers cimport release, reserve, reserve_lines
from hmmtag.model.network.inputs cimport HashedWords
from hmmtag.model.network.kernels cimport kernel_at, pack
from hmmtag.model.network.profiles cimport LEFT, OWN, RIGHT, ROLES, is_at_edge, vector_in

import numpy as np

from hmmtag.model.network.weights import padded


def kernels():
    """The names of the kernels that this processor can run, the fastest first."""
    names = []
    while kernel_at(len(names)) != NULL:
        names.append(kernel_at(len(names)).name.decode())
    return names


cdef inline Part _after(Part part, Py_ssize_t count) noexcept nogil:
    return Part(part.numbers + count, part.casing + count)


@cython.final
cdef class Activations:
    """What the network has made of one group of words. It belongs to one thread."""

    def __cinit__(self):
        self.reading = Reading()

    def __dealloc__(self):
        release(self.buffers, ACTIVATION_BUFFERS)


@cython.final
cdef class Forward:
    """`ready_words` changes only the speed, and so does `kernel`."""

    def __init__(self, network, Py_ssize_t ready_words, kernel=None, dictionary=None):
        place = kernels().index(kernel) if kernel else 0
        self.profiles = Profiles(network, ready_words, place, dictionary)
        self.kernel, self.memory = self.profiles.kernel, []
        self.states = pack(network.states, self.memory)
        self.second = pack(network.second, self.memory)
        self.vector_size, self.scan_size = self.profiles.vector_size, self.states.inputs // 2
        self.glance_size = network.glance.weights.shape[1]
        self.glance_units = self.glance_size - self.vector_size
        self.deep_size = self.second.outputs + self.vector_size

    cdef int read(self, const WordView* words, Py_ssize_t count, Activations out) except -1 nogil:
        """Give each word the inputs of a glance. The words have their keys."""
        cdef Py_ssize_t i, size = self.glance_size, units = self.glance_units
        cdef Part* parts = <Part*> reserve(&out.buffers[FRONT_PARTS], count * ROLES * sizeof(Part))
        out.glances = <uint8_t*> reserve_lines(&out.buffers[GLANCES], count * size)
        out.chosen = <Py_ssize_t*> reserve(&out.buffers[CHOSEN], count * sizeof(Py_ssize_t))
        self.profiles.read(words, count, out.reading)
        for i in range(count):
            self._front_parts(out.reading, i, parts + ROLES * i)
            copy_runs(
                out.glances + i * size + units,
                vector_in(self.profiles, out.reading.fronts[i].numbers), self.vector_size,
            )
        self.kernel.combine(parts, NULL, count, units, size, out.glances)
        return 0

    cdef inline void _front_parts(self, Reading at, Py_ssize_t i, Part* parts) noexcept nogil:
        """What word i and its neighbours give to the units that a glance sees."""
        cdef Part edge = Part(self.profiles.front.edge, self.profiles.front.casings)
        cdef Py_ssize_t first = 4 * self.scan_size, units = self.glance_units
        cdef const Part* left = &edge if is_at_edge(at, i, LEFT) else at.fronts + i - 1
        cdef const Part* right = &edge if is_at_edge(at, i, RIGHT) else at.fronts + i + 1
        parts[OWN] = _after(at.fronts[i], first)
        parts[LEFT] = _after(left[0], first + LEFT * units)
        parts[RIGHT] = _after(right[0], first + RIGHT * units)

    cdef int _scan(self, Activations at, Py_ssize_t count, int step, uint8_t* out) except -1 nogil:
        """Write the state in which one scan arrives at each chosen word. `step` is 1 or -1."""
        cdef Py_ssize_t j, size = self.scan_size, gates = 0 if step > 0 else size
        cdef int16_t* state = <int16_t*> reserve(&at.buffers[STATE], size * sizeof(int16_t))
        cdef Py_ssize_t n, k, word, start, reached = 0 if step > 0 else at.reading.count - 1
        cdef uint8_t* row
        memset(state, 0, size * sizeof(int16_t))
        for n in range(count):
            k = n if step > 0 else count - 1 - n
            start = word = at.chosen[k]
            while start != reached and not at.reading.words[start + (step < 0)].is_first:
                start -= step
            if start != reached:  # the word is in a later sentence
                memset(state, 0, size * sizeof(int16_t))
            self.kernel.scan(
                at.reading.fronts + start, (word - start) * step, step, gates, gates + 2 * size,
                size, state,
            )
            reached, row = word, out + k * 2 * size + gates
            for j in range(size):
                row[j] = (state[j] >> 8) + 64
        return 0

    cdef int deepen(self, Activations at, Py_ssize_t count) except -1 nogil:
        """Fill `at.deep` for the first `count` words of `at.chosen`."""
        cdef Py_ssize_t k, hidden = self.states.outputs, units = self.second.outputs
        cdef Py_ssize_t glanced = self.glance_units, parts_size = count * ROLES * sizeof(Part)
        cdef uint8_t* inputs = <uint8_t*> reserve_lines(
            &at.buffers[LAYER_INPUTS], count * max(hidden, self.states.inputs)
        )
        cdef int16_t* sums = <int16_t*> reserve_lines(
            &at.buffers[SUMS], count * 2 * max(hidden, units)
        )
        cdef Part* fronts = <Part*> reserve(&at.buffers[FRONT_PARTS], parts_size)
        cdef Part* backs = <Part*> reserve(&at.buffers[BACK_PARTS], parts_size)
        at.deep = <uint8_t*> reserve_lines(&at.buffers[DEEP], count * self.deep_size)
        self.profiles.read_backs(at.reading, at.chosen, count, backs)
        self._scan(at, count, 1, inputs)
        self._scan(at, count, -1, inputs)
        self.kernel.dense(&self.states, inputs, self.states.inputs, count, sums)
        for k in range(count):
            self._front_parts(at.reading, at.chosen[k], fronts + ROLES * k)
        self.kernel.combine(fronts, sums, count, glanced, hidden, inputs)
        self.kernel.combine(
            backs, sums + glanced, count, hidden - glanced, hidden, inputs + glanced
        )
        self.kernel.sparse(&self.second, inputs, hidden, count, sums)
        for k in range(count):
            self.kernel.rectify(sums + k * units, units, at.deep + k * self.deep_size)
            copy_runs(
                at.deep + k * self.deep_size + units,
                at.glances + at.chosen[k] * self.glance_size + glanced, self.vector_size,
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
