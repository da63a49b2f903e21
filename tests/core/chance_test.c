/* Noise and finite samples of loans, against the moments of their distributions. */
#include "core/model_fixtures.h"
#include "numerics/quantile.h"

#include <math.h>

static const mbs_paths *one_rate_path(size_t draws) {
    static const double rate = 0.06;
    mbs_market_settings settings = settings_with_rates(&rate, 1);
    settings.paths = draws;
    return paths_of(settings, 360);
}

static const mbs_model *with_chance(const mbs_model *base, mbs_noise noise, int loans) {
    mbs_adjustments adjustments = no_adjustments();
    adjustments.noise = noise;
    adjustments.loans = loans;
    return adjusted(base, adjustments);
}

static double mean_from(const mbs_speeds *speeds, mbs_speed speed, size_t first) {
    double sum = 0;
    for (size_t month = first; month < speeds->months; month++) {
        sum += speeds->speeds[speed][month];
    }
    return sum / (double)(speeds->months - first);
}

TEST(noise_has_its_stationary_mean_and_band_on_one_rate_path) {
    const double deviation = 0.28 / sqrt(1 - 0.68 * 0.68);
    const mbs_model *models[] = {with_chance(behavior("1 SMM"), MBS_NOISE_ON_HAZARD, 0),
                                 with_chance(formula_model("market_rate/6"), MBS_NOISE_ON_RATE, 0)};
    for (size_t i = 0; i < MBS_COUNT(models); i++) {
        const mbs_speeds *speeds =
            speeds_of(mbs_pool_make(1, 0.06, 200), models[i], one_rate_path(2000));
        CHECK_NEAR(mean_from(speeds, MBS_SMM, 20), 0.01 * exp(deviation * deviation / 2), 5e-5);
        CHECK_NEAR(mean_from(speeds, MBS_CPR_HIGH, 20),
                   mbs_annual_rate(0.01 * exp(1.96 * deviation)), 2e-3);
        CHECK_NEAR(mean_from(speeds, MBS_CPR_LOW, 20),
                   mbs_annual_rate(0.01 * exp(-1.96 * deviation)), 5e-4);
    }
}

TEST(a_finite_number_of_loans_has_the_binomial_band) {
    /* Of 200 loans at 5%, 4 and 16 are the 2.5% and 97.5% points; of 100,000, the normal's are. */
    const mbs_loan pool = mbs_pool_make(1, 0.06, 2);
    const mbs_speeds *few =
        speeds_of(pool, with_chance(behavior("5 SMM"), MBS_NO_NOISE, 200), one_rate_path(16000));
    CHECK_NEAR(200 * mbs_monthly_rate(few->speeds[MBS_CPR_LOW][0]), 4.5, 0.51);
    CHECK_NEAR(200 * mbs_monthly_rate(few->speeds[MBS_CPR_HIGH][0]), 16.5, 0.51);
    CHECK_NEAR(few->speeds[MBS_SMM][0], 0.05, 4 * sqrt(0.05 * 0.95 / 200 / 16000));
    const mbs_speeds *many =
        speeds_of(pool, with_chance(behavior("5 SMM"), MBS_NO_NOISE, 100000), one_rate_path(16000));
    CHECK_NEAR(mbs_monthly_rate(many->speeds[MBS_CPR_HIGH][0]),
               0.05 + 1.96 * sqrt(0.05 * 0.95 / 1e5), 6e-5);
}

TEST(sampling_leaves_the_expected_cash_flows_unchanged) {
    const mbs_loan pool = mbs_pool_make(1, 0.06, 120);
    const mbs_model *expected = behavior("2 SMM 1 MDR");
    const mbs_cashflows *sampled =
        cashflows_on(mbs_best_engine(), pool, with_chance(expected, MBS_NO_NOISE, 20), NULL);
    const mbs_cashflows *smooth = cashflows_on(mbs_best_engine(), pool, expected, NULL);
    const double four_errors = 4 * 0.5 / sqrt(20 * 1024);
    CHECK(total_of(sampled, MBS_DEFAULTED) != total_of(smooth, MBS_DEFAULTED));
    CHECK_NEAR(total_of(sampled, MBS_DEFAULTED), total_of(smooth, MBS_DEFAULTED), four_errors);
    CHECK_NEAR(total_of(sampled, MBS_PREPAID), total_of(smooth, MBS_PREPAID), four_errors);
    CHECK_NEAR(total_of(sampled, MBS_PRINCIPAL), 1, 1e-12);
}

TEST(random_prepayments_reach_a_valuation_the_same_way_on_any_threads) {
    const mbs_loan pool = mbs_pool_make(1, 0.09, 360);
    const mbs_paths *paths = one_rate_path(200);
    const mbs_model *model = with_chance(behavior("overley"), MBS_NOISE_ON_RATE, 200);
    const mbs_kernel kernel = mbs_best_engine().kernel;
    const double value =
        mbs_value(run_on((mbs_engine){.kernel = kernel, .threads = 1}, pool, model, paths, 0), 0);
    CHECK(mbs_value(run_on((mbs_engine){.kernel = kernel, .threads = 2}, pool, model, paths, 0),
                    0) == value);
    CHECK(fabs(value - mbs_value(run_of(pool, "overley", paths), 0)) > 0.01);
}

TEST(noise_on_a_rate_that_is_not_read_is_refused) {
    mbs_adjustments adjustments = no_adjustments();
    adjustments.noise = MBS_NOISE_ON_RATE;
    const mbs_model *model = NULL;
    CHECK_FAILS(mbs_model_adjust(test_arena, behavior("100 PSA"), adjustments, &model, test_error),
                "put the noise on the hazard");
}

TEST(quantiles_interpolate_between_ranks) {
    double values[] = {7, 1, 5, 3, 3};
    CHECK(quantile_of(values, 5, 0) == 1);
    CHECK(quantile_of(values, 5, 0.625) == 4);
    CHECK(quantile_of(values, 5, 1) == 7);
}
