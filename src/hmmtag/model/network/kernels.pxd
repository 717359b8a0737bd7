from libc.stddef cimport ptrdiff_t
from libc.stdint cimport int8_t, int16_t, int32_t, uint8_t

from hmmtag.tokens.keys cimport kept

cdef extern from "hmmtag/model/network/kernels.h" nogil:
    ctypedef struct PackedLayer "hmmtag_Layer":
        const int8_t* weights
        const int32_t* biases
        const int16_t* multipliers
        int inputs, outputs, shift

    ctypedef struct Part "hmmtag_Part":
        const int8_t* numbers
        const int8_t* casing

    ctypedef struct Sum "hmmtag_Sum":
        pass

    ctypedef struct Menu "hmmtag_Menu":
        const Sum* sums
        const int32_t* ends
        int sum_count, count

    enum: LANES "HMMTAG_LANES"

    ctypedef struct Lanes "hmmtag_Lanes":
        int32_t of[LANES]

    ctypedef struct Kernel "hmmtag_Kernel":
        const char* name
        void (*dense)(
            const PackedLayer*, const uint8_t*, ptrdiff_t, ptrdiff_t, int16_t*
        ) noexcept nogil
        void (*sparse)(
            const PackedLayer*, const uint8_t*, ptrdiff_t, ptrdiff_t, int16_t*
        ) noexcept nogil
        void (*narrow)(const int16_t*, int, int8_t*) noexcept nogil
        void (*scan)(const Part*, ptrdiff_t, ptrdiff_t, int, int, int, int16_t*) noexcept nogil
        void (*combine)(
            const Part*, const int16_t*, ptrdiff_t, int, ptrdiff_t, uint8_t*
        ) noexcept nogil
        void (*rectify)(const int16_t*, int, uint8_t*) noexcept nogil
        void (*winners)(const int16_t*, int, ptrdiff_t, int, int*) noexcept nogil
        void (*choose)(const Menu*, const Lanes*, const Lanes*, Lanes*, Lanes*) noexcept nogil

    const Kernel* kernel_at "hmmtag_kernel"(int place)


cdef inline PackedLayer pack(layer, list owner) except *:
    """Lay a layer out for the kernels, in memory that lives as long as `owner`."""
    outputs, inputs = layer.weights.shape
    weights = layer.weights.reshape(outputs // 8, 8, inputs // 4, 4).transpose(0, 2, 1, 3)
    return PackedLayer(
        <const int8_t*> kept(weights, "int8", owner),
        <const int32_t*> kept(layer.biases, "int32", owner),
        <const int16_t*> kept(layer.multipliers, "int16", owner),
        inputs, outputs, layer.shift,
    )
