/* The network's arithmetic, in integers, so that every processor gives the same tags.
 *
 * A kernel is a table of loops. The plain ones here define the results. Other kernels replace
 * those that a compiler does not vectorise well.
 *
 * Inputs of a layer lie in 0..127 and weights in -63..63, so four products fit in 16 bits.
 * A layer's sizes are multiples of 8, and those of the other loops multiples of 32. A right shift
 * of a negative number rounds down, as it does with every compiler that builds Python.
 */
#ifndef HMMTAG_KERNELS_H
#define HMMTAG_KERNELS_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__GNUC__)
#define HMMTAG_INLINE static inline __attribute__((always_inline))
#else
#define HMMTAG_INLINE static inline
#endif

#define HMMTAG_MOST_SPARSE_INPUTS 1024 /* storage.py allows no larger layer */

/* output = scale(saturate((bias + weights . input) >> shift), multiplier) */
typedef struct {
    const int8_t *weights; /* [outputs / 8][inputs / 4][8 outputs][4 inputs] */
    const int32_t *biases;
    const int16_t *multipliers; /* not negative, in units of 2^-15 */
    int inputs, outputs, shift;
} hmmtag_Layer;

/* Some numbers of a word's profile, and what its use of capitals adds to them. */
typedef struct {
    const int8_t *numbers, *casing;
} hmmtag_Part;

/* Applies a layer to `count` rows that lie `stride` bytes apart. */
typedef void hmmtag_Dense(const hmmtag_Layer *, const uint8_t *in, ptrdiff_t stride,
                          ptrdiff_t count, int16_t *out);

/* A sum of logits: an earlier one, with one column's usual label replaced. Sum 0 is 0. */
typedef struct {
    int32_t earlier, label, usual;
} hmmtag_Sum;

/* The combinations of labels that some words choose from. */
typedef struct {
    const hmmtag_Sum *sums;
    const int32_t *ends; /* the sum that is each combination's score */
    int sum_count, count;
} hmmtag_Menu;

/* A number for each of the words that choose at once. */
enum { HMMTAG_LANES = 8 };
typedef struct {
    int32_t of[HMMTAG_LANES];
} hmmtag_Lanes;

typedef struct {
    const char *name;
    hmmtag_Dense *dense;
    /* The same, for inputs that are mostly 0. Both of the layer's sizes are multiples of 32. */
    hmmtag_Dense *sparse;
    void (*narrow)(const int16_t *in, int size, int8_t *out);
    /* Moves a state over `count` profiles, going `step` places each time. */
    void (*scan)(const hmmtag_Part *profiles, ptrdiff_t count, ptrdiff_t step, int gates,
                 int values, int size, int16_t *state);
    /* For each of `count` rows: ReLU of the next three parts, and of `more` unless it is NULL.
     * The rows of `more` and of `out` lie `stride` numbers apart. */
    void (*combine)(const hmmtag_Part *parts, const int16_t *more, ptrdiff_t count, int size,
                    ptrdiff_t stride, uint8_t *out);
    void (*rectify)(const int16_t *in, int size, uint8_t *out);
    /* For each of `count` rows of a layer's outputs: the place of the highest if it leads all the
     * others by `margin` or more, and else -1. The margin is positive. */
    void (*winners)(const int16_t *scores, int size, ptrdiff_t count, int margin, int *out);
    /* Writes the first best combination to `out[0]`, and its lead over the next to `out[1]`.
     * `favours` are added to the scores. `sums` is scratch space. */
    void (*choose)(const hmmtag_Menu *, const hmmtag_Lanes *logits, const hmmtag_Lanes *favours,
                   hmmtag_Lanes *sums, hmmtag_Lanes *out);
} hmmtag_Kernel;

HMMTAG_INLINE int16_t hmmtag_clamp(int16_t x, int16_t low, int16_t high) {
    x = x < low ? low : x;
    return x > high ? high : x;
}

/* a * b / 2^15, rounded. */
HMMTAG_INLINE int16_t hmmtag_scale(int16_t a, int16_t b) {
    return (int16_t)((((int32_t)a * b >> 14) + 1) >> 1);
}

static void hmmtag_narrow_plain(const int16_t *__restrict in, int size, int8_t *__restrict out) {
    for (ptrdiff_t i = 0; i < size; i++) out[i] = (int8_t)hmmtag_clamp(in[i], -127, 127);
}

HMMTAG_INLINE int16_t hmmtag_cased(hmmtag_Part part, ptrdiff_t i) {
    return hmmtag_clamp((int16_t)(part.numbers[i] + part.casing[i]), -127, 127);
}

