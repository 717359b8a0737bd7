/* The kernel for x86-64 processors with AVX2. See kernels.h, which includes this. */
#include <immintrin.h>

#define HMMTAG_AVX2 __attribute__((target("avx2")))

HMMTAG_AVX2 HMMTAG_INLINE __m256i hmmtag_four_inputs(const uint8_t *in) {
    int32_t four;
    memcpy(&four, in, 4);
    return _mm256_set1_epi32(four);
}

/* `rows` and `blocks` are constants, so that all the sums stay in registers. */
HMMTAG_AVX2 HMMTAG_INLINE void hmmtag_tile_avx2(const hmmtag_Layer *layer, const uint8_t *in,
                                                ptrdiff_t stride, int16_t *out, int first,
                                                const int rows, const int blocks) {
    const ptrdiff_t inputs = layer->inputs;
    const int8_t *weights = layer->weights + first * inputs;
    const __m256i ones = _mm256_set1_epi16(1);
    __m256i sums[3][3];
    for (int r = 0; r < rows; r++)
        for (int b = 0; b < blocks; b++)
            sums[r][b] = _mm256_loadu_si256((const __m256i *)(layer->biases + first + 8 * b));
    for (ptrdiff_t i = 0; i < inputs; i += 8)
        for (int r = 0; r < rows; r++) {
            const __m256i low = hmmtag_four_inputs(in + r * stride + i);
            const __m256i high = hmmtag_four_inputs(in + r * stride + i + 4);
            for (int b = 0; b < blocks; b++) {
                const __m256i *w = (const __m256i *)(weights + 8 * (b * inputs + i));
                const __m256i fours =
                    _mm256_add_epi16(_mm256_maddubs_epi16(low, _mm256_loadu_si256(w)),
                                     _mm256_maddubs_epi16(high, _mm256_loadu_si256(w + 1)));
                sums[r][b] = _mm256_add_epi32(sums[r][b], _mm256_madd_epi16(fours, ones));
            }
        }
    const __m128i shift = _mm_cvtsi32_si128(layer->shift);
    for (int r = 0; r < rows; r++)
        for (int b = 0; b < blocks; b++) {
            const __m256i wide = _mm256_sra_epi32(sums[r][b], shift);
            const __m128i narrow =
                _mm_packs_epi32(_mm256_castsi256_si128(wide), _mm256_extracti128_si256(wide, 1));
            const __m128i by = _mm_loadu_si128((const __m128i *)(layer->multipliers + first) + b);
            _mm_storeu_si128((__m128i *)(out + r * layer->outputs + first) + b,
                             _mm_mulhrs_epi16(narrow, by));
        }
}

/* Some outputs of all rows, so that their weights are fetched once. */
HMMTAG_AVX2 HMMTAG_INLINE void hmmtag_strip_avx2(const hmmtag_Layer *layer, const uint8_t *in,
                                                 ptrdiff_t stride, ptrdiff_t count, int16_t *out,
                                                 int first, const int blocks) {
    for (; count >= 2; count -= 2, in += 2 * stride, out += 2 * layer->outputs)
        hmmtag_tile_avx2(layer, in, stride, out, first, 2, blocks);
    if (count) hmmtag_tile_avx2(layer, in, stride, out, first, 1, blocks);
}

HMMTAG_AVX2 static void hmmtag_dense_avx2(const hmmtag_Layer *shared, const uint8_t *in,
                                          ptrdiff_t stride, ptrdiff_t count, int16_t *out) {
    const hmmtag_Layer layer = *shared; /* a copy that no store can change */
    int first = 0;
    for (; first + 24 <= layer.outputs; first += 24)
        hmmtag_strip_avx2(&layer, in, stride, count, out, first, 3);
    if (layer.outputs - first == 16) hmmtag_strip_avx2(&layer, in, stride, count, out, first, 2);
    if (layer.outputs - first == 8) hmmtag_strip_avx2(&layer, in, stride, count, out, first, 1);
}

HMMTAG_AVX2 HMMTAG_INLINE __m256i hmmtag_load(const void *from) {
    return _mm256_loadu_si256((const __m256i *)from);
}

