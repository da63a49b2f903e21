/* What holds for the paths of every rate model. */
#include "market/rate_model.h"
#include "market_fixtures.h"

#include <math.h>

static const char *const random_models[] = {"hull-white", "ho-lee-2f", "g2", "cir",
                                            "dai-singleton"};

#define FOR_EACH_RANDOM_MODEL(index)                                                               \
    for (size_t index = 0; (index) < MBS_COUNT(random_models); (index)++)

static const mbs_market *market_with_paths(const char *model, size_t paths) {
    mbs_market_settings settings = settings_of_2006(model);
    settings.paths = paths;
    return market_of(settings);
}

/* Unlike fmax, it keeps a NaN. */
static double worse(double worst, double gap) {
    return isnan(gap) || fabs(gap) > worst ? fabs(gap) : worst;
}

/* Over the paths and rows of `a`. When `b` has fewer paths, they are used again. */
static double largest_gap(const mbs_paths *a, const mbs_paths *b) {
    double worst = 0;
    for (mbs_series series = 0; series < MBS_SERIES_COUNT; series++) {
        for (size_t row = 0; row < a->months + MBS_TRAILING_MONTHS; row++) {
            for (size_t path = 0; path < a->count; path++) {
                worst = worse(worst, path_value(a, series, path, row) -
                                         path_value(b, series, path % b->count, row));
            }
        }
    }
    return worst;
}

static void check_matched(const mbs_paths *paths) {
    double worst_mean = 0;
    double worst_step = 0;
    for (size_t row = 1; row < paths->months + MBS_TRAILING_MONTHS; row++) {
        long double sum = 0;
        for (size_t path = 0; path < paths->count; path++) {
            const double discount = path_value(paths, MBS_DISCOUNT, path, row);
            const double rolled = path_value(paths, MBS_DISCOUNT, path, row - 1) *
                                  exp(-path_value(paths, MBS_SHORT_RATE, path, row - 1) / 12);
            worst_step = worse(worst_step, discount / rolled - 1);
            sum += discount;
        }
        worst_mean =
            worse(worst_mean, (double)(sum / paths->count) / paths->curve_discount[row] - 1);
    }
    CHECK_NEAR(worst_mean, 0, 1e-13);
    CHECK_NEAR(worst_step, 0, 1e-12);
}

TEST(mean_discount_factors_match_the_curve_for_any_path_count) {
    const size_t counts[] = {1, 7, 65, 1000};
    FOR_EACH_RANDOM_MODEL(m) {
        for (size_t i = 0; i < MBS_COUNT(counts); i++) {
            const mbs_market *market = market_with_paths(random_models[m], counts[i]);
            const mbs_paths *paths = paths_on(mbs_best_engine(), market, 600, PATHS_MATCHED);
            CHECK(paths->count == counts[i]);
            CHECK_NEAR(paths->curve_discount[360], 0.21794014, 5e-9);
            check_matched(paths);
        }
    }
}

/* The mean price today of a bond of `term` months that is bought at `row`, over the curve's. */
static double bond_over_curve(const mbs_paths *paths, mbs_series yield, size_t row, size_t term) {
    double sum = 0;
    for (size_t path = 0; path < paths->count; path++) {
        const double bond = pow(1 + path_value(paths, yield, path, row) / 2, -(double)term / 6);
        sum += path_value(paths, MBS_DISCOUNT, path, row) * bond;
    }
    return sum / (double)paths->count / paths->curve_discount[row + term];
}

/* Hull-White without its convexity terms would miss the last of these by more than 20%. */
TEST(models_are_free_of_arbitrage_before_matching) {
    FOR_EACH_RANDOM_MODEL(m) {
        const mbs_market *market = market_with_paths(random_models[m], 4096);
        const mbs_paths *paths = paths_on(mbs_best_engine(), market, 360, PATHS_UNMATCHED);
        /* A third factor that reverts within weeks gains little from Sobol's points. */
        const double noise =
            mbs_market_settings_of(market)->model->methods->factors > 2 ? 1e-3 : 2e-4;
        CHECK_NEAR(bond_over_curve(paths, MBS_RATE_2Y, 0, 24), 1, 1e-12);
        CHECK_NEAR(bond_over_curve(paths, MBS_RATE_10Y, 0, 120), 1, 1e-12);
        CHECK_NEAR(bond_over_curve(paths, MBS_RATE_2Y, 60, 24), 1, noise);
        CHECK_NEAR(bond_over_curve(paths, MBS_RATE_10Y, 60, 120), 1, 1e-3);
        CHECK_NEAR(bond_over_curve(paths, MBS_RATE_10Y, 240, 120), 1, 5e-3);
    }
}

TEST(no_volatility_gives_the_forward_path) {
    const mbs_paths *forward = paths_of(settings_of_2006("none"), 600);
    FOR_EACH_RANDOM_MODEL(m) {
        mbs_market_settings settings = settings_of_2006(random_models[m]);
        settings.paths = 8;
        settings.parameters = &(mbs_parameter_value){"volatility", 0};
        settings.parameter_count = 1;
        const mbs_paths *paths =
            paths_on(mbs_best_engine(), market_of(settings), 600, PATHS_UNMATCHED);
        CHECK_NEAR(largest_gap(paths, forward), 0, 1e-12);
    }
}

