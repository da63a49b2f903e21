/* Overley's two sources of randomness: a noise that all borrowers share, and the luck of a finite
 * number of loans. Draws depend on the seed, the path and the month alone. */
#ifndef BEHAVIOR_CHANCE_H
#define BEHAVIOR_CHANCE_H

#include "behavior/forecast.h"
#include "market/rate_kernel.h"

/* Set the first four fields. */
typedef struct {
    mbs_adjustments settings;
    const rate_kernel *kernel;
    uint64_t seed;
    size_t width;

    size_t first_path;
    ROW_ALIGNED double log_noise[MBS_BLOCK], noise[MBS_BLOCK];
    ROW_ALIGNED double loans_left[MBS_BLOCK], prepaid[MBS_BLOCK], defaulted[MBS_BLOCK];
} chance;

void chance_start(chance *luck, size_t block);

/* The next month's noise; `month` counts from 0. */
const double *chance_noise(chance *luck, size_t month);

/* The shares of the loans left that do prepay and default, given their probabilities. */
hazard_rows chance_sample(chance *luck, size_t month, hazard_rows probabilities);

#endif