HMMTAG_AVX2 HMMTAG_INLINE __m256i hmmtag_widen(const int8_t *from) {
    return _mm256_cvtepi8_epi16(_mm_loadu_si128((const __m128i *)from));
}

/* Stores 32 numbers as bytes, from `least` to 127. */
HMMTAG_AVX2 HMMTAG_INLINE void hmmtag_store_bytes(void *to, __m256i low, __m256i high, char least) {
    const __m256i bytes = _mm256_permute4x64_epi64(_mm256_packs_epi16(low, high), 0xD8);
    _mm256_storeu_si256((__m256i *)to, _mm256_max_epi8(bytes, _mm256_set1_epi8(least)));
}

HMMTAG_AVX2 static void hmmtag_narrow_avx2(const int16_t *in, int size, int8_t *out) {
    for (ptrdiff_t i = 0; i < size; i += 32)
        hmmtag_store_bytes(out + i, hmmtag_load(in + i), hmmtag_load(in + i + 16), -127);
}

HMMTAG_AVX2 static void hmmtag_add_avx2(const int8_t *a, const int8_t *b, int size, int8_t *out) {
    for (ptrdiff_t i = 0; i < size; i += 32) {
        const __m256i sum = _mm256_adds_epi8(hmmtag_load(a + i), hmmtag_load(b + i));
        _mm256_storeu_si256((__m256i *)(out + i), _mm256_max_epi8(sum, _mm256_set1_epi8(-127)));
    }
}

HMMTAG_AVX2 HMMTAG_INLINE __m256i hmmtag_step_avx2(__m256i state, const int8_t *gates,
                                                   const int8_t *values) {
    const __m256i gate = _mm256_cvtepu8_epi16(_mm_loadu_si128((const __m128i *)gates));
    const __m256i gap = _mm256_sub_epi16(_mm256_slli_epi16(hmmtag_widen(values), 7), state);
    return _mm256_add_epi16(state, _mm256_mulhrs_epi16(gap, _mm256_slli_epi16(gate, 7)));
}

HMMTAG_AVX2 static void hmmtag_scan_avx2(const int8_t *const *profiles, ptrdiff_t count,
                                         ptrdiff_t step, int gates, int values, int size,
                                         int16_t *state) {
    for (ptrdiff_t i = 0; i < size; i += 32) {
        __m256i low = hmmtag_load(state + i), high = hmmtag_load(state + i + 16);
        for (ptrdiff_t word = 0; word < count; word++) {
            const int8_t *profile = profiles[word * step] + i;
            low = hmmtag_step_avx2(low, profile + gates, profile + values);
            high = hmmtag_step_avx2(high, profile + gates + 16, profile + values + 16);
        }
        _mm256_storeu_si256((__m256i *)(state + i), low);
        _mm256_storeu_si256((__m256i *)(state + i + 16), high);
    }
}

/* A sum that saturates is beyond what is kept anyway, so `more` needs no clamp here. */
HMMTAG_AVX2 static void hmmtag_combine_avx2(const int8_t *a, const int8_t *b, const int8_t *c,
                                            const int16_t *more, int size, uint8_t *out) {
    for (ptrdiff_t i = 0; i < size; i += 32) {
        __m256i sums[2];
        for (int half = 0; half < 2; half++) {
            const ptrdiff_t at = i + 16 * half;
            sums[half] = _mm256_add_epi16(
                _mm256_add_epi16(hmmtag_widen(a + at), hmmtag_widen(b + at)), hmmtag_widen(c + at));
            if (more != NULL) sums[half] = _mm256_adds_epi16(sums[half], hmmtag_load(more + at));
        }
        hmmtag_store_bytes(out + i, sums[0], sums[1], 0);
    }
}

HMMTAG_AVX2 static void hmmtag_rectify_avx2(const int16_t *in, int size, uint8_t *out) {
    for (ptrdiff_t i = 0; i < size; i += 32)
        hmmtag_store_bytes(out + i, hmmtag_load(in + i), hmmtag_load(in + i + 16), 0);
}

static const hmmtag_Kernel hmmtag_avx2 = {
    "avx2",           hmmtag_dense_avx2,   hmmtag_narrow_avx2,  hmmtag_add_avx2,
    hmmtag_scan_avx2, hmmtag_combine_avx2, hmmtag_rectify_avx2,
};
