#include "market/time_series.h"

static mbs_status check_date(mbs_time_series series, size_t at, const char *name,
                             mbs_error *error) {
    const mbs_date date = series.dates[at];
    if (!mbs_date_is_valid(date)) {
        return MBS_REFUSE(error, "%s has the date %s; give a real day from 1800 to 2400", name,
                          mbs_date_text(date).text);
    }
    if (at > 0 && mbs_date_compare(series.dates[at - 1], date) >= 0) {
        return MBS_REFUSE(error, "%s has %s after %s; give each date once, oldest first", name,
                          mbs_date_text(date).text, mbs_date_text(series.dates[at - 1]).text);
    }
    return MBS_OK;
}

static mbs_status refuse_value(mbs_time_series series, size_t at, mbs_limits limits,
                               mbs_error *error) {
    char name[80];
    if (series.dates) {
        mbs_format(name, sizeof name, "%s on %s", limits.name,
                   mbs_date_text(series.dates[at]).text);
        limits.name = name;
    } else if (series.count > 1) {
        mbs_format(name, sizeof name, "value %zu of %s", at + 1, limits.name);
        limits.name = name;
    }
    return mbs_check_limits(limits, series.values[at], error);
}

mbs_status time_series_check(mbs_time_series series, mbs_limits limits, mbs_error *error) {
    for (size_t i = 0; i < series.count; i++) {
        if (series.dates) {
            MBS_TRY(check_date(series, i, limits.name, error));
        }
        if (mbs_check_limits(limits, series.values[i], error) != MBS_OK) {
            return refuse_value(series, i, limits, error);
        }
    }
    return MBS_OK;
}

mbs_status time_series_copy(mbs_arena *arena, mbs_time_series *series, mbs_error *error) {
    if (series->count == 0) {
        return MBS_OK;
    }
    if (series->dates) {
        series->dates = mbs_copy(arena, series->dates, series->count, sizeof *series->dates);
        if (!series->dates) {
            return MBS_OUT_OF_MEMORY(error);
        }
    }
    series->values = mbs_copy(arena, series->values, series->count, sizeof *series->values);
    return series->values ? MBS_OK : MBS_OUT_OF_MEMORY(error);
}

size_t time_series_count_until(mbs_time_series series, mbs_date day) {
    size_t low = 0;
    size_t high = series.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (mbs_date_compare(series.dates[middle], day) <= 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}
