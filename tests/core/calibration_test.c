/* Fitting rate models to swaption quotes. */
#include "swaption_fixtures.h"

#include <math.h>
#include <string.h>

static const double expiries[] = {1, 2, 3, 5, 7, 10};
static const double tenors[] = {1, 2, 5, 7, 10};
enum { GRID = MBS_COUNT(expiries) * MBS_COUNT(tenors) };

static mbs_swaption *empty_grid(void) {
    mbs_swaption *grid = mbs_alloc(test_arena, GRID, sizeof *grid);
    REQUIRE(grid);
    for (size_t i = 0; i < GRID; i++) {
        grid[i].expiry = expiries[i / MBS_COUNT(tenors)];
        grid[i].tenor = tenors[i % MBS_COUNT(tenors)];
    }
    return grid;
}

static mbs_swaption_quotes grid_from(const mbs_market *market, mbs_volatility_type type) {
    mbs_swaption *grid = empty_grid();
    quote_from(market, type, grid, GRID);
    return (mbs_swaption_quotes){type, grid, GRID};
}

typedef struct {
    double parameters[MBS_MAX_RATE_PARAMETERS];
    mbs_calibration_errors errors;
} fit;

static fit fit_to(const mbs_market *market, mbs_swaption_quotes quotes) {
    fit result = {0};
    REQUIRE_OK(mbs_calibrate(mbs_best_engine(), market, quotes, result.parameters, test_error));
    REQUIRE_OK(mbs_calibration_measure(test_arena, mbs_best_engine(),
                                       market_set_to(market, result.parameters), quotes,
                                       &result.errors, test_error));
    return result;
}

static void check_recovered(const mbs_market *market, const double *known,
                            mbs_volatility_type type) {
    const fit found = fit_to(market, grid_from(market_set_to(market, known), type));
    CHECK_NEAR(found.errors.rms_error, 0, 1e-4 * ONE_BP);
    for (size_t i = 0; i < mbs_market_settings_of(market)->parameter_count; i++) {
        CHECK_NEAR(found.parameters[i], known[i], 1e-3 * fabs(known[i]) + 1e-6);
    }
}

TEST(hull_white_recovers_known_parameters) {
    const double known[][2] = {{0.08, 0.0125}, {0, 0.006}, {0.9, 0.04}, {0.001, 0.0003}};
    const mbs_market *usual = market_on(curve_of_2006(), "hull-white");
    const mbs_market *negative = market_on(flat_curve(MBS_ZERO, -0.01), "hull-white");
    for (size_t i = 0; i < MBS_COUNT(known); i++) {
        check_recovered(usual, known[i], MBS_BLACK);
        check_recovered(negative, known[i], MBS_NORMAL);
    }
}

TEST(g2_recovers_known_parameters) {
    const double known[][5] = {{0.05, 0.012, 0.7, 1.3, -0.75},
                               {0.02, 0.008, 0.4, 0.9, 0.2},
                               {0.1, 0.02, 0.35, 0.8, -0.9},
                               {0.01, 0.007, 1.5, 2, -0.3}};
    for (size_t i = 0; i < MBS_COUNT(known); i++) {
        check_recovered(market_on(curve_of_2006(), "g2"), known[i], MBS_NORMAL);
    }
}

/* Swaptions see little but the sum of the two factors' variances, so that is what is recovered. */
TEST(ho_lee_recovers_known_volatilities_between_its_quotes_too) {
    const double known[] = {0.01, 0.09, 0.07, 0.01, 0.2, 0.13, 0.1, 0.03, 0.6, 0.04};
    const mbs_market *market = market_on(curve_of_2006(), "ho-lee-2f");
    const mbs_market *source = market_set_to(market, known);
    const fit found = fit_to(market, grid_from(source, MBS_NORMAL));
    CHECK_NEAR(found.errors.rms_error, 0, 0.05 * ONE_BP);
    CHECK_NEAR(volatility_of(market_set_to(market, found.parameters), MBS_NORMAL, 4, 3),
               volatility_of(source, MBS_NORMAL, 4, 3), 0.1 * ONE_BP);
}

TEST(one_quote_sets_only_the_volatility) {
    const char *const models[] = {"hull-white", "g2", "ho-lee-2f"};
    const mbs_swaption twice[] = {{5, 10, 0.0089}, {5, 10, 0.0091}};
    for (size_t m = 0; m < MBS_COUNT(models); m++) {
        const mbs_market *market = market_on(curve_of_2006(), models[m]);
        const mbs_market_settings *before = mbs_market_settings_of(market);
        const fit found = fit_to(market, (mbs_swaption_quotes){MBS_NORMAL, twice, 2});
        CHECK_NEAR(found.errors.model[0], 0.009, 1e-3 * ONE_BP);
        CHECK_NEAR(found.errors.quoted[1], 0.0091, 0);
        CHECK_NEAR(found.errors.rms_error, ONE_BP, 1e-3 * ONE_BP);
        for (size_t i = 0; i < before->parameter_count; i++) {
            const bool is_volatility = strcmp(before->parameters[i].name, "volatility") == 0;
            CHECK((found.parameters[i] != before->parameters[i].value) == is_volatility);
        }
    }
}

