/* The kernel for x86-64 processors with AVX2. See kernels.h, which includes this. */
#include <immintrin.h>

#define HMMTAG_AVX2 __attribute__((target("avx2")))

HMMTAG_AVX2 HMMTAG_INLINE __m256i hmmtag_load(const void *from) {
    return _mm256_loadu_si256((const __m256i *)from);
}

HMMTAG_AVX2 HMMTAG_INLINE __m256i hmmtag_four_inputs(const uint8_t *in) {
    int32_t four;
    memcpy(&four, in, 4);
    return _mm256_set1_epi32(four);
}

/* Adds two lots of four inputs, each times its own weights, to the sums of eight outputs. */
HMMTAG_AVX2 HMMTAG_INLINE __m256i hmmtag_add_products(__m256i sums, __m256i a, const int8_t *by_a,
                                                      __m256i b, const int8_t *by_b) {
    const __m256i fours = _mm256_add_epi16(_mm256_maddubs_epi16(a, hmmtag_load(by_a)),
                                           _mm256_maddubs_epi16(b, hmmtag_load(by_b)));
    return _mm256_add_epi32(sums, _mm256_madd_epi16(fours, _mm256_set1_epi16(1)));
}

/* Turns the sums of the eight outputs from `first` on into their results. */
HMMTAG_AVX2 HMMTAG_INLINE void hmmtag_store_outputs(const hmmtag_Layer *layer, __m256i sums,
                                                    int first, int16_t *out) {
    const __m256i wide = _mm256_srav_epi32(sums, _mm256_set1_epi32(layer->shift));
    const __m128i narrow =
        _mm_packs_epi32(_mm256_castsi256_si128(wide), _mm256_extracti128_si256(wide, 1));
    const __m128i by = _mm_loadu_si128((const __m128i *)(layer->multipliers + first));
    _mm_storeu_si128((__m128i *)(out + first), _mm_mulhrs_epi16(narrow, by));
}

/* `rows` and `blocks` are constants, so that all the sums stay in registers. */
HMMTAG_AVX2 HMMTAG_INLINE void hmmtag_tile_avx2(const hmmtag_Layer *layer, const uint8_t *in,
                                                ptrdiff_t stride, int16_t *out, int first,
                                                const int rows, const int blocks) {
    const ptrdiff_t inputs = layer->inputs;
    const int8_t *weights = layer->weights + first * inputs;
    __m256i sums[2][3];
    for (int r = 0; r < rows; r++)
        for (int b = 0; b < blocks; b++) sums[r][b] = hmmtag_load(layer->biases + first + 8 * b);
    for (ptrdiff_t i = 0; i < inputs; i += 8)
        for (int r = 0; r < rows; r++) {
            const __m256i low = hmmtag_four_inputs(in + r * stride + i);
            const __m256i high = hmmtag_four_inputs(in + r * stride + i + 4);
            for (int b = 0; b < blocks; b++) {
                const int8_t *w = weights + 8 * (b * inputs + i);
                sums[r][b] = hmmtag_add_products(sums[r][b], low, w, high, w + 32);
            }
        }
    for (int r = 0; r < rows; r++)
        for (int b = 0; b < blocks; b++)
            hmmtag_store_outputs(layer, sums[r][b], first + 8 * b, out + r * layer->outputs);
}

HMMTAG_DENSE_BY_TILES(HMMTAG_AVX2, avx2, 2, 3)

/* Lists where the lots of four inputs start that are not all 0, and counts them. */
HMMTAG_AVX2 HMMTAG_INLINE int hmmtag_find_filled(const uint8_t *in, int size, int *starts) {
    int count = 0;
    for (int first = 0; first < size; first += 256) {
        uint64_t filled = 0;
        for (int i = 0; i < 256 && first + i < size; i += 32) {
            const __m256i is_filled =
                _mm256_cmpgt_epi32(hmmtag_load(in + first + i), _mm256_setzero_si256());
            filled |= (uint64_t)_mm256_movemask_ps(_mm256_castsi256_ps(is_filled)) << i / 4;
        }
        for (; filled; filled &= filled - 1) starts[count++] = first + 4 * __builtin_ctzll(filled);
    }
    return count;
}

