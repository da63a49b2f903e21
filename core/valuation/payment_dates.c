#include "valuation/payment_dates.h"

#include <math.h>

static payment_date date_of_payment(const mbs_paths *paths, int days) {
    payment_date date = {.row = (size_t)days / 30, .weight = 1};
    if (days % 30 != 0) {
        const double part = days % 30 / 30.0;
        const double *curve = paths->curve_discount + date.row;
        const double one_month = curve[1] / curve[0];
        const double part_month = pow(one_month, part);
        date.weight = (1 - part) * part_month;
        date.next_weight = part * part_month / one_month;
    }
    return date;
}

mbs_status payment_dates_make(mbs_arena *arena, const projection *plan, int accrued_days,
                              payment_date **dates, mbs_error *error) {
    *dates = mbs_alloc(arena, plan->months, sizeof **dates);
    if (!*dates) {
        return MBS_OUT_OF_MEMORY(error);
    }
    for (size_t month = 0; month < plan->months; month++) {
        const int days = 30 * ((int)month + 1) + plan->security->loan->delay - accrued_days;
        (*dates)[month] = date_of_payment(plan->paths, days);
    }
    return MBS_OK;
}
