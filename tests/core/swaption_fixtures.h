/* What the tests of swaptions and calibration share. */
#ifndef CORE_SWAPTION_FIXTURES_H
#define CORE_SWAPTION_FIXTURES_H

#include "market_fixtures.h"

#include <paydown/calibration.h>

#define ONE_BP 1e-4

static inline const mbs_market *market_on(const mbs_curve *curve, const char *model) {
    mbs_market_settings settings = settings_of_2006(model);
    settings.curve = curve;
    return market_of(settings);
}

/* `parameters` are in the order of the model's table. */
static inline const mbs_market *market_set_to(const mbs_market *market, const double *parameters) {
    const mbs_market *result = NULL;
    REQUIRE_OK(mbs_market_with_parameters(test_arena, market, parameters, &result, test_error));
    return result;
}

static inline void quote_from(const mbs_market *market, mbs_volatility_type type,
                              mbs_swaption *swaptions, size_t count) {
    REQUIRE_OK(
        mbs_swaption_volatilities(mbs_best_engine(), market, type, swaptions, count, test_error));
}

static inline double volatility_of(const mbs_market *market, mbs_volatility_type type,
                                   double expiry, double tenor) {
    mbs_swaption swaption = {.expiry = expiry, .tenor = tenor};
    quote_from(market, type, &swaption, 1);
    return swaption.volatility;
}

#endif