/* A gate is the share of the state, in 256ths, that the value replaces. */
static void hmmtag_scan_plain(const hmmtag_Part *profiles, ptrdiff_t count, ptrdiff_t step,
                              int gates, int values, int size, int16_t *__restrict state) {
    for (ptrdiff_t word = 0; word < count; word++) {
        const hmmtag_Part profile = profiles[word * step];
        const uint8_t *gate = (const uint8_t *)profile.numbers + gates;
        for (ptrdiff_t i = 0; i < size; i++) {
            const int16_t gap = (int16_t)(hmmtag_cased(profile, values + i) * 128 - state[i]);
            state[i] = (int16_t)(state[i] + hmmtag_scale(gap, (int16_t)(gate[i] * 128)));
        }
    }
}

static void hmmtag_combine_plain(const hmmtag_Part *parts, const int16_t *more, ptrdiff_t count,
                                 int size, ptrdiff_t stride, uint8_t *__restrict out) {
    for (ptrdiff_t row = 0; row < count; row++, parts += 3) {
        const hmmtag_Part a = parts[0], b = parts[1], c = parts[2];
        for (ptrdiff_t i = 0; i < size; i++) {
            const int16_t rest = more == NULL ? 0 : hmmtag_clamp(more[row * stride + i], -512, 512);
            const int sum = hmmtag_cased(a, i) + hmmtag_cased(b, i) + hmmtag_cased(c, i) + rest;
            out[row * stride + i] = (uint8_t)hmmtag_clamp((int16_t)sum, 0, 127);
        }
    }
}

static void hmmtag_winners_plain(const int16_t *scores, int size, ptrdiff_t count, int margin,
                                 int *out) {
    for (ptrdiff_t row = 0; row < count; row++, scores += size) {
        int16_t best = INT16_MIN, contenders = 0, places = 0;
        for (int i = 0; i < size; i++) best = scores[i] > best ? scores[i] : best;
        const int16_t bar = (int16_t)(best - margin);
        for (int16_t i = 0; i < (int16_t)size; i++) {
            contenders = (int16_t)(contenders + (scores[i] > bar));
            places |= scores[i] > bar ? i : 0;
        }
        out[row] = contenders == 1 && best - margin >= INT16_MIN ? places : -1;
    }
}

static void hmmtag_rectify_plain(const int16_t *__restrict in, int size, uint8_t *__restrict out) {
    for (ptrdiff_t i = 0; i < size; i++) out[i] = (uint8_t)hmmtag_clamp(in[i], 0, 127);
}

static void hmmtag_dense_plain(const hmmtag_Layer *layer, const uint8_t *in, ptrdiff_t stride,
                               ptrdiff_t count, int16_t *out) {
    for (ptrdiff_t row = 0; row < count; row++, in += stride, out += layer->outputs) {
        const int8_t *weights = layer->weights;
        for (int first = 0; first < layer->outputs; first += 8) {
            int32_t sums[8];
            memcpy(sums, layer->biases + first, sizeof sums);
            for (int i = 0; i < layer->inputs; i += 4, weights += 32)
                for (int o = 0; o < 8; o++)
                    sums[o] += (int16_t)(weights[4 * o] * in[i] + weights[4 * o + 1] * in[i + 1] +
                                         weights[4 * o + 2] * in[i + 2] +
                                         weights[4 * o + 3] * in[i + 3]);
            for (int o = 0; o < 8; o++) {
                int32_t sum = sums[o] >> layer->shift;
                sum = sum < INT16_MIN ? INT16_MIN : sum > INT16_MAX ? INT16_MAX : sum;
                out[first + o] = hmmtag_scale((int16_t)sum, layer->multipliers[first + o]);
            }
        }
    }
}

static void hmmtag_choose_plain(const hmmtag_Menu *menu, const hmmtag_Lanes *logits,
                                const hmmtag_Lanes *favours, hmmtag_Lanes *sums,
                                hmmtag_Lanes *out) {
    memset(sums, 0, sizeof *sums);
    for (int i = 1; i < menu->sum_count; i++) {
        const hmmtag_Sum step = menu->sums[i];
        hmmtag_Lanes sum = sums[step.earlier];
        for (int l = 0; l < HMMTAG_LANES; l++)
            sum.of[l] += logits[step.label].of[l] - logits[step.usual].of[l];
        sums[i] = sum;
    }
    for (int l = 0; l < HMMTAG_LANES; l++) {
        int32_t best = 0, highest = INT32_MIN / 2, second = INT32_MIN / 2;
        for (int i = 0; i < menu->count; i++) {
            const int32_t score = sums[menu->ends[i]].of[l] + favours[i].of[l];
            const int32_t loser = score > highest ? highest : score;
            second = loser > second ? loser : second;
            best = score > highest ? i : best;
            highest = score > highest ? score : highest;
        }
        out[0].of[l] = best, out[1].of[l] = highest - second;
    }
}

static const hmmtag_Kernel hmmtag_plain = {
    "plain",           hmmtag_dense_plain,   hmmtag_dense_plain,   hmmtag_narrow_plain,
    hmmtag_scan_plain, hmmtag_combine_plain, hmmtag_rectify_plain, hmmtag_winners_plain,
    hmmtag_choose_plain,
};

