/* Curves and paths that the tests of the market share. Each ends the test if it fails. */
#ifndef CORE_MARKET_FIXTURES_H
#define CORE_MARKET_FIXTURES_H

#include "market/paths.h"
#include "support/paper.h"
#include "support/test.h"

static inline const mbs_curve *dated_curve(mbs_quote_type type, mbs_tenor_values quotes,
                                           mbs_date date) {
    const mbs_curve *curve = NULL;
    REQUIRE_OK(mbs_curve_make(test_arena, type, quotes, date, &curve, test_error));
    return curve;
}

static inline const mbs_curve *curve_of(mbs_quote_type type, mbs_tenor_values quotes) {
    return dated_curve(type, quotes, (mbs_date){0});
}

static inline const mbs_curve *flat_curve(mbs_quote_type type, double rate) {
    return curve_of(type, (mbs_tenor_values){.values = &rate, .count = 1});
}

static inline const mbs_curve *curve_of_2006(void) {
    return dated_curve(MBS_PAR, paper_quotes(), paper_date);
}

static inline mbs_market_settings settings_of_2006(const char *model) {
    mbs_market_settings settings = mbs_market_defaults();
    settings.curve = curve_of_2006();
    REQUIRE_OK(mbs_rate_model_find(model, &settings.model, test_error));
    return settings;
}

static inline const mbs_market *market_of(mbs_market_settings settings) {
    const mbs_market *market = NULL;
    REQUIRE_OK(mbs_market_make(test_arena, &settings, &market, test_error));
    return market;
}

static inline const mbs_paths *paths_on(mbs_engine engine, const mbs_market *market, size_t months,
                                        path_matching matching) {
    const mbs_paths *paths = NULL;
    REQUIRE_OK(paths_make(test_arena, engine, market, months, matching, &paths, test_error));
    return paths;
}

static inline const mbs_paths *paths_of(mbs_market_settings settings, size_t months) {
    return paths_on(mbs_best_engine(), market_of(settings), months, PATHS_MATCHED);
}

static inline double path_value(const mbs_paths *paths, mbs_series series, size_t path,
                                size_t row) {
    return mbs_paths_row(paths, series, path / paths->width, row)[path % paths->width];
}

#endif
