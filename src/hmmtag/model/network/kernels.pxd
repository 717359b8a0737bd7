from libc.stddef cimport ptrdiff_t
from libc.stdint cimport int8_t, int16_t, int32_t, uint8_t

cdef extern from "hmmtag/model/network/kernels.h" nogil:
    ctypedef struct PackedLayer "hmmtag_Layer":
        const int8_t* weights
        const int32_t* biases
        const int16_t* multipliers
        int inputs, outputs, shift

    ctypedef struct Part "hmmtag_Part":
        const int8_t* numbers
        const int8_t* casing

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

    const Kernel* kernel_at "hmmtag_kernel"(int place)


cdef const void* kept(array, dtype, list owner) except NULL
cdef PackedLayer pack(layer, list owner) except *
