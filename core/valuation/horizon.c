/* Total return to a horizon, as in the Standard Formulas, with the sale priced by simulation. */
#include <paydown/risk.h>

#include "valuation/run.h"

#include <math.h>

/* What 1 today grows to by the horizon, at the curve's rate plus the spread. */
static double growth_to_horizon(const mbs_holding *holding) {
    return exp(holding->spread * (double)holding->months / 12) /
           holding->run->curve_discount[holding->months];
}

/* The seller keeps the cash of every month up to the horizon, even if it is paid after it. */
static double earned_value(const mbs_holding *holding) {
    const cash_stream *stream = &holding->run->stream;
    double value = 0;
    for (size_t month = 0; month < holding->months && month < stream->months; month++) {
        const double years = stream_time(stream, month);
        const double cash = holding->cashflows->flows[MBS_CASH][month];
        if (isnan(holding->reinvestment)) {
            value +=
                stream->cash[month] * exp(-holding->spread * years) * growth_to_horizon(holding);
        } else {
            value += cash *
                     pow(1 + holding->reinvestment / 2, 2 * ((double)holding->months / 12 - years));
        }
    }
    return value * stream->per_100;
}

mbs_status mbs_horizon_return(const mbs_holding *holding, mbs_horizon *horizon, mbs_error *error) {
    const cash_stream *stream = &holding->run->stream;
    const size_t months = holding->months;
    if (months < 1 || months > stream->months) {
        return MBS_REFUSE(error,
                          "months is %zu; give a horizon from 1 to the security's %zu months",
                          months, stream->months);
    }
    if (!isnan(holding->reinvestment)) {
        MBS_TRY(mbs_check_limits((mbs_limits){"reinvest", -0.5, 0.5, true}, holding->reinvestment,
                                 error));
    }
    cash_stream later = *stream;
    later.cash += months;
    later.months -= months;
    later.first_time = stream_time(stream, months);
    const double sale = stream_full_price(&later, holding->spread) * growth_to_horizon(holding);

    const mbs_cashflows *flows = holding->cashflows;
    *horizon =
        (mbs_horizon){.factor = flows->flows[MBS_BALANCE][months - 1] / flows->opening_balance,
                      .value = sale + earned_value(holding)};
    horizon->price = horizon->factor > 1e-12 ? sale / horizon->factor - stream->accrued : 0;
    const double growth = horizon->value / (holding->price + stream->accrued);
    horizon->period_return = growth - 1;
    horizon->total_return = 2 * (pow(growth, 6 / (double)months) - 1);
    return MBS_OK;
}
