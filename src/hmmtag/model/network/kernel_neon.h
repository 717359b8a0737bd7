/* The kernel for 64-bit ARM processors, which all have NEON. See kernels.h. */
#include <arm_neon.h>

HMMTAG_INLINE int8x16_t hmmtag_four_inputs(const uint8_t *in) {
    int32_t four;
    memcpy(&four, in, 4);
    return vreinterpretq_s8_s32(vdupq_n_s32(four));
}

static void hmmtag_dense_neon(const hmmtag_Layer *layer, const uint8_t *in, ptrdiff_t stride,
                              ptrdiff_t count, int16_t *out) {
    const ptrdiff_t inputs = layer->inputs;
    const int32x4_t shift = vdupq_n_s32(-layer->shift);
    for (int first = 0; first < layer->outputs; first += 8)
        for (ptrdiff_t row = 0; row < count; row++) {
            const int8_t *weights = layer->weights + first * inputs;
            /* Each vector holds two outputs, as two halves each. */
            int32x4_t sums[4] = {vdupq_n_s32(0), vdupq_n_s32(0), vdupq_n_s32(0), vdupq_n_s32(0)};
            for (ptrdiff_t i = 0; i < inputs; i += 8, weights += 64) {
                const int8x16_t low = hmmtag_four_inputs(in + row * stride + i);
                const int8x16_t high = hmmtag_four_inputs(in + row * stride + i + 4);
                for (int half = 0; half < 2; half++) {
                    const int8x16_t a = vld1q_s8(weights + 16 * half);
                    const int8x16_t b = vld1q_s8(weights + 16 * half + 32);
                    sums[2 * half] = vpadalq_s16(
                        sums[2 * half], vmlal_s8(vmull_s8(vget_low_s8(a), vget_low_s8(low)),
                                                 vget_low_s8(b), vget_low_s8(high)));
                    sums[2 * half + 1] = vpadalq_s16(
                        sums[2 * half + 1], vmlal_high_s8(vmull_high_s8(a, low), b, high));
                }
            }
            int16x4_t narrow[2];
            for (int half = 0; half < 2; half++) {
                const int32x4_t whole = vaddq_s32(vpaddq_s32(sums[2 * half], sums[2 * half + 1]),
                                                  vld1q_s32(layer->biases + first + 4 * half));
                narrow[half] = vqmovn_s32(vshlq_s32(whole, shift));
            }
            vst1q_s16(out + row * layer->outputs + first,
                      vqrdmulhq_s16(vcombine_s16(narrow[0], narrow[1]),
                                    vld1q_s16(layer->multipliers + first)));
        }
}

static void hmmtag_scan_neon(const hmmtag_Part *profiles, ptrdiff_t count, ptrdiff_t step,
                             int gates, int values, int size, int16_t *state) {
    for (ptrdiff_t i = 0; i < size; i += 16) {
        int16x8_t low = vld1q_s16(state + i), high = vld1q_s16(state + i + 8);
        for (ptrdiff_t word = 0; word < count; word++) {
            const hmmtag_Part profile = profiles[word * step];
            const uint8x16_t gate = vld1q_u8((const uint8_t *)profile.numbers + gates + i);
            const int8x16_t value = vmaxq_s8(vqaddq_s8(vld1q_s8(profile.numbers + values + i),
                                                       vld1q_s8(profile.casing + values + i)),
                                             vdupq_n_s8(-127));
            const int16x8_t low_gate = vreinterpretq_s16_u16(vshll_n_u8(vget_low_u8(gate), 7));
            const int16x8_t high_gate = vreinterpretq_s16_u16(vshll_high_n_u8(gate, 7));
            const int16x8_t low_gap = vsubq_s16(vshll_n_s8(vget_low_s8(value), 7), low);
            const int16x8_t high_gap = vsubq_s16(vshll_high_n_s8(value, 7), high);
            low = vaddq_s16(low, vqrdmulhq_s16(low_gap, low_gate));
            high = vaddq_s16(high, vqrdmulhq_s16(high_gap, high_gate));
        }
        vst1q_s16(state + i, low);
        vst1q_s16(state + i + 8, high);
    }
}

static const hmmtag_Kernel hmmtag_neon = {
    "neon",           hmmtag_dense_neon,    hmmtag_dense_neon,    hmmtag_narrow_plain,
    hmmtag_scan_neon, hmmtag_combine_plain, hmmtag_rectify_plain, hmmtag_winners_plain,
    hmmtag_choose_plain,
};

/* Newer processors add four products in one instruction. */
#ifdef HMMTAG_KNOWS_DOT_PRODUCTS
#ifdef __linux__
#include <sys/auxv.h>
#endif

#ifdef __clang__
#define HMMTAG_DOT __attribute__((target("dotprod")))
#else
#define HMMTAG_DOT __attribute__((target("arch=armv8.2-a+dotprod")))
#endif

HMMTAG_DOT HMMTAG_INLINE void hmmtag_tile_dot(const hmmtag_Layer *layer, const uint8_t *in,
                                              ptrdiff_t stride, int16_t *out, int first,
                                              const int rows, const int blocks) {
    const ptrdiff_t inputs = layer->inputs;
    const int8_t *weights = layer->weights + first * inputs;
    const int32x4_t shift = vdupq_n_s32(-layer->shift);
    int32x4_t sums[3][3][2];
    HMMTAG_EACH(r, rows) HMMTAG_EACH(b, blocks) HMMTAG_EACH(half, 2)
        sums[r][b][half] = vld1q_s32(layer->biases + first + 8 * b + 4 * half);
    for (ptrdiff_t i = 0; i < inputs; i += 4)
        HMMTAG_EACH(r, rows) {
            const int8x16_t four = hmmtag_four_inputs(in + r * stride + i);
            HMMTAG_EACH(b, blocks) HMMTAG_EACH(half, 2) sums[r][b][half] = vdotq_s32(
                sums[r][b][half], vld1q_s8(weights + 8 * (b * inputs + i) + 16 * half), four);
        }
    HMMTAG_EACH(r, rows) HMMTAG_EACH(b, blocks) {
        const int16x8_t narrow = vcombine_s16(vqmovn_s32(vshlq_s32(sums[r][b][0], shift)),
                                              vqmovn_s32(vshlq_s32(sums[r][b][1], shift)));
        vst1q_s16(out + r * layer->outputs + first + 8 * b,
                  vqrdmulhq_s16(narrow, vld1q_s16(layer->multipliers + first + 8 * b)));
    }
}

HMMTAG_DENSE_BY_TILES(HMMTAG_DOT, dot, 3, 3)

static const hmmtag_Kernel hmmtag_dot = {
    "neon-dot",       hmmtag_dense_dot,     hmmtag_dense_dot,     hmmtag_narrow_plain,
    hmmtag_scan_neon, hmmtag_combine_plain, hmmtag_rectify_plain, hmmtag_winners_plain,
    hmmtag_choose_plain,
};

static inline int hmmtag_has_dot(void) {
#if defined(__linux__)
    return (getauxval(AT_HWCAP) & HWCAP_ASIMDDP) != 0;
#elif defined(__ARM_FEATURE_DOTPROD) /* as on every Mac with Apple's own processors */
    return 1;
#else
    return 0;
#endif
}
#endif
