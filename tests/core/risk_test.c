#include "core/model_fixtures.h"
#include "support/published.h"
#include "support/run_source.h"

#include <math.h>

static mbs_risk risk_of(mbs_loan loan, const char *model, mbs_market_settings settings,
                        double price) {
    fresh_runs runs = {test_arena, {.loan = &loan}, behavior(model), market_of(settings)};
    mbs_risk risk;
    REQUIRE_OK(mbs_measure_risk(source_of(&runs), price, 0.0025, &risk, test_error));
    return risk;
}

static mbs_market_settings few_paths(uint64_t seed) {
    mbs_market_settings settings = settings_of_2006("hull-white");
    settings.paths = 128;
    settings.seed = seed;
    return settings;
}

TEST(one_payment_between_two_key_rates_is_shared_between_them) {
    mbs_loan zero = mbs_loan_make(1, 0, 84);
    zero.interest_only = 84;
    mbs_market_settings settings = few_paths(1);
    settings.shift = (mbs_tenor_values){(double[]){1, 5, 8}, (double[]){0.01, 0, 0.002}, 3};
    const mbs_risk risk = risk_of(zero, "0 CPR", settings, 70);
    const double expected[MBS_KEY_RATES] = {0, 0, 7 * 0.6, 7 * 0.4, 0, 0};
    for (size_t key = 0; key < MBS_KEY_RATES; key++) {
        CHECK_NEAR(risk.key_rates[key], expected[key], 5e-4);
    }
    CHECK_NEAR(risk.spread_duration, risk.duration, 1e-9);
    CHECK_NEAR(risk.dv01, 70 * 7e-4, 5e-6);
    CHECK_NEAR(risk.option_cost, 0, 1e-12);
    CHECK_NEAR(risk.vega, 0, 1e-10);
    CHECK_NEAR(risk.oas_error, 0, 1e-12);
}

TEST(a_premium_pool_loses_from_volatility_prepayments_and_defaults) {
    mbs_loan pool = mbs_pool_make(1, 0.075, 360);
    pool.severity = 0.3;
    const mbs_risk risk = risk_of(pool, "dunsky-ho", few_paths(1), 103);
    double sum = 0;
    for (size_t key = 0; key < MBS_KEY_RATES; key++) {
        sum += risk.key_rates[key];
    }
    CHECK_NEAR(sum, risk.duration, 1e-12);
    CHECK(risk.vega < 0 && risk.prepay_sensitivity < 0 && risk.default_sensitivity < 0);
    CHECK_NEAR(1e4 * risk.zero_volatility_spread,
               oas_of(run_of(pool, "dunsky-ho", paths_of(settings_of_2006("none"), 360)), 103),
               1e-9);
}

TEST(the_prepay_sensitivity_of_a_speed_is_the_slope_of_its_price) {
    const mbs_loan pool = mbs_pool_make(1, 0.075, 360);
    const mbs_paths *paths = paths_of(settings_of_2006("none"), 360);
    const mbs_risk risk = risk_of(pool, "200 PSA", settings_of_2006("none"), 105);
    const double slow = mbs_value(run_of(pool, "180 PSA", paths), risk.oas);
    const double fast = mbs_value(run_of(pool, "220 PSA", paths), risk.oas);
    CHECK_NEAR(risk.prepay_sensitivity, (fast - slow) / 20, 1e-12);
}

TEST(the_oas_error_is_the_spread_across_seeds) {
    enum { SEEDS = 100, REPORTS = 6 };
    const mbs_loan loan = paper_loan();
    double sum = 0;
    double squares = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        fresh_runs runs = {
            test_arena, {.loan = &loan}, behavior("dunsky-ho"), market_of(few_paths(seed))};
        const mbs_run *run = NULL;
        REQUIRE_OK(simulate_afresh(&runs, (mbs_variation){0}, &run, test_error));
        sum += oas_of(run, 100);
        squares += pow(oas_of(run, 100), 2);
    }
    double reported = 0;
    for (uint64_t seed = 1; seed <= REPORTS; seed++) {
        reported +=
            pow(1e4 * risk_of(loan, "dunsky-ho", few_paths(seed), 100).oas_error, 2) / REPORTS;
    }
    /* With 99 and 66 degrees of freedom, the ratio has a deviation of 11%. */
    CHECK_NEAR(sqrt(reported / ((squares - sum * sum / SEEDS) / (SEEDS - 1))), 1, 0.33);
}

