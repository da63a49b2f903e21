/* Random walks built by a bridge: the far end first, then midpoints between the months already
 * fixed. The first few draws then settle a walk's broad shape, and those come from Sobol's
 * sequence. The walks depend on the seed alone, never on the curve or a model's parameters. */
#ifndef MARKET_BRIDGE_H
#define MARKET_BRIDGE_H

#include "market/rate_kernel.h"
#include "numerics/sobol.h"

#include <paydown/market.h>

/* The bridge spans the shorter horizon first, so that both horizons share its rows. */
enum { SHORT_HORIZON = 360 };

/* Fixes the walk at `month`, given its values at `before` and `after`. At the end of a segment
 * nothing later is known yet, and `after` equals `month`. */
typedef struct {
    size_t before, month, after;
} bridge_step;

typedef struct {
    const bridge_step *steps;
    size_t step_count; /* one for each row after row 0 */
    size_t factors;    /* independent walks on each path */
    uint64_t seed;
    sobol_sequence sobol;
} bridge;

/* Paths `first` to `first + width - 1`; `width` is a multiple of ROW_STEP up to MBS_BLOCK. */
typedef struct {
    size_t first, width;
} path_range;

mbs_status bridge_make(mbs_arena *arena, size_t rows, size_t factors, uint64_t seed,
                       const bridge **made, mbs_error *error);

/* The uniform draws that decide one step of one factor. */
void bridge_draws(const bridge *plan, size_t step, size_t factor, path_range paths,
                  random_draw *draws);

/* Brownian motion from 0 with a variance of 1 a month, as rows of `paths.width` lanes. */
void bridge_brownian(const bridge *plan, const rate_kernel *kernel, size_t factor, path_range paths,
                     double *walk);

#endif
