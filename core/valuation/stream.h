/* Monthly payments, and their value at a continuously compounded rate. A yield and a spread are
 * both that rate: one on plain cash, the other on cash already discounted along its paths. */
#ifndef VALUATION_STREAM_H
#define VALUATION_STREAM_H

#include <paydown/valuation.h>

typedef struct {
    const double *cash; /* by month */
    size_t months;
    double first_time; /* years from settlement to the first payment */
    double per_100;    /* turns currency into a price */
    double accrued;    /* per 100 */
} cash_stream;

mbs_status check_accrued_days(int accrued_days, mbs_error *error);

/* The stream of `cash`, one of the table's flows or anything else paid on its dates. */
cash_stream stream_of(const mbs_cashflows *cashflows, const double *cash, int accrued_days);

static inline double stream_time(const cash_stream *stream, size_t month) {
    return stream->first_time + (double)month / 12;
}

/* What counts toward an average life in a month. An accretion does not, and a notional counts as
 * it runs off. */
static inline double principal_returned(const mbs_cashflows *terms, double run_off, double paid) {
    const double principal = terms->is_notional ? run_off : paid;
    return principal > 1e-12 * terms->opening_balance ? principal : 0; /* less is rounding */
}

double stream_full_price(const cash_stream *stream, double rate);

/* The rates to search, and how to name them in an error, such as "spread within ±5,000 bp". */
typedef struct {
    double low, high;
    const char *description;
} rate_range;

mbs_status stream_rate_at_price(const cash_stream *stream, double clean_price, rate_range range,
                                double *rate, mbs_error *error);

#endif
