#include "market/tenors.h"

mbs_status tenors_check(mbs_tenor_values points, const char *owner, mbs_error *error) {
    if (points.count < 2) {
        return MBS_OK;
    }
    for (size_t i = 0; i < points.count; i++) {
        const double years = points.years[i];
        if (!(years >= 0 && years <= MBS_MAX_YEARS)) {
            return MBS_REFUSE(error, "the %s has a tenor of %g; give tenors in years, from 0 to %d",
                              owner, years, MBS_MAX_YEARS);
        }
        if (i > 0 && years <= points.years[i - 1]) {
            return MBS_REFUSE(error,
                              "the %s has the tenor %g after %g; list each tenor once, from "
                              "shortest to longest",
                              owner, years, points.years[i - 1]);
        }
    }
    return MBS_OK;
}

mbs_status tenors_copy(mbs_arena *arena, mbs_tenor_values points, mbs_tenor_values *copy,
                       mbs_error *error) {
    const size_t tenors = points.years ? points.count : 0;
    const double *years = mbs_copy(arena, points.years, tenors, sizeof *years);
    const double *values = mbs_copy(arena, points.values, points.count, sizeof *values);
    if (!years || !values) {
        return MBS_OUT_OF_MEMORY(error);
    }
    *copy = (mbs_tenor_values){tenors > 0 ? years : NULL, values, points.count};
    return MBS_OK;
}

double tenors_value_at(mbs_tenor_values points, double years) {
    if (points.count == 0) {
        return 0;
    }
    if (points.count == 1 || years <= points.years[0]) {
        return points.values[0];
    }
    size_t low = 0;
    size_t high = points.count - 1;
    if (years >= points.years[high]) {
        return points.values[high];
    }
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (points.years[middle] <= years) {
            low = middle;
        } else {
            high = middle;
        }
    }
    const double share = (years - points.years[low]) / (points.years[high] - points.years[low]);
    return points.values[low] + share * (points.values[high] - points.values[low]);
}
