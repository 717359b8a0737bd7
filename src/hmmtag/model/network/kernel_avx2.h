/* The dense layer for x86-64 processors with AVX2. See kernels.h, which includes this. */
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

HMMTAG_SHARED_LOOPS(avx2, HMMTAG_AVX2)
