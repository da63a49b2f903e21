#include "valuation/stream.h"

#include "numerics/roots.h"

#include <math.h>
#include <string.h>

int mbs_accrued_days(mbs_date settle) {
    return settle.day ? mbs_days_30_360((mbs_date){settle.year, settle.month, 1}, settle) : 0;
}

mbs_status check_accrued_days(int accrued_days, mbs_error *error) {
    return mbs_check_limits((mbs_limits){"accrued days", 0, 30, false}, accrued_days, error);
}

cash_stream stream_of(const mbs_cashflows *cashflows, const double *cash, int accrued_days) {
    return (cash_stream){
        .cash = cash,
        .months = cashflows->months,
        .first_time = (30 + cashflows->delay - accrued_days) / 360.0,
        .per_100 = 100 / cashflows->opening_balance,
        .accrued = 100 * cashflows->coupon * accrued_days / 360,
    };
}

double stream_full_price(const cash_stream *stream, double rate) {
    /* Horner's rule for each month of the year apart, so that the twelve chains overlap. */
    const double one_year = exp(-rate);
    double by_month[12] = {0};
    const size_t whole = stream->months / 12 * 12;
    memcpy(by_month, stream->cash + whole, (stream->months - whole) * sizeof(double));
    for (size_t start = whole; start > 0; start -= 12) {
        for (size_t month = 0; month < 12; month++) {
            by_month[month] = by_month[month] * one_year + stream->cash[start - 12 + month];
        }
    }
    const double one_month = exp(-rate / 12);
    double value = 0;
    for (size_t month = 12; month-- > 0;) {
        value = value * one_month + by_month[month];
    }
    return value * exp(-rate * stream->first_time) * stream->per_100;
}

typedef struct {
    const cash_stream *stream;
    double full_price;
} target;

/* The logarithm of a price is nearly linear in the rate, so few steps are needed. */
static double log_price_gap(double rate, void *context) {
    const target *wanted = context;
    return log(stream_full_price(wanted->stream, rate) / wanted->full_price);
}

mbs_status stream_rate_at_price(const cash_stream *stream, double clean_price, rate_range range,
                                double *rate, mbs_error *error) {
    target wanted = {stream, clean_price + stream->accrued};
    if (find_root((root_function){log_price_gap, &wanted}, range.low, range.high, rate)) {
        return MBS_OK;
    }
    const double lowest = stream_full_price(stream, range.high) - stream->accrued;
    const double highest = stream_full_price(stream, range.low) - stream->accrued;
    if (!(highest + stream->accrued > 1e-9)) {
        return MBS_FAIL(
            error, MBS_NO_SOLUTION,
            "the security receives no cash in this scenario, so it has no yield or spread");
    }
    const bool is_too_high = clean_price > highest;
    return MBS_FAIL(
        error, MBS_NO_SOLUTION,
        "price is %.10g, and no %s gives that; give a price per 100 of balance, %s %.4g",
        clean_price, range.description, is_too_high ? "below" : "above",
        is_too_high ? highest : lowest);
}
