#include <paydown/valuation.h>

#include "cashflow/at_psa.h"
#include "numerics/roots.h"

#include <math.h>

/* A price need not move one way with speed, so the search walks up through these. */
static const double speeds[] = {0,   50,  100, 150,  200,  250,  300,  400,
                                500, 650, 800, 1000, 1300, 1700, 2500, 5000};

typedef struct {
    mbs_engine engine;
    const mbs_security *security;
    int accrued_days;
    double price;
    mbs_yield yield;
    mbs_status status;
    mbs_error *error;
} search;

static mbs_status price_at_speed(mbs_arena *scratch, const search *s, double speed, double *price) {
    const mbs_cashflows *cashflows = NULL;
    MBS_TRY(project_at_psa(scratch, s->engine, s->security, speed, NULL, &cashflows, s->error));
    return mbs_price_at_yield(cashflows, s->accrued_days, s->yield, price, s->error);
}

/* NaN once anything has failed. */
static double price_gap(double speed, void *context) {
    search *s = context;
    double price = NAN;
    mbs_arena scratch = {0};
    if (s->status == MBS_OK) {
        s->status = price_at_speed(&scratch, s, speed, &price);
    }
    mbs_arena_free(&scratch);
    return price - s->price;
}

mbs_status mbs_implied_psa(mbs_engine engine, const mbs_security *security, int accrued_days,
                           double price, mbs_yield yield, double *speed, mbs_error *error) {
    const double no_gap = 1e-9;
    search s = {engine, security, accrued_days, price, yield, MBS_OK, error};
    const double at_rest = price_gap(0, &s);
    if (fabs(at_rest) < no_gap) {
        *speed = 0;
        if (fabs(price_gap(speeds[MBS_COUNT(speeds) / 2], &s)) < no_gap) {
            return MBS_FAIL(error, MBS_NO_SOLUTION,
                            "at a price of %.10g every speed gives that yield, so none is implied; "
                            "use a price away from par",
                            price);
        }
        return s.status;
    }
    double gap = at_rest;
    for (size_t i = 1; i < MBS_COUNT(speeds) && s.status == MBS_OK; i++) {
        gap = price_gap(speeds[i], &s);
        if (gap * at_rest <= 0 &&
            find_root((root_function){price_gap, &s}, speeds[i - 1], speeds[i], speed)) {
            return s.status;
        }
    }
    MBS_TRY(s.status);
    return MBS_FAIL(error, MBS_NO_SOLUTION,
                    "no speed from 0 to 5,000 PSA gives a yield of %g%% at a price of %.10g; at "
                    "that yield, give a price from %.4f (0 PSA) to %.4f (5,000 PSA)",
                    100 * yield.rate, price, price + at_rest, price + gap);
}
