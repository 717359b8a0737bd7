# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""One of the teacher's linear layers, on the integer kernel that tagging uses.

`layer` holds the weights, rounded with a step for each output. Each row of inputs is rounded to 128
levels between its own least and greatest, and the sums are turned back into floats.
"""

cimport cython
from libc.stdint cimport int16_t, uint8_t

from hmmtag.model.network.kernels cimport PackedLayer, kernel_at, pack

import numpy as np

from hmmtag.model.network.weights import LARGEST_WEIGHT, Layer

cdef enum:
    ROWS_AT_ONCE = 64
    LANES = 8


@cython.final
cdef class IntegerLayer:
    """`weights @ (inputs * scales) + biases`. Both sizes must be multiples of 8."""

    cdef PackedLayer layer
    cdef const float[::1] scales, steps, totals, biases
    cdef list memory

    def __init__(self, weights, scales, biases):
        outputs, inputs = weights.shape
        if outputs % 8 or inputs % 8 or (len(scales), len(biases)) != (inputs, outputs):
            raise ValueError("the kernels cannot take a layer of this shape")
        steps = np.maximum(np.abs(weights).max(axis=1), 1e-12) / LARGEST_WEIGHT
        rounded = np.rint(weights / steps[:, None])
        largest = 127 * max(rounded.clip(min=0).sum(1).max(), -rounded.clip(max=0).sum(1).min())
        shift = max(int(largest).bit_length() - 15, 0)
        half, whole = np.full(outputs, 1 << shift >> 1), np.full(outputs, 2**15 - 1)
        self.memory = []
        self.layer = pack(Layer(rounded, half, whole, shift), self.memory)
        self.scales, self.biases = scales.astype(np.float32), biases.astype(np.float32)
        self.steps = (steps * 2**shift).astype(np.float32)
        self.totals = (steps * rounded.sum(axis=1)).astype(np.float32)

    def apply(self, const float[:, ::1] inputs):
        cdef Py_ssize_t row, some, first = 0, count = inputs.shape[0]
        cdef int size = self.layer.inputs, outputs = self.layer.outputs
        if inputs.shape[1] != size:
            raise ValueError("the inputs do not fit the layer")
        cdef float[:, ::1] out = np.empty((count, outputs), np.float32)
        cdef float[::1] scaled = np.empty(size, np.float32)
        cdef uint8_t[:, ::1] levels = np.empty((ROWS_AT_ONCE, size), np.uint8)
        cdef int16_t[:, ::1] sums = np.empty((ROWS_AT_ONCE, outputs), np.int16)
        cdef float lows[ROWS_AT_ONCE]
        cdef float steps[ROWS_AT_ONCE]
        with nogil:
            while first < count:
                some = min(count - first, <Py_ssize_t> ROWS_AT_ONCE)
                for row in range(some):
                    lows[row], steps[row] = _round(
                        &inputs[first + row, 0], &self.scales[0], size, &scaled[0], &levels[row, 0]
                    )
                kernel_at(0).dense(&self.layer, &levels[0, 0], size, some, &sums[0, 0])
                for row in range(some):
                    _restore(
                        &sums[row, 0], lows[row], steps[row], &self.steps[0], &self.totals[0],
                        &self.biases[0], outputs, &out[first + row, 0],
                    )
                first += some
        return np.asarray(out)


cdef (float, float) _round(
    const float* inputs, const float* scales, int size, float* scaled, uint8_t* levels
) noexcept nogil:
    """Write the levels, and return the value of level 0 and the step."""
    cdef float lows[LANES]
    cdef float highs[LANES]
    cdef float low = 0, high = 0
    cdef Py_ssize_t i, lane
    for i in range(size):
        scaled[i] = inputs[i] * scales[i]
    for lane in range(LANES):
        lows[lane] = highs[lane] = 0
    for i in range(size // LANES):
        for lane in range(LANES):
            lows[lane] = min(lows[lane], scaled[i * LANES + lane])
            highs[lane] = max(highs[lane], scaled[i * LANES + lane])
    for lane in range(LANES):
        low, high = min(low, lows[lane]), max(high, highs[lane])
    cdef float step = max(high - low, <float> 1e-12) / 127, inverse = 1 / step
    for i in range(size):
        levels[i] = <int> ((scaled[i] - low) * inverse + <float> 0.5) & 127
    return low, step


cdef void _restore(
    const int16_t* sums, float low, float step, const float* steps, const float* totals,
    const float* biases, int size, float* out,
) noexcept nogil:
    cdef int i
    for i in range(size):
        out[i] = sums[i] * step * steps[i] + low * totals[i] + biases[i]
