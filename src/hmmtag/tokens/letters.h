/* Hashes the letters of an ASCII word eight at a time.
 *
 * The hash is a polynomial, so a word's terms can be summed in any order. A loop over its letters
 * would end at a place that the processor cannot foresee, which costs more than all the sums.
 */
#ifndef HMMTAG_LETTERS_H
#define HMMTAG_LETTERS_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* The powers of the number that a hash is multiplied by before each letter is added. */
#define HMMTAG_P1 0xD1342543DE82EF95ULL
#define HMMTAG_P2 (HMMTAG_P1 * HMMTAG_P1)
#define HMMTAG_P3 (HMMTAG_P2 * HMMTAG_P1)
#define HMMTAG_P4 (HMMTAG_P2 * HMMTAG_P2)
#define HMMTAG_P5 (HMMTAG_P4 * HMMTAG_P1)
#define HMMTAG_P6 (HMMTAG_P4 * HMMTAG_P2)
#define HMMTAG_P7 (HMMTAG_P4 * HMMTAG_P3)
#define HMMTAG_P8 (HMMTAG_P4 * HMMTAG_P4)

static const uint64_t hmmtag_powers[9] = {
    1, HMMTAG_P1, HMMTAG_P2, HMMTAG_P3, HMMTAG_P4, HMMTAG_P5, HMMTAG_P6, HMMTAG_P7, HMMTAG_P8,
};

/* Every sum of some of four numbers. The bits of a place say which. */
#define HMMTAG_SUMS2(base, a, b) base, base + a, base + b, base + a + b
#define HMMTAG_SUMS4(a, b, c, d) \
    {HMMTAG_SUMS2(0, a, b), HMMTAG_SUMS2(c, a, b), HMMTAG_SUMS2(d, a, b), HMMTAG_SUMS2(c + d, a, b)}

static const uint64_t hmmtag_sums_of_powers[2][16] = {
    HMMTAG_SUMS4(HMMTAG_P7, HMMTAG_P6, HMMTAG_P5, HMMTAG_P4),
    HMMTAG_SUMS4(HMMTAG_P3, HMMTAG_P2, HMMTAG_P1, 1),
};

/* Extends both hashes by the `count` letters, 1 to 8, that stop at `end`. */
static inline void hmmtag_extend_by_some(const unsigned char *end, int count, uint64_t *letters,
                                         uint64_t *lower) {
    const uint64_t each = 0x0101010101010101ULL;
    uint64_t eight, sum = 0;
    memcpy(&eight, end - 8, 8);
    eight &= UINT64_MAX << (64 - 8 * count);
    for (int i = 0; i < 8; i++) sum += (eight >> 8 * i & 255) * hmmtag_powers[7 - i];
    const uint64_t is_capital = ((eight + (128 - 'A') * each) & ~(eight + (127 - 'Z') * each)) >> 7;
    const uint64_t capitals = (is_capital & each) * 0x0102040810204080ULL >> 56; /* a bit each */
    const uint64_t lowering =
        hmmtag_sums_of_powers[0][capitals & 15] + hmmtag_sums_of_powers[1][capitals >> 4];
    *letters = *letters * hmmtag_powers[count] + sum;
    *lower = *lower * hmmtag_powers[count] + sum + ('a' - 'A') * lowering;
}

/* Extends one hash by a word, and one by the word in lower case. The word is not empty, the seven
 * bytes before it can be read, and the processor is little-endian. */
static inline void hmmtag_extend_by_ascii(const unsigned char *text, ptrdiff_t length,
                                          uint64_t *letters, uint64_t *lower) {
    ptrdiff_t done = ((length - 1) & 7) + 1;
    hmmtag_extend_by_some(text + done, (int)done, letters, lower);
    for (done += 8; done <= length; done += 8)
        hmmtag_extend_by_some(text + done, 8, letters, lower);
}

#endif