TEST(a_parameter_stops_at_its_bound) {
    const mbs_swaption rising[] = {{1, 5, 0.008}, {10, 5, 0.012}};
    const fit found = fit_to(market_on(curve_of_2006(), "hull-white"),
                             (mbs_swaption_quotes){MBS_NORMAL, rising, 2});
    CHECK(found.parameters[0] == 0);
    CHECK_NEAR(found.errors.model[0] + found.errors.model[1], 0.02, ONE_BP);
}

TEST(threads_do_not_change_a_calibration) {
    const mbs_swaption_quotes quotes =
        grid_from(market_on(curve_of_2006(), "ho-lee-2f"), MBS_BLACK);
    const mbs_market *market = market_on(curve_of_2006(), "g2");
    double found[2][MBS_MAX_RATE_PARAMETERS];
    for (int i = 0; i < 2; i++) {
        const mbs_engine engine = {.kernel = mbs_best_engine().kernel, .threads = 1 + 2 * i};
        REQUIRE_OK(mbs_calibrate(engine, market, quotes, found[i], test_error));
    }
    for (size_t i = 0; i < mbs_market_settings_of(market)->parameter_count; i++) {
        CHECK(found[0][i] == found[1][i]);
    }
}

static mbs_status check_one(const mbs_market *market, mbs_volatility_type type, double volatility) {
    const mbs_swaption quote = {1, 5, volatility};
    return mbs_calibration_check(market, (mbs_swaption_quotes){type, &quote, 1}, test_error);
}

TEST(quotes_that_cannot_be_fitted_get_a_reason) {
    const mbs_market *market = market_on(curve_of_2006(), "hull-white");
    CHECK_FAILS(mbs_calibration_check(market, (mbs_swaption_quotes){0}, test_error), "there are 0");
    CHECK_FAILS(check_one(market, MBS_NORMAL, 0.2), "tenor 5 years: its normal volatility is 2000");
    CHECK_FAILS(check_one(market, MBS_NORMAL, NAN), "from 1 bp to 1000 bp");
    CHECK_FAILS(check_one(market, MBS_BLACK, -0.2), "Black volatility is -20%");
    CHECK_FAILS(check_one(market_on(curve_of_2006(), "none"), MBS_NORMAL, 0.01), "\"g2\"");

    const mbs_market *negative = market_on(flat_curve(MBS_PAR, -0.01), "ho-lee-2f");
    CHECK_FAILS(check_one(negative, MBS_BLACK, 0.2), "needs one above zero");
    double parameters[MBS_MAX_RATE_PARAMETERS];
    CHECK_FAILS(mbs_calibrate(mbs_best_engine(), negative, grid_from(market, MBS_NORMAL),
                              parameters, test_error),
                "use \"hull-white\"");
}

/* The number in a column of the line that starts with `label`. */
static double figure_in(const char *text, const char *label, size_t column) {
    const char *at = strstr(text, label);
    for (size_t i = 0; at && i < column; i++) {
        at = strchr(at + 1, ',');
    }
    double figure = 0;
    REQUIRE(at && mbs_scan_number(at + 1, &figure));
    return figure;
}

static const mbs_curve *curve_of_june_2025(void) {
    const char *text =
        test_read_file(test_shared_file("data/market/daily-treasury-rates-2025.csv"));
    const size_t six_month_column = 6;
    const double years[] = {0.5, 1, 2, 3, 5, 7, 10, 20, 30};
    double yields[MBS_COUNT(years)];
    for (size_t i = 0; i < MBS_COUNT(years); i++) {
        yields[i] = figure_in(text, "06/18/2025", six_month_column + i) / 100;
    }
    return curve_of(MBS_PAR, (mbs_tenor_values){years, yields, MBS_COUNT(years)});
}

/* QuantLib's Hull-White fits these quotes to 1.40 bp. */
TEST(each_model_fits_the_market_of_june_2025) {
    const char *text =
        test_read_file(test_shared_file("data/market/swaption-normal-vols-2025-06-18.csv"));
    const size_t columns[MBS_COUNT(tenors)] = {1, 2, 5, 6, 7};
    mbs_swaption *grid = empty_grid();
    for (size_t i = 0; i < GRID; i++) {
        char label[16];
        mbs_format(label, sizeof label, "\n%gYr", grid[i].expiry);
        grid[i].volatility = figure_in(text, label, columns[i % MBS_COUNT(tenors)]) * ONE_BP;
    }
    const mbs_swaption_quotes quotes = {MBS_NORMAL, grid, GRID};
    const mbs_curve *curve = curve_of_june_2025();
    const double one_factor = fit_to(market_on(curve, "hull-white"), quotes).errors.rms_error;
    CHECK_NEAR(one_factor, 1.40 * ONE_BP, 0.005 * ONE_BP);
    CHECK(fit_to(market_on(curve, "g2"), quotes).errors.rms_error < one_factor);
    CHECK(fit_to(market_on(curve, "ho-lee-2f"), quotes).errors.rms_error < 0.93 * ONE_BP);
}
