#include <paydown/rates.h>

#include "numerics/quantile.h"

static const double TAIL = 0.05;

static double value_in_month(const mbs_paths *paths, mbs_series series, size_t path, size_t month) {
    const size_t row = series == MBS_DISCOUNT ? month + 1 : month;
    return mbs_paths_row(paths, series, path / paths->width, row)[path % paths->width];
}

/* Returns the values to fill in, series after series; NULL when memory runs out. */
static double *allocate_rates(mbs_arena *arena, size_t months, mbs_rates *rates) {
    double *values = mbs_alloc(arena, MBS_SERIES_COUNT * months, sizeof *values);
    rates->months = months;
    for (size_t series = 0; values && series < MBS_SERIES_COUNT; series++) {
        rates->series[series] = values + series * months;
    }
    return values;
}

/* Summed about the first value, so that the mean of equal values is that value exactly. */
static double mean_of(const double *values, size_t count) {
    double excess = 0;
    for (size_t i = 1; i < count; i++) {
        excess += values[i] - values[0];
    }
    return values[0] + excess / (double)count;
}

mbs_status mbs_rates_summarize(mbs_arena *arena, const mbs_paths *paths, mbs_rate_summary *summary,
                               mbs_error *error) {
    double *mean = allocate_rates(arena, paths->months, &summary->mean);
    double *low = allocate_rates(arena, paths->months, &summary->low);
    double *high = allocate_rates(arena, paths->months, &summary->high);
    double *across = mbs_alloc(arena, paths->count, sizeof *across);
    if (!mean || !low || !high || !across) {
        return MBS_OUT_OF_MEMORY(error);
    }
    for (mbs_series series = 0; series < MBS_SERIES_COUNT; series++) {
        for (size_t month = 0; month < paths->months; month++) {
            for (size_t path = 0; path < paths->count; path++) {
                across[path] = value_in_month(paths, series, path, month);
            }
            *mean++ = mean_of(across, paths->count);
            *low++ = quantile_of(across, paths->count, TAIL);
            *high++ = quantile_of(across, paths->count, 1 - TAIL);
        }
    }
    return MBS_OK;
}

mbs_status mbs_rates_on_path(mbs_arena *arena, const mbs_paths *paths, size_t path,
                             mbs_rates *rates, mbs_error *error) {
    if (path < 1 || path > paths->wanted_count) {
        return MBS_REFUSE(error,
                          "path is %zu; give one from 1 to %zu, or give the market more \"paths\"",
                          path, paths->wanted_count);
    }
    double *values = allocate_rates(arena, paths->months, rates);
    if (!values) {
        return MBS_OUT_OF_MEMORY(error);
    }
    const size_t index = paths->count == 1 ? 0 : path - 1;
    for (mbs_series series = 0; series < MBS_SERIES_COUNT; series++) {
        for (size_t month = 0; month < paths->months; month++) {
            *values++ = value_in_month(paths, series, index, month);
        }
    }
    return MBS_OK;
}
