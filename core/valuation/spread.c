/* What follows from runs without simulating again: price, OAS and guarantee premium. */
#include "valuation/run.h"

#include <math.h>

static const rate_range spreads = {-0.5, 0.5, "spread within ±5,000 bp"};

double mbs_value(const mbs_run *run, double spread) {
    return stream_full_price(&run->stream, spread) - run->stream.accrued;
}

mbs_status mbs_oas(const mbs_run *run, double price, double *spread, mbs_error *error) {
    return stream_rate_at_price(&run->stream, price, spreads, spread, error);
}

/* Severity changes no balance, only how much of each liquidation is paid. */
static mbs_status oas_at_severity(const mbs_run *run, double price, double severity, double *spread,
                                  mbs_error *error) {
    double cash[MBS_MAX_MONTHS];
    cash_stream stream = run->stream;
    for (size_t month = 0; month < stream.months; month++) {
        const double lost = fmin(severity, run->remaining[month]);
        cash[month] = stream.cash[month] + run->liquidated[month] * (run->lost[month] - lost);
    }
    stream.cash = cash;
    return stream_rate_at_price(&stream, price, spreads, spread, error);
}

mbs_status mbs_guarantee_premium(const mbs_run *run, double price, double recovery, double *premium,
                                 mbs_error *error) {
    MBS_TRY(mbs_check_limits((mbs_limits){"recovery", 0, 1, true}, recovery, error));
    if (!run->liquidated) {
        return MBS_REFUSE(
            error,
            "a guarantee premium belongs to collateral; give the deal's collateral, not a tranche");
    }
    double guaranteed = 0;
    double exposed = 0;
    MBS_TRY(oas_at_severity(run, price, 0, &guaranteed, error));
    MBS_TRY(oas_at_severity(run, price, 1 - recovery, &exposed, error));
    *premium = guaranteed - exposed;
    return MBS_OK;
}

mbs_sensitivity mbs_effective(double price_down, double price, double price_up, double bump) {
    return (mbs_sensitivity){
        .duration = (price_down - price_up) / (2 * price * bump),
        .convexity = (price_up + price_down - 2 * price) / (price * bump * bump),
    };
}
