/* The `prepare` and `simulate` of an affine rate model. */
#ifndef MARKET_AFFINE_PATHS_H
#define MARKET_AFFINE_PATHS_H

#include "market/affine.h"
#include "market/rate_model.h"

/* The `volatility` that leaves a model's shocks as its other parameters give them. */
#define UNSCALED_VOLATILITY 0.01

mbs_status affine_prepare(mbs_arena *scratch, const affine_model *model, const rate_setup *setup,
                          const void **tables, mbs_error *error);

void affine_simulate(const rate_setup *setup, const void *tables, const rate_block *block);

#endif
