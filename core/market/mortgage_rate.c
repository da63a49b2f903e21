#include "market/mortgage_rate.h"

#include <math.h>

#define LARGEST_WEIGHT 5.0
#define LOWEST_INTERCEPT (-0.1)

static mbs_status check_weight(const char *tenor, double weight, mbs_error *error) {
    if (fabs(weight) <= LARGEST_WEIGHT) {
        return MBS_OK;
    }
    return MBS_REFUSE(error,
                      "the mortgage equation's weight on the %s yield is %g; give a number from "
                      "%g to %g, such as 0.75",
                      tenor, weight, -LARGEST_WEIGHT, LARGEST_WEIGHT);
}

mbs_status mortgage_check(const mbs_market_settings *settings, mbs_error *error) {
    const mbs_mortgage_equation equation = settings->mortgage_equation;
    MBS_TRY(check_interest_rate("the mortgage equation's intercept", equation.intercept,
                                LOWEST_INTERCEPT, error));
    MBS_TRY(check_weight("one-month", equation.weight_short, error));
    MBS_TRY(check_weight("2-year", equation.weight_2y, error));
    MBS_TRY(check_weight("10-year", equation.weight_10y, error));
    for (size_t i = 0; i < settings->mortgage_path_count; i++) {
        char name[64];
        mbs_format(name, sizeof name, "month %zu of mortgage path", i + 1);
        MBS_TRY(check_interest_rate(name, settings->mortgage_path[i], MORTGAGE_RATE_FLOOR, error));
    }
    if (isnan(settings->mortgage_rate)) {
        return MBS_OK;
    }
    if (settings->mortgage_path_count > 0) {
        return MBS_REFUSE(error, "mortgage rate and mortgage path both set the rate of month 1; "
                                 "give only one of them");
    }
    return check_interest_rate("mortgage rate", settings->mortgage_rate, MORTGAGE_RATE_FLOOR,
                               error);
}

static double semiannual_forward(monthly_curve curve, size_t month, yield_kind kind) {
    return 2 * expm1(forward_yield(curve, month, yield_months[kind]) / 2);
}

/* The equation without its intercept, on the forward path. */
static double weighted_forwards(mbs_mortgage_equation equation, monthly_curve curve, size_t month) {
    return equation.weight_2y * semiannual_forward(curve, month, YIELD_2Y) +
           equation.weight_10y * semiannual_forward(curve, month, YIELD_10Y) +
           equation.weight_short * forward_yield(curve, month, 1);
}

mbs_mortgage_equation mortgage_equation_at(const mbs_market_settings *settings,
                                           monthly_curve unshifted, monthly_curve shifted,
                                           size_t month) {
    mbs_mortgage_equation equation = settings->mortgage_equation;
    if (settings->mortgage_path_count > 0) {
        const size_t last = settings->mortgage_path_count - 1;
        const double given = settings->mortgage_path[month < last ? month : last];
        const double move = weighted_forwards(equation, shifted, month) -
                            weighted_forwards(equation, unshifted, month);
        return (mbs_mortgage_equation){.intercept = given + move};
    }
    if (!isnan(settings->mortgage_rate)) {
        equation.intercept = settings->mortgage_rate - weighted_forwards(equation, unshifted, 0);
    }
    return equation;
}

void mortgage_unshifted_row(const mbs_market_settings *settings, monthly_curve unshifted,
                            double row[MBS_SERIES_COUNT]) {
    const mbs_mortgage_equation equation = mortgage_equation_at(settings, unshifted, unshifted, 0);
    row[MBS_DISCOUNT] = 1;
    row[MBS_SHORT_RATE] = forward_yield(unshifted, 0, 1);
    row[MBS_RATE_2Y] = semiannual_forward(unshifted, 0, YIELD_2Y);
    row[MBS_RATE_10Y] = semiannual_forward(unshifted, 0, YIELD_10Y);
    row[MBS_MORTGAGE_RATE] =
        fmax(equation.intercept + weighted_forwards(equation, unshifted, 0), MORTGAGE_RATE_FLOOR);
}
