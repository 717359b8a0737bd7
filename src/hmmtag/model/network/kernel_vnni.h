/* Dense layers for x86-64 processors that add four products in one instruction, on 512 bits or on
 * 256. The other loops are those of AVX2. See kernels.h, which includes this. */

#define HMMTAG_AVX512 __attribute__((target("avx2,avx512f,avx512vnni")))
#define HMMTAG_AVXVNNI __attribute__((target("avx2,avxvnni")))

/* A vector has eight outputs twice: its halves take the first and the last four of eight inputs. */
HMMTAG_AVX512 HMMTAG_INLINE void hmmtag_tile_avx512(const hmmtag_Layer *layer, const uint8_t *in,
                                                    ptrdiff_t stride, int16_t *out, int first,
                                                    const int rows, const int blocks) {
    const ptrdiff_t inputs = layer->inputs;
    const int8_t *weights = layer->weights + first * inputs;
    const __m512i halves = _mm512_set_epi32(1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0);
    __m512i sums[4][4];
    HMMTAG_EACH(r, rows) HMMTAG_EACH(b, blocks) sums[r][b] = _mm512_setzero_si512();
    for (ptrdiff_t i = 0; i < inputs; i += 8)
        HMMTAG_EACH(r, rows) {
            const __m128i eight = _mm_loadl_epi64((const __m128i *)(in + r * stride + i));
            const __m512i spread = _mm512_permutexvar_epi32(halves, _mm512_castsi128_si512(eight));
            HMMTAG_EACH(b, blocks) sums[r][b] = _mm512_dpbusd_epi32(
                sums[r][b], spread, _mm512_loadu_si512(weights + 8 * (b * inputs + i)));
        }
    HMMTAG_EACH(r, rows) HMMTAG_EACH(b, blocks) {
        const __m256i both = _mm256_add_epi32(_mm512_castsi512_si256(sums[r][b]),
                                              _mm512_extracti64x4_epi64(sums[r][b], 1));
        const __m256i whole = _mm256_add_epi32(both, hmmtag_load(layer->biases + first + 8 * b));
        hmmtag_store_outputs(layer, whole, first + 8 * b, out + r * layer->outputs);
    }
}

HMMTAG_AVXVNNI HMMTAG_INLINE void hmmtag_tile_avxvnni(const hmmtag_Layer *layer, const uint8_t *in,
                                                      ptrdiff_t stride, int16_t *out, int first,
                                                      const int rows, const int blocks) {
    const ptrdiff_t inputs = layer->inputs;
    const int8_t *weights = layer->weights + first * inputs;
    __m256i sums[4][3];
    HMMTAG_EACH(r, rows) HMMTAG_EACH(b, blocks)
        sums[r][b] = hmmtag_load(layer->biases + first + 8 * b);
    for (ptrdiff_t i = 0; i < inputs; i += 4)
        HMMTAG_EACH(r, rows) {
            const __m256i four = hmmtag_four_inputs(in + r * stride + i);
            HMMTAG_EACH(b, blocks) sums[r][b] = _mm256_dpbusd_avx_epi32(
                sums[r][b], four, hmmtag_load(weights + 8 * (b * inputs + i)));
        }
    HMMTAG_EACH(r, rows) HMMTAG_EACH(b, blocks)
        hmmtag_store_outputs(layer, sums[r][b], first + 8 * b, out + r * layer->outputs);
}

HMMTAG_DENSE_BY_TILES(HMMTAG_AVX512, avx512, 4, 4)
HMMTAG_DENSE_BY_TILES(HMMTAG_AVXVNNI, avxvnni, 4, 3)

/* On 512 bits, working through the zeros is quicker than finding them. */
static const hmmtag_Kernel hmmtag_avx512 = {
    "avx512-vnni",    hmmtag_dense_avx512, hmmtag_dense_avx512, hmmtag_narrow_avx2,
    hmmtag_scan_avx2, hmmtag_combine_avx2, hmmtag_rectify_avx2, hmmtag_winners_avx2,
};

static const hmmtag_Kernel hmmtag_avxvnni = {
    "avx-vnni",       hmmtag_dense_avxvnni, hmmtag_sparse_avx2,  hmmtag_narrow_avx2,
    hmmtag_scan_avx2, hmmtag_combine_avx2,  hmmtag_rectify_avx2, hmmtag_winners_avx2,
};
