/* Simulated rates by month, for reading and charting. */
#ifndef PAYDOWN_RATES_H
#define PAYDOWN_RATES_H

#include <paydown/market.h>

/* Element 0 is month 1. A month's rates are those known at its start, and its discount factor
 * is from its end. */
typedef struct {
    size_t months;
    const double *series[MBS_SERIES_COUNT];
} mbs_rates;

/* The mean over paths, and the values that 5% of them lie below and above. */
typedef struct {
    mbs_rates mean, low, high;
} mbs_rate_summary;

MBS_API mbs_status mbs_rates_summarize(mbs_arena *arena, const mbs_paths *paths,
                                       mbs_rate_summary *summary, mbs_error *error);

/* `path` counts from 1, up to the market's setting. With no rate model all paths are the same. */
MBS_API mbs_status mbs_rates_on_path(mbs_arena *arena, const mbs_paths *paths, size_t path,
                                     mbs_rates *rates, mbs_error *error);

#endif
