/* Checking a time series, and reading it month by month. */
#ifndef MARKET_TIME_SERIES_H
#define MARKET_TIME_SERIES_H

#include <paydown/market.h>

/* Refuses a value outside `limits`, and dates that do not increase. */
mbs_status time_series_check(mbs_time_series series, mbs_limits limits, mbs_error *error);

mbs_status time_series_copy(mbs_arena *arena, mbs_time_series *series, mbs_error *error);

static inline bool time_series_is_dated(mbs_time_series series) {
    return series.count > 0 && series.dates != NULL;
}

/* How many observations of a dated series fall on or before `day`. */
size_t time_series_count_until(mbs_time_series series, mbs_date day);

#endif
