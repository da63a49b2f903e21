/* Sobol's low-discrepancy sequence, scrambled so that each point is uniform and each seed gives an
 * independent estimate. */
#ifndef NUMERICS_SOBOL_H
#define NUMERICS_SOBOL_H

#include "numerics/random.h"

enum { SOBOL_DIMENSIONS = 64, SOBOL_INDEX_BITS = 16 };

typedef struct {
    /* Point i is `origin` XOR the directions of the bits that are set in i. */
    random_draw origin[SOBOL_DIMENSIONS];
    random_draw directions[SOBOL_DIMENSIONS][SOBOL_INDEX_BITS];
} sobol_sequence;

void sobol_start(sobol_sequence *sequence, uint64_t seed);

/* One dimension of `count` points from `first`, all below 2^SOBOL_INDEX_BITS. */
void sobol_draws(const sobol_sequence *sequence, size_t dimension, size_t first, size_t count,
                 random_draw *draws);

#endif
