/* Runs each loop of each kernel beside the plain one on random numbers, and prints the name of
 * each kernel that agrees throughout. It needs no Python, so it can be cross-compiled. */
#include <stdio.h>
#include <stdlib.h>

#include "kernels.h"

enum { SIZE = 256, LONG = HMMTAG_MOST_SPARSE_INPUTS, ROWS = 7, TRIALS = 300 };

static uint64_t seed = 1;
static int extreme; /* whether to draw only the ends of each range */

static int draw(int low, int high) {
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    if (extreme) return seed >> 60 < (unsigned)extreme ? low : high;
    return low + (int)((seed >> 33) % (unsigned)(high - low + 1));
}

#define FILL(array, low, high) \
    for (size_t i = 0; i < sizeof array / sizeof *array; i++) array[i] = draw(low, high)

#define COMPARE(loop, out, ...)                              \
    memcpy(out[1], out[0], sizeof out[0]);                   \
    kernel->loop(__VA_ARGS__, out[0]);                       \
    hmmtag_plain.loop(__VA_ARGS__, out[1]);                  \
    if (memcmp(out[0], out[1], sizeof out[0])) {             \
        printf("%s differs in " #loop "\n", kernel->name);   \
        exit(1);                                             \
    }

/* Small logits give ties. */
static void try_choosing(const hmmtag_Kernel *kernel, int largest) {
    static hmmtag_Sum steps[SIZE];
    static int32_t ends[SIZE];
    static hmmtag_Lanes logits[SIZE], favours[SIZE], sums[SIZE], chosen[2][2];
    const hmmtag_Menu menu = {steps, ends, draw(2, SIZE), draw(2, SIZE)};
    for (int n = 0; n < SIZE; n++) {
        steps[n] = (hmmtag_Sum){n ? draw(0, n - 1) : 0, draw(0, SIZE - 1), draw(0, SIZE - 1)};
        ends[n] = draw(0, menu.sum_count - 1);
        FILL(logits[n].of, -largest, largest);
        FILL(favours[n].of, 0, 2);
    }
    COMPARE(choose, chosen, &menu, logits, favours, sums)
}

static void try_once(const hmmtag_Kernel *kernel, int trial) {
    static int8_t weights[LONG * SIZE], bytes[2 * 3 * ROWS * 2 * SIZE], signed_out[2][SIZE];
    static uint8_t inputs[ROWS * LONG], unsigned_out[2][ROWS * SIZE];
    static int16_t multipliers[SIZE], wide[ROWS * SIZE], sums[2][ROWS * SIZE], states[2][SIZE];
    static int32_t biases[SIZE];
    static int places[2][ROWS];
    hmmtag_Part parts[3 * ROWS];
    extreme = 0;
    const int size = 32 * draw(1, SIZE / 32), rows = draw(0, ROWS), margin = 1 << draw(0, 12);
    const hmmtag_Layer layer = {
        weights, biases, multipliers, 8 * draw(1, SIZE / 8), 8 * draw(1, SIZE / 8), draw(0, 15),
    };
    const hmmtag_Layer long_layer = {
        weights, biases, multipliers, 32 * draw(1, LONG / 32), size, draw(0, 15),
    };
    extreme = trial % 3 ? 0 : 1 + trial / 3 % 15;
    FILL(weights, -63, 63);
    FILL(inputs, 0, 127);
    FILL(biases, -100000, 100000);
    FILL(multipliers, 0, INT16_MAX);
    FILL(bytes, -127, 127);
    FILL(wide, trial % 2 ? INT16_MIN : -400, trial % 2 ? INT16_MAX : 400);
    FILL(states[0], -127 * 128, 127 * 128);
    for (int i = 0; i < 3 * ROWS; i++)
        parts[i] = (hmmtag_Part){bytes + 4 * i * SIZE, bytes + (4 * i + 2) * SIZE};
    COMPARE(dense, sums, &layer, inputs, SIZE, rows)
    COMPARE(narrow, signed_out, wide, size)
    COMPARE(scan, states, parts, rows, 1, 0, SIZE, size)
    COMPARE(scan, states, parts + ROWS - 1, rows, -1, SIZE, 0, size)
    COMPARE(combine, unsigned_out, parts, NULL, rows, size, SIZE)
    COMPARE(combine, unsigned_out, parts, wide, rows, size, SIZE)
    COMPARE(rectify, unsigned_out, wide, size)
    COMPARE(winners, places, wide, layer.outputs, rows, margin)
    try_choosing(kernel, trial % 2 ? INT16_MAX : 3);
    extreme = 0;
    COMPARE(winners, places, wide, 24, rows, margin)
    FILL(wide, INT16_MIN, INT16_MIN + 2 * margin);
    COMPARE(winners, places, wide, 8, rows, margin)
    for (size_t i = 0; i < sizeof inputs; i++) inputs[i] *= draw(0, trial % 50) == 0;
    COMPARE(sparse, sums, &long_layer, inputs, LONG, rows)
}

int main(void) {
    for (int place = 0; hmmtag_kernel(place) != NULL; place++) {
        for (int trial = 0; trial < TRIALS; trial++) try_once(hmmtag_kernel(place), trial);
        puts(hmmtag_kernel(place)->name);
    }
    return 0;
}