/* A loop of at most four turns, which is written out so that its sums stay in registers. */
#define HMMTAG_EACH(name, count) _Pragma("GCC unroll 4") for (int name = 0; name < count; name++)

/* Defines hmmtag_dense_NAME from hmmtag_tile_NAME, which works out some blocks of eight outputs
 * for some rows. A strip is those outputs for all rows, so that their weights are fetched once. */
#define HMMTAG_DENSE_BY_TILES(TARGET, NAME, ROWS, BLOCKS)                                          \
    TARGET HMMTAG_INLINE void hmmtag_strip_##NAME(const hmmtag_Layer *layer, const uint8_t *in,    \
                                                  ptrdiff_t stride, ptrdiff_t count, int16_t *out, \
                                                  int first, const int blocks) {                   \
        for (; count >= ROWS; count -= ROWS, in += ROWS * stride, out += ROWS * layer->outputs)    \
            hmmtag_tile_##NAME(layer, in, stride, out, first, ROWS, blocks);                       \
        for (; count; count--, in += stride, out += layer->outputs)                                \
            hmmtag_tile_##NAME(layer, in, stride, out, first, 1, blocks);                          \
    }                                                                                              \
    TARGET static void hmmtag_dense_##NAME(const hmmtag_Layer *shared, const uint8_t *in,          \
                                           ptrdiff_t stride, ptrdiff_t count, int16_t *out) {      \
        const hmmtag_Layer layer = *shared; /* a copy that no store can change */                  \
        int first = 0;                                                                             \
        for (; first + 8 * BLOCKS <= layer.outputs; first += 8 * BLOCKS)                           \
            hmmtag_strip_##NAME(&layer, in, stride, count, out, first, BLOCKS);                    \
        const int rest = (layer.outputs - first) / 8;                                              \
        if (BLOCKS > 3 && rest == 3)                                                               \
            hmmtag_strip_##NAME(&layer, in, stride, count, out, first, 3);                         \
        if (rest == 2) hmmtag_strip_##NAME(&layer, in, stride, count, out, first, 2);              \
        if (rest == 1) hmmtag_strip_##NAME(&layer, in, stride, count, out, first, 1);              \
    }

#if defined(__clang__) ? __clang_major__ >= 16 : __GNUC__ >= 11
#define HMMTAG_KNOWS_DOT_PRODUCTS
#endif

#if defined(__GNUC__) && defined(__x86_64__)
#include "kernel_avx2.h"
#ifdef HMMTAG_KNOWS_DOT_PRODUCTS
#include "kernel_vnni.h"
#endif
#include <cpuid.h>

enum { HMMTAG_HAS_AVX2 = 1, HMMTAG_HAS_AVXVNNI = 2, HMMTAG_HAS_AVX512 = 4 };

/* With zig's library, __builtin_cpu_supports finds nothing, so the processor is asked here. */
static inline int hmmtag_features(void) {
    unsigned a, b, c, d, saved; /* the registers that the operating system saves */
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c >> 27 & 1)) return 0;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    if ((saved & 6) != 6 || !__get_cpuid_count(7, 0, &a, &b, &c, &d) || !(b >> 5 & 1)) return 0;
    int features = HMMTAG_HAS_AVX2;
    if ((saved & 0xE0) == 0xE0 && b >> 16 & b >> 30 & b >> 31 & c >> 11 & 1) /* F, BW, VL, VNNI */
        features |= HMMTAG_HAS_AVX512;
    if (a >= 1 && __get_cpuid_count(7, 1, &a, &b, &c, &d) && a >> 4 & 1)
        features |= HMMTAG_HAS_AVXVNNI;
    return features;
}
#elif defined(__GNUC__) && defined(__aarch64__)
#include "kernel_neon.h"
#endif

/* The kernels that this processor can run, the fastest first, and then NULL. */
static inline const hmmtag_Kernel *hmmtag_kernel(int place) {
#if defined(__GNUC__) && defined(__x86_64__)
    int features = hmmtag_features();
#ifdef HMMTAG_KNOWS_DOT_PRODUCTS
    if (features & HMMTAG_HAS_AVX512 && place-- == 0) return &hmmtag_avx512;
    if (features & HMMTAG_HAS_AVXVNNI && place-- == 0) return &hmmtag_avxvnni;
#endif
    if (features & HMMTAG_HAS_AVX2 && place-- == 0) return &hmmtag_avx2;
#elif defined(__GNUC__) && defined(__aarch64__)
#ifdef HMMTAG_KNOWS_DOT_PRODUCTS
    if (hmmtag_has_dot() && place-- == 0) return &hmmtag_dot;
#endif
    if (place-- == 0) return &hmmtag_neon;
#endif
    return place == 0 ? &hmmtag_plain : NULL;
}

#endif
