/* What the rest of the folder needs from a curve. */
#ifndef MARKET_CURVE_H
#define MARKET_CURVE_H

#include <paydown/market.h>

#define MONTH (1.0 / 12) /* in years */

mbs_status curve_copy(mbs_arena *arena, const mbs_curve *curve, const mbs_curve **copy,
                      mbs_error *error);

/* A curve at whole months from today. */
typedef struct {
    const double *log_discount;
} monthly_curve;

enum { LAST_CURVE_MONTH = 12 * MBS_MAX_YEARS };

/* The curve through months 0 to LAST_CURVE_MONTH of `monthly`. It borrows nothing. */
mbs_status curve_from_months(mbs_arena *arena, monthly_curve monthly, mbs_date date,
                             const mbs_curve **curve, mbs_error *error);

/* Months 0 to `last_month` of `curve`, with `shift` added to its zero rates. */
mbs_status curve_by_month(mbs_arena *arena, const mbs_curve *curve, mbs_tenor_values shift,
                          size_t last_month, monthly_curve *monthly, mbs_error *error);

/* The continuously compounded forward yield for `term` months from `month`. */
static inline double forward_yield(monthly_curve curve, size_t month, size_t term) {
    return (curve.log_discount[month] - curve.log_discount[month + term]) / ((double)term * MONTH);
}

/* Refuses an interest rate outside `lowest` to 50%, with a hint when it looks like a percent. */
mbs_status check_interest_rate(const char *name, double rate, double lowest, mbs_error *error);

#endif