TEST(lives_vary_only_when_speeds_do) {
    mbs_loan pool = mbs_pool_make(1, 0.07, 360);
    pool.severity = 0.4;
    pool.delay = 24;
    const mbs_paths *paths = paths_of(few_paths(1), 360);
    mbs_life life;
    mbs_measures measures;
    REQUIRE_OK(mbs_simulate_life(mbs_best_engine(), &(mbs_security){.loan = &pool},
                                 behavior("150 PSA 100 SDA"), paths, 5, &life, test_error));
    REQUIRE_OK(mbs_measure(cashflows_at(pool, "150 PSA 100 SDA"), 5, 100, &measures, test_error));
    CHECK_NEAR(life.average_life, measures.average_life, 1e-10);
    CHECK_NEAR(life.expected_loss, measures.loss, 1e-14);
    CHECK_NEAR(life.deviation, 0, 1e-10);

    /* One loan that prepays with even odds after a month, and else is repaid after two. */
    pool = mbs_pool_make(1, 0.07, 2);
    pool.interest_only = 2;
    mbs_adjustments one_loan = no_adjustments();
    one_loan.loans = 1;
    REQUIRE_OK(mbs_simulate_life(mbs_best_engine(), &(mbs_security){.loan = &pool},
                                 adjusted(behavior("50 SMM"), one_loan), NULL, 0, &life,
                                 test_error));
    CHECK_NEAR(12 * life.average_life, 1.5, 0.06);
    CHECK_NEAR(12 * life.deviation, 0.5, 0.005);
}

static mbs_horizon hold(mbs_loan pool, const char *model, const mbs_paths *paths,
                        mbs_holding holding) {
    holding.run = run_of(pool, model, paths);
    holding.cashflows = cashflows_on(mbs_best_engine(), pool, behavior(model), paths);
    holding.spread = oas_of(holding.run, holding.price) / 1e4;
    mbs_horizon horizon;
    REQUIRE_OK(mbs_horizon_return(&holding, &horizon, test_error));
    return horizon;
}

TEST(with_no_shift_the_return_is_the_curves_plus_the_oas) {
    const mbs_paths *paths = paths_of(few_paths(1), 360);
    const mbs_horizon horizon =
        hold(paper_loan(), "dunsky-ho", paths,
             (mbs_holding){.price = 101, .months = 12, .reinvestment = NAN});
    const double spread = oas_of(run_of(paper_loan(), "dunsky-ho", paths), 101) / 1e4;
    CHECK_NEAR(1 + horizon.period_return, exp(spread) / 0.95135144, 1e-8);
}

static void check_total_return(const published_case *each) {
    const cJSON *described = json_item(each->inputs, "pool");
    mbs_loan pool = published_pool(described);
    pool.delay = (int)json_number(each->inputs, "delay");
    const double any_rate = 0.05;
    const mbs_holding holding = {.price = json_number(each->inputs, "price"),
                                 .months = (size_t)json_number(each->inputs, "months"),
                                 .reinvestment = json_number(each->inputs, "reinvest_bey")};
    const mbs_horizon horizon = hold(pool, published_speeds(described),
                                     paths_of(settings_with_rates(&any_rate, 1), 360), holding);
    check_expected(each, "sale_price", horizon.price);
    check_expected(each, "factor", horizon.factor);
    check_expected(each, "end_value", horizon.value);
    check_expected(each, "bey_return", horizon.total_return);
    check_expected(each, "simple_return", horizon.period_return);
}

TEST(the_published_total_return_matches) {
    for_each_published("total_return", check_total_return);
}
