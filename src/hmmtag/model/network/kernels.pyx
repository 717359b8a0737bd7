# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""Lists the kernels of `kernels.h`, and lays out layers for them."""

from libc.string cimport memcpy

from hmmtag.tokens.keys cimport cache_aligned

import numpy as np


def kernels():
    """The names of the kernels that this processor can run, the fastest first."""
    names = []
    while kernel_at(len(names)) != NULL:
        names.append(kernel_at(len(names)).name.decode())
    return names


cdef const void* kept(array, dtype, list owner) except NULL:
    cdef const uint8_t[::1] source = np.ascontiguousarray(array, dtype).ravel().view(np.uint8)
    return memcpy(cache_aligned(source.shape[0], owner), &source[0], source.shape[0])


cdef PackedLayer pack(layer, list owner) except *:
    """Lay a layer out for the kernels, in memory that lives as long as `owner`."""
    outputs, inputs = layer.weights.shape
    weights = layer.weights.reshape(outputs // 8, 8, inputs // 4, 4).transpose(0, 2, 1, 3)
    return PackedLayer(
        <const int8_t*> kept(weights, np.int8, owner),
        <const int32_t*> kept(layer.biases, np.int32, owner),
        <const int16_t*> kept(layer.multipliers, np.int16, owner),
        inputs, outputs, layer.shift,
    )
