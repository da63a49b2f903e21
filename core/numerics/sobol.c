#include "numerics/sobol.h"

enum { HIGHEST_DEGREE = 9 };

typedef struct {
    uint16_t polynomial; /* primitive; bit k is the coefficient of x^k */
    uint16_t initial[HIGHEST_DEGREE];
} sobol_generator;

/* Dimensions 2 to 64 of Joe and Kuo (2008), "Constructing Sobol sequences with better
 * two-dimensional projections", as tabulated in Boost.Random. */
static const sobol_generator generators[SOBOL_DIMENSIONS - 1] = {
    {3, {1}},
    {7, {1, 3}},
    {11, {1, 3, 1}},
    {13, {1, 1, 1}},
    {19, {1, 1, 3, 3}},
    {25, {1, 3, 5, 13}},
    {37, {1, 1, 5, 5, 17}},
    {41, {1, 1, 5, 5, 5}},
    {47, {1, 1, 7, 11, 19}},
    {55, {1, 1, 5, 1, 1}},
    {59, {1, 1, 1, 3, 11}},
    {61, {1, 3, 5, 5, 31}},
    {67, {1, 3, 3, 9, 7, 49}},
    {91, {1, 1, 1, 15, 21, 21}},
    {97, {1, 3, 1, 13, 27, 49}},
    {103, {1, 1, 1, 15, 7, 5}},
    {109, {1, 3, 1, 15, 13, 25}},
    {115, {1, 1, 5, 5, 19, 61}},
    {131, {1, 3, 7, 11, 23, 15, 103}},
    {137, {1, 3, 7, 13, 13, 15, 69}},
    {143, {1, 1, 3, 13, 7, 35, 63}},
    {145, {1, 3, 5, 9, 1, 25, 53}},
    {157, {1, 3, 1, 13, 9, 35, 107}},
    {167, {1, 3, 1, 5, 27, 61, 31}},
    {171, {1, 1, 5, 11, 19, 41, 61}},
    {185, {1, 3, 5, 3, 3, 13, 69}},
    {191, {1, 1, 7, 13, 1, 19, 1}},
    {193, {1, 3, 7, 5, 13, 19, 59}},
    {203, {1, 1, 3, 9, 25, 29, 41}},
    {211, {1, 3, 5, 13, 23, 1, 55}},
    {213, {1, 3, 7, 3, 13, 59, 17}},
    {229, {1, 3, 1, 3, 5, 53, 69}},
    {239, {1, 1, 5, 5, 23, 33, 13}},
    {241, {1, 1, 7, 7, 1, 61, 123}},
    {247, {1, 1, 7, 9, 13, 61, 49}},
    {253, {1, 3, 3, 5, 3, 55, 33}},
    {285, {1, 3, 1, 15, 31, 13, 49, 245}},
    {299, {1, 3, 5, 15, 31, 59, 63, 97}},
    {301, {1, 3, 1, 11, 11, 11, 77, 249}},
    {333, {1, 3, 1, 11, 27, 43, 71, 9}},
    {351, {1, 1, 7, 15, 21, 11, 81, 45}},
    {355, {1, 3, 7, 3, 25, 31, 65, 79}},
    {357, {1, 3, 1, 1, 19, 11, 3, 205}},
    {361, {1, 1, 5, 9, 19, 21, 29, 157}},
    {369, {1, 3, 7, 11, 1, 33, 89, 185}},
    {391, {1, 3, 3, 3, 15, 9, 79, 71}},
    {397, {1, 3, 7, 11, 15, 39, 119, 27}},
    {425, {1, 1, 3, 1, 11, 31, 97, 225}},
    {451, {1, 1, 1, 3, 23, 43, 57, 177}},
    {463, {1, 3, 7, 7, 17, 17, 37, 71}},
    {487, {1, 3, 1, 5, 27, 63, 123, 213}},
    {501, {1, 1, 3, 5, 11, 43, 53, 133}},
    {529, {1, 3, 5, 5, 29, 17, 47, 173, 479}},
    {539, {1, 3, 3, 11, 3, 1, 109, 9, 69}},
    {545, {1, 1, 1, 5, 17, 39, 23, 5, 343}},
    {557, {1, 3, 1, 5, 25, 15, 31, 103, 499}},
    {563, {1, 1, 1, 11, 11, 17, 63, 105, 183}},
    {601, {1, 1, 5, 11, 9, 29, 97, 231, 363}},
    {607, {1, 1, 5, 15, 19, 45, 41, 7, 383}},
    {617, {1, 3, 7, 7, 31, 19, 83, 137, 221}},
    {623, {1, 1, 1, 3, 23, 15, 111, 223, 83}},
    {631, {1, 1, 5, 13, 31, 15, 55, 25, 161}},
    {637, {1, 1, 3, 13, 25, 47, 39, 87, 257}},
};

static int highest_bit(unsigned bits) {
    return 31 - __builtin_clz(bits);
}

/* Sobol's odd integers m; direction k is the binary fraction m[k] / 2^(k + 1). */
static void direction_integers(size_t dimension, uint32_t m[SOBOL_INDEX_BITS]) {
    if (dimension == 0) {
        for (int k = 0; k < SOBOL_INDEX_BITS; k++) {
            m[k] = 1;
        }
        return;
    }
    const sobol_generator *generator = &generators[dimension - 1];
    const int degree = highest_bit(generator->polynomial);
    for (int k = 0; k < SOBOL_INDEX_BITS; k++) {
        m[k] = k < degree ? generator->initial[k] : m[k - degree];
        for (int back = 1; k >= degree && back <= degree; back++) {
            if (generator->polynomial >> (degree - back) & 1) {
                m[k] ^= m[k - back] << back;
            }
        }
    }
}

/* Matousek's (1998) linear scrambling: each digit also flips a random choice of the digits after
 * it, which keeps the points as evenly spread as they were. */
static random_draw scramble(uint32_t direction, const random_draw flips[DRAW_BITS]) {
    uint32_t scrambled = 0;
    for (int bit = 0; bit < DRAW_BITS; bit++) {
        const uint32_t digit = UINT32_C(1) << bit;
        if (direction & digit) {
            scrambled ^= digit | ((uint32_t)flips[bit] & (digit - 1));
        }
    }
    return (random_draw)scrambled;
}

void sobol_start(sobol_sequence *sequence, uint64_t seed) {
    const random_key key = {seed, STREAM_SCRAMBLING};
    for (size_t dimension = 0; dimension < SOBOL_DIMENSIONS; dimension++) {
        random_draw noise[DRAW_BITS + 1];
        random_draws(key, dimension, 0, DRAW_BITS + 1, noise);
        sequence->origin[dimension] = noise[DRAW_BITS];

        uint32_t m[SOBOL_INDEX_BITS] = {0};
        direction_integers(dimension, m);
        for (int k = 0; k < SOBOL_INDEX_BITS; k++) {
            sequence->directions[dimension][k] = scramble(m[k] << (DRAW_BITS - 1 - k), noise);
        }
    }
}

void sobol_draws(const sobol_sequence *sequence, size_t dimension, size_t first, size_t count,
                 random_draw *draws) {
    const random_draw *directions = sequence->directions[dimension];
    random_draw point = sequence->origin[dimension];
    size_t previous = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t index = first + i;
        for (size_t changed = index ^ previous; changed != 0; changed &= changed - 1) {
            point ^= directions[__builtin_ctzl(changed)];
        }
        draws[i] = point;
        previous = index;
    }
}
