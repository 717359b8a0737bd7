/* Dense layers for x86-64 processors that add four products in one instruction, on 512 bits or on
 * 256. Most other loops are those of AVX2. See kernels.h, which includes this. */

/* Without VL, Clang keeps the sums in only half of the registers. */
#define HMMTAG_AVX512 __attribute__((target("avx2,avx512f,avx512bw,avx512vl,avx512vnni")))
#define HMMTAG_AVXVNNI __attribute__((target("avx2,avxvnni")))

/* With the intrinsics, GCC copies each sum to another register and back, which halves the speed. */
#define HMMTAG_ADD_PRODUCTS(PREFIX, KIND, sums, inputs, weights) \
    __asm__(PREFIX "vpdpbusd %2, %1, %0" : "+" KIND(sums) : KIND(inputs), KIND(weights))

/* A vector has eight outputs twice: its halves take the first and the last four of eight inputs. */
HMMTAG_AVX512 HMMTAG_INLINE void hmmtag_tile_avx512(const hmmtag_Layer *layer, const uint8_t *in,
                                                    ptrdiff_t stride, int16_t *out, int first,
                                                    const int rows, const int blocks) {
    const ptrdiff_t inputs = layer->inputs;
    const int8_t *weights = layer->weights + first * inputs;
    const __m512i halves = _mm512_set_epi32(1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0);
    __m512i sums[4][4], by[4];
    HMMTAG_EACH(r, rows) HMMTAG_EACH(b, blocks) sums[r][b] = _mm512_setzero_si512();
    for (ptrdiff_t i = 0; i < inputs; i += 8) {
        HMMTAG_EACH(b, blocks) by[b] = _mm512_loadu_si512(weights + 8 * (b * inputs + i));
        HMMTAG_EACH(r, rows) {
            const __m128i eight = _mm_loadl_epi64((const __m128i *)(in + r * stride + i));
            const __m512i spread = _mm512_permutexvar_epi32(halves, _mm512_castsi128_si512(eight));
            HMMTAG_EACH(b, blocks) HMMTAG_ADD_PRODUCTS("", "v", sums[r][b], spread, by[b]);
        }
    }
    HMMTAG_EACH(r, rows) HMMTAG_EACH(pair, blocks / 2) {
        const int at = first + 16 * pair;
        const __m512i a = sums[r][2 * pair], b = sums[r][2 * pair + 1];
        const __m512i both =
            _mm512_add_epi32(_mm512_shuffle_i64x2(a, b, 0x44), _mm512_shuffle_i64x2(a, b, 0xEE));
        const __m512i whole = _mm512_add_epi32(both, _mm512_loadu_si512(layer->biases + at));
        const __m256i narrow =
            _mm512_cvtsepi32_epi16(_mm512_srav_epi32(whole, _mm512_set1_epi32(layer->shift)));
        _mm256_storeu_si256((__m256i *)(out + r * layer->outputs + at),
                            _mm256_mulhrs_epi16(narrow, hmmtag_load(layer->multipliers + at)));
    }
    HMMTAG_EACH(r, rows * (blocks % 2)) {
        const int at = first + 8 * (blocks - 1);
        const __m256i both = _mm256_add_epi32(_mm512_castsi512_si256(sums[r][blocks - 1]),
                                              _mm512_extracti64x4_epi64(sums[r][blocks - 1], 1));
        const __m256i whole = _mm256_add_epi32(both, hmmtag_load(layer->biases + at));
        hmmtag_store_outputs(layer, whole, at, out + r * layer->outputs);
    }
}

HMMTAG_AVXVNNI HMMTAG_INLINE void hmmtag_tile_avxvnni(const hmmtag_Layer *layer, const uint8_t *in,
                                                      ptrdiff_t stride, int16_t *out, int first,
                                                      const int rows, const int blocks) {
    const ptrdiff_t inputs = layer->inputs;
    const int8_t *weights = layer->weights + first * inputs;
    __m256i sums[3][3], by[3];
    HMMTAG_EACH(r, rows) HMMTAG_EACH(b, blocks)
        sums[r][b] = hmmtag_load(layer->biases + first + 8 * b);
    for (ptrdiff_t i = 0; i < inputs; i += 4) {
        HMMTAG_EACH(b, blocks) by[b] = hmmtag_load(weights + 8 * (b * inputs + i));
        HMMTAG_EACH(r, rows) {
            const __m256i four = hmmtag_four_inputs(in + r * stride + i);
            HMMTAG_EACH(b, blocks) HMMTAG_ADD_PRODUCTS("%{vex%} ", "x", sums[r][b], four, by[b]);
        }
    }
    HMMTAG_EACH(r, rows) HMMTAG_EACH(b, blocks)
        hmmtag_store_outputs(layer, sums[r][b], first + 8 * b, out + r * layer->outputs);
}

HMMTAG_DENSE_BY_TILES(HMMTAG_AVX512, avx512, 4, 4)
HMMTAG_DENSE_BY_TILES(HMMTAG_AVXVNNI, avxvnni, 3, 3)

/* Up to 32 scores fit in one vector. */
HMMTAG_AVX512 static void hmmtag_winners_avx512(const int16_t *scores, int size, ptrdiff_t count,
                                                int margin, int *out) {
    if (size > 32) {
        hmmtag_winners_avx2(scores, size, count, margin, out);
        return;
    }
    const __mmask32 filled = (__mmask32)((1ULL << size) - 1);
    const __m512i least = _mm512_set1_epi16(INT16_MIN);
    for (ptrdiff_t row = 0; row < count; row++, scores += size) {
        const __m512i all = _mm512_mask_loadu_epi16(least, filled, scores);
        const __m256i half =
            _mm256_max_epi16(_mm512_castsi512_si256(all), _mm512_extracti64x4_epi64(all, 1));
        const int bar = hmmtag_highest(_mm_max_epi16(_mm256_castsi256_si128(half),
                                                     _mm256_extracti128_si256(half, 1))) - margin;
        const uint64_t above = _mm512_cmpgt_epi16_mask(all, _mm512_set1_epi16((int16_t)bar));
        out[row] = __builtin_ctzll(above | 1ULL << 32) |
                   -((__builtin_popcountll(above) != 1) | (bar < INT16_MIN));
    }
}

/* On 512 bits, working through the zeros is quicker than finding them. */
static const hmmtag_Kernel hmmtag_avx512 = {
    "avx512-vnni",    hmmtag_dense_avx512, hmmtag_dense_avx512, hmmtag_narrow_avx2,
    hmmtag_scan_avx2, hmmtag_combine_avx2, hmmtag_rectify_avx2, hmmtag_winners_avx512,
    hmmtag_choose_avx2,
};

static const hmmtag_Kernel hmmtag_avxvnni = {
    "avx-vnni",       hmmtag_dense_avxvnni, hmmtag_sparse_avx2,  hmmtag_narrow_avx2,
    hmmtag_scan_avx2, hmmtag_combine_avx2,  hmmtag_rectify_avx2, hmmtag_winners_avx2,
    hmmtag_choose_avx2,
};