HMMTAG_AVX2 HMMTAG_INLINE void hmmtag_sparse_strip_avx2(const hmmtag_Layer *layer,
                                                        const uint8_t *in, const int *starts,
                                                        int count, int16_t *out, int first,
                                                        const int blocks) {
    const ptrdiff_t inputs = layer->inputs;
    __m256i sums[12];
    for (int b = 0; b < blocks; b++) sums[b] = hmmtag_load(layer->biases + first + 8 * b);
    for (int n = 0; n < count; n += 2) {
        static const uint8_t nothing[4];
        const ptrdiff_t i = starts[n], j = starts[n + 1];
        const __m256i low = hmmtag_four_inputs(in + i);
        const __m256i high = hmmtag_four_inputs(n + 1 < count ? in + j : nothing);
        const int8_t *w = layer->weights + first * inputs;
        for (int b = 0; b < blocks; b++, w += 8 * inputs)
            sums[b] = hmmtag_add_products(sums[b], low, w + 8 * i, high, w + 8 * j);
    }
    for (int b = 0; b < blocks; b++) hmmtag_store_outputs(layer, sums[b], first + 8 * b, out);
}

HMMTAG_AVX2 static void hmmtag_sparse_avx2(const hmmtag_Layer *shared, const uint8_t *in,
                                           ptrdiff_t stride, ptrdiff_t count, int16_t *out) {
    const hmmtag_Layer layer = *shared;
    int starts[HMMTAG_MOST_SPARSE_INPUTS / 4 + 1];
    for (; count; count--, in += stride, out += layer.outputs) {
        const int filled = hmmtag_find_filled(in, layer.inputs, starts);
        int first = starts[filled] = 0;
        for (; first + 96 <= layer.outputs; first += 96)
            hmmtag_sparse_strip_avx2(&layer, in, starts, filled, out, first, 12);
        for (; first < layer.outputs; first += 32)
            hmmtag_sparse_strip_avx2(&layer, in, starts, filled, out, first, 4);
    }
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

HMMTAG_AVX2 HMMTAG_INLINE __m256i hmmtag_cased_avx2(hmmtag_Part part, ptrdiff_t i) {
    const __m256i sum =
        _mm256_adds_epi8(hmmtag_load(part.numbers + i), hmmtag_load(part.casing + i));
    return _mm256_max_epi8(sum, _mm256_set1_epi8(-127));
}

/* Unpacking bytes takes the first eight of each half, and then the rest. These two put 32 wide
 * numbers into that order, and back. */
HMMTAG_AVX2 HMMTAG_INLINE __m256i hmmtag_low_halves(__m256i a, __m256i b) {
    return _mm256_permute2x128_si256(a, b, 0x20);
}

HMMTAG_AVX2 HMMTAG_INLINE __m256i hmmtag_high_halves(__m256i a, __m256i b) {
    return _mm256_permute2x128_si256(a, b, 0x31);
}

/* The gates and the values come times 256. */
HMMTAG_AVX2 HMMTAG_INLINE __m256i hmmtag_step_avx2(__m256i state, __m256i gates, __m256i values) {
    const __m256i gap = _mm256_sub_epi16(_mm256_srai_epi16(values, 1), state);
    return _mm256_add_epi16(state, _mm256_mulhrs_epi16(gap, _mm256_srli_epi16(gates, 1)));
}

/* Moves `runs` lots of 32 numbers of the state. */
HMMTAG_AVX2 HMMTAG_INLINE void hmmtag_scan_some_avx2(const hmmtag_Part *profiles, ptrdiff_t count,
                                                     ptrdiff_t step, int gates, int values,
                                                     int16_t *state, const int runs) {
    const __m256i zero = _mm256_setzero_si256();
    __m256i low[2], high[2];
    for (int r = 0; r < runs; r++) {
        const __m256i a = hmmtag_load(state + 32 * r), b = hmmtag_load(state + 32 * r + 16);
        low[r] = hmmtag_low_halves(a, b), high[r] = hmmtag_high_halves(a, b);
    }
    for (ptrdiff_t word = 0; word < count; word++)
        for (ptrdiff_t r = 0; r < runs; r++) {
            const __m256i gate = hmmtag_load(profiles[word * step].numbers + gates + 32 * r);
            const __m256i value = hmmtag_cased_avx2(profiles[word * step], values + 32 * r);
            low[r] = hmmtag_step_avx2(low[r], _mm256_unpacklo_epi8(zero, gate),
                                      _mm256_unpacklo_epi8(zero, value));
            high[r] = hmmtag_step_avx2(high[r], _mm256_unpackhi_epi8(zero, gate),
                                       _mm256_unpackhi_epi8(zero, value));
        }
    for (int r = 0; r < runs; r++) {
        _mm256_storeu_si256((__m256i *)state + 2 * r, hmmtag_low_halves(low[r], high[r]));
        _mm256_storeu_si256((__m256i *)state + 2 * r + 1, hmmtag_high_halves(low[r], high[r]));
    }
}

HMMTAG_AVX2 static void hmmtag_scan_avx2(const hmmtag_Part *profiles, ptrdiff_t count,
                                         ptrdiff_t step, int gates, int values, int size,
                                         int16_t *state) {
    int i = 0;
    for (; i + 64 <= size; i += 64)
        hmmtag_scan_some_avx2(profiles, count, step, gates + i, values + i, state + i, 2);
    if (i < size) hmmtag_scan_some_avx2(profiles, count, step, gates + i, values + i, state + i, 1);
}

/* The sum of two pairs of bytes. */
HMMTAG_AVX2 HMMTAG_INLINE __m256i hmmtag_sum_pairs(__m256i a, __m256i b) {
    const __m256i ones = _mm256_set1_epi8(1);
    return _mm256_add_epi16(_mm256_maddubs_epi16(ones, a), _mm256_maddubs_epi16(ones, b));
}

/* A sum that saturates is beyond what is kept anyway, so `more` needs no clamp here. */
HMMTAG_AVX2 static void hmmtag_combine_avx2(const hmmtag_Part *parts, const int16_t *more,
                                            ptrdiff_t count, int size, ptrdiff_t stride,
                                            uint8_t *out) {
    const __m256i zero = _mm256_setzero_si256();
    for (ptrdiff_t row = 0; row < count; row++, parts += 3) {
        const hmmtag_Part first = parts[0], second = parts[1], third = parts[2];
        for (ptrdiff_t i = 0, at = row * stride; i < size; i += 32, at += 32) {
            const __m256i a = hmmtag_cased_avx2(first, i), b = hmmtag_cased_avx2(second, i);
            const __m256i c = hmmtag_cased_avx2(third, i);
            __m256i low =
                hmmtag_sum_pairs(_mm256_unpacklo_epi8(a, b), _mm256_unpacklo_epi8(c, zero));
            __m256i high =
                hmmtag_sum_pairs(_mm256_unpackhi_epi8(a, b), _mm256_unpackhi_epi8(c, zero));
            if (more != NULL) {
                const __m256i x = hmmtag_load(more + at), y = hmmtag_load(more + at + 16);
                low = _mm256_adds_epi16(low, hmmtag_low_halves(x, y));
                high = _mm256_adds_epi16(high, hmmtag_high_halves(x, y));
            }
            _mm256_storeu_si256((__m256i *)(out + at),
                                _mm256_max_epi8(_mm256_packs_epi16(low, high), zero));
        }
    }
}

HMMTAG_AVX2 static void hmmtag_rectify_avx2(const int16_t *in, int size, uint8_t *out) {
    for (ptrdiff_t i = 0; i < size; i += 32)
        hmmtag_store_bytes(out + i, hmmtag_load(in + i), hmmtag_load(in + i + 16), 0);
}

HMMTAG_AVX2 HMMTAG_INLINE int hmmtag_highest(__m128i eight) {
    const __m128i least_gap = _mm_minpos_epu16(_mm_sub_epi16(_mm_set1_epi16(INT16_MAX), eight));
    return INT16_MAX - (_mm_cvtsi128_si32(least_gap) & 0xFFFF);
}

HMMTAG_AVX2 static void hmmtag_winners_avx2(const int16_t *scores, int size, ptrdiff_t count,
                                            int margin, int *out) {
    const __m128i *eights = (const __m128i *)scores;
    for (ptrdiff_t row = 0; row < count; row++, eights += size / 8) {
        __m128i highest = _mm_loadu_si128(eights);
        for (int i = 1; i < size / 8; i++)
            highest = _mm_max_epi16(highest, _mm_loadu_si128(eights + i));
        const int bar = hmmtag_highest(highest) - margin;
        const __m128i bars = _mm_set1_epi16((int16_t)bar);
        int bits = 0, place = 0; /* a contender has two bits */
        for (int i = 0; i < size / 8; i++) {
            const int above = _mm_movemask_epi8(_mm_cmpgt_epi16(_mm_loadu_si128(eights + i), bars));
            bits += __builtin_popcount(above);
            place |= -(above != 0) & (8 * i + __builtin_ctz(above | 1 << 16) / 2);
        }
        out[row] = place | -((bits != 2) | (bar < INT16_MIN));
    }
}

HMMTAG_AVX2 static void hmmtag_choose_avx2(const hmmtag_Menu *shared, const hmmtag_Lanes *logits,
                                           const hmmtag_Lanes *favours, hmmtag_Lanes *sums,
                                           hmmtag_Lanes *out) {
    const hmmtag_Menu menu = *shared;
    __m256i best = _mm256_setzero_si256(), place = best;
    __m256i highest = _mm256_set1_epi32(INT32_MIN / 2), second = highest;
    _mm256_storeu_si256((__m256i *)sums, best);
    for (int i = 1; i < menu.sum_count; i++) {
        const hmmtag_Sum step = menu.sums[i];
        const __m256i gain =
            _mm256_sub_epi32(hmmtag_load(logits + step.label), hmmtag_load(logits + step.usual));
        _mm256_storeu_si256((__m256i *)(sums + i),
                            _mm256_add_epi32(hmmtag_load(sums + step.earlier), gain));
    }
    for (int i = 0; i < menu.count; i++, place = _mm256_add_epi32(place, _mm256_set1_epi32(1))) {
        const __m256i score =
            _mm256_add_epi32(hmmtag_load(sums + menu.ends[i]), hmmtag_load(favours + i));
        second = _mm256_max_epi32(second, _mm256_min_epi32(score, highest));
        best = _mm256_max_epi32(best, _mm256_and_si256(place, _mm256_cmpgt_epi32(score, highest)));
        highest = _mm256_max_epi32(score, highest);
    }
    _mm256_storeu_si256((__m256i *)out, best);
    _mm256_storeu_si256((__m256i *)(out + 1), _mm256_sub_epi32(highest, second));
}

static const hmmtag_Kernel hmmtag_avx2 = {
    "avx2",           hmmtag_dense_avx2,   hmmtag_sparse_avx2,  hmmtag_narrow_avx2,
    hmmtag_scan_avx2, hmmtag_combine_avx2, hmmtag_rectify_avx2, hmmtag_winners_avx2,
    hmmtag_choose_avx2,
};