TEST(threads_and_horizons_do_not_change_a_path) {
    const mbs_kernel kernel = mbs_best_engine().kernel;
    FOR_EACH_RANDOM_MODEL(m) {
        const mbs_market *market = market_with_paths(random_models[m], 200);
        const mbs_paths *one =
            paths_on((mbs_engine){.kernel = kernel, .threads = 1}, market, 360, PATHS_MATCHED);
        const mbs_paths *three =
            paths_on((mbs_engine){.kernel = kernel, .threads = 3}, market, 12, PATHS_MATCHED);
        const mbs_paths *longer =
            paths_on((mbs_engine){.kernel = kernel, .threads = 2}, market, 361, PATHS_MATCHED);
        CHECK(three->months == 360 && longer->months == 600);
        CHECK(largest_gap(one, three) == 0);
        CHECK(largest_gap(one, longer) == 0);
    }
}

TEST(every_kernel_makes_the_reference_paths) {
    FOR_EACH_RANDOM_MODEL(m) {
        const mbs_market *market = market_with_paths(random_models[m], 200);
        const mbs_paths *reference = paths_on((mbs_engine){.kernel = MBS_REFERENCE, .threads = 1},
                                              market, 600, PATHS_MATCHED);
        for (mbs_kernel kernel = MBS_PORTABLE; kernel < MBS_KERNEL_COUNT; kernel++) {
            if (mbs_kernel_is_available(kernel)) {
                const mbs_paths *fast = paths_on((mbs_engine){.kernel = kernel, .threads = 2},
                                                 market, 600, PATHS_MATCHED);
                CHECK_NEAR(largest_gap(fast, reference), 0, 1e-12);
            }
        }
    }
}

static void check_finite_and_matched(mbs_market_settings settings) {
    settings.paths = 64;
    const mbs_paths *paths = paths_of(settings, 600);
    CHECK(largest_gap(paths, paths) == 0);
    check_matched(paths);
}

TEST(extreme_curves_and_volatilities_give_finite_paths) {
    const double rates[] = {-0.1, -0.005, 0, 0.05, 0.5};
    const mbs_parameter_value extremes[][3] = {
        {{"volatility", 0.05}, {"mean reversion", 0}},
        {{"volatility", 0.05}, {"threshold rate", 0.13}, {"long volatility 2", 0.07}},
        {{"volatility", 0.05}, {"mean reversion 2", 0}, {"correlation", 1}},
        {{"volatility", 0.05}, {"sigma", 0.5}, {"long rate", 0}},
        {{"volatility", 0.025}, {"variance", 0}},
    };
    FOR_EACH_RANDOM_MODEL(m) {
        for (size_t i = 0; i < MBS_COUNT(rates); i++) {
            mbs_market_settings settings = settings_of_2006(random_models[m]);
            settings.curve = flat_curve(MBS_ZERO, rates[i]);
            check_finite_and_matched(settings);
            settings.parameters = extremes[m];
            settings.parameter_count = extremes[m][2].name ? 3 : 2;
            check_finite_and_matched(settings);
        }
    }
}

static double deviation_of(const double *values, size_t count) {
    double sum = 0;
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        sum += values[i] - values[0];
        squares += (values[i] - values[0]) * (values[i] - values[0]);
    }
    return sqrt((squares - sum * sum / (double)count) / (double)(count - 1));
}

static double short_rate_deviation(double mean_reversion, size_t row) {
    mbs_market_settings settings = settings_of_2006("hull-white");
    settings.parameters = &(mbs_parameter_value){"mean reversion", mean_reversion};
    settings.parameter_count = 1;
    const mbs_paths *paths = paths_of(settings, 600);
    double rates[1024];
    for (size_t path = 0; path < MBS_COUNT(rates); path++) {
        rates[path] = path_value(paths, MBS_SHORT_RATE, path, row);
    }
    return deviation_of(rates, MBS_COUNT(rates));
}

TEST(hull_white_rates_spread_as_the_textbook_says) {
    CHECK_NEAR(short_rate_deviation(0, 108), 0.01 * 3, 3e-4);
    CHECK_NEAR(short_rate_deviation(0, 588), 0.01 * 7, 5e-3);
    CHECK_NEAR(short_rate_deviation(0.1, 120), 0.01 * sqrt((1 - exp(-2)) / 0.2), 3e-4);
}

/* The spread, in basis points to first order, at which a 6.5% pass-through is worth par, when its
 * speed rises from 6 to 45 CPR as the mortgage rate falls. */
static double pass_through_spread(const mbs_paths *paths) {
    const double coupon = 0.065 / 12;
    double value = 0;
    double value_years = 0;
    for (size_t path = 0; path < paths->count; path++) {
        double balance = 1;
        double growth = pow(1 + coupon, 360);
        for (size_t month = 0; month < 360; month++) {
            const double gap = 100 * (0.06 - path_value(paths, MBS_MORTGAGE_RATE, path, month));
            const double smm = 0.027 + 0.022 * gap / sqrt(0.5 + gap * gap);
            const double left = balance * (1 - coupon / (growth - 1)) * (1 - smm);
            const double cash = balance * (1 + coupon) - left;
            const double present = cash * path_value(paths, MBS_DISCOUNT, path, month + 1);
            value += present;
            value_years += present * (double)(month + 1) / 12;
            balance = left;
            growth /= 1 + coupon;
        }
    }
    return 1e4 * (value - (double)paths->count) / value_years;
}

TEST(a_spread_varies_less_than_half_a_basis_point_across_seeds) {
    FOR_EACH_RANDOM_MODEL(m) {
        double spreads[12];
        for (size_t i = 0; i < MBS_COUNT(spreads); i++) {
            mbs_market_settings settings = settings_of_2006(random_models[m]);
            settings.seed = i + 1;
            spreads[i] = pass_through_spread(paths_of(settings, 360));
            mbs_arena_free(test_arena);
        }
        const double deviation = deviation_of(spreads, MBS_COUNT(spreads));
        CHECK(deviation > 0);
        CHECK_NEAR(deviation, 0, 0.5);
    }
}
