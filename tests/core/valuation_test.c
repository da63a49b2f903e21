#include "core/loan_fixtures.h"

#include <math.h>

static mbs_loan ginnie_mae(void) {
    mbs_loan pool = mbs_pool_make(100, 0.095, 360);
    pool.net = 0.09;
    pool.delay = 14;
    return pool;
}

TEST(a_ginnie_mae_pool_has_the_standards_yield_and_risk) {
    /* Standard Formulas, pages SF-50 to SF-52. */
    const mbs_cashflows *cashflows = cashflows_at(ginnie_mae(), "150 PSA");
    mbs_measures measures;
    REQUIRE_OK(mbs_measure(cashflows, 0, 100, &measures, test_error));
    CHECK_NEAR(measures.yield, 0.0910675, 5e-8);
    CHECK_NEAR(measures.average_life, 9.77844, 5e-6);
    CHECK_NEAR(measures.modified_duration, 5.48186, 5e-6);
    CHECK(measures.first_principal == 1 && measures.last_principal == 360);
    REQUIRE_OK(mbs_measure(cashflows, mbs_accrued_days((mbs_date){2000, 1, 8}), 100, &measures,
                           test_error));
    CHECK_NEAR(measures.yield, 0.0910644, 5e-8);
}

TEST(the_implied_speed_is_the_one_that_gave_the_price) {
    const mbs_loan pool = ginnie_mae();
    const mbs_security security = {.loan = &pool};
    const mbs_yield yield = {0.08, MBS_SEMIANNUAL};
    double price = 0;
    double speed = 0;
    REQUIRE_OK(mbs_price_at_yield(cashflows_at(pool, "237 PSA"), 7, yield, &price, test_error));
    REQUIRE_OK(mbs_implied_psa(mbs_best_engine(), &security, 7, price, yield, &speed, test_error));
    CHECK_NEAR(speed, 237, 1e-7);
    CHECK_FAILS(mbs_implied_psa(mbs_best_engine(), &security, 7, 90, yield, &speed, test_error),
                "no speed from 0");

    const mbs_loan plain = mbs_loan_make(100, 0.06, 360);
    CHECK_FAILS(mbs_implied_psa(mbs_best_engine(), &(mbs_security){.loan = &plain}, 0, 100,
                                (mbs_yield){0.06, MBS_MONTHLY}, &speed, test_error),
                "every speed");
}

TEST(prices_are_read_in_32nds) {
    double price = 0;
    REQUIRE_OK(mbs_parse_price(" 101-16+ ", &price, test_error));
    CHECK(price == 101 + 16.5 / 32);
    REQUIRE_OK(mbs_parse_price("99.5", &price, test_error));
    CHECK(price == 99.5);
    const char *const refused[] = {"101-32", "101-5", "101-168", "101.5-16", "101-16++", "", "par"};
    for (size_t i = 0; i < MBS_COUNT(refused); i++) {
        CHECK_FAILS(mbs_parse_price(refused[i], &price, test_error), "32nds from 00 to 31");
    }
}

TEST(without_volatility_the_value_is_the_price_at_the_matching_yield) {
    mbs_market_settings settings = settings_of_2006("none");
    settings.curve = flat_curve(MBS_ZERO, 0.05);
    const mbs_paths *paths = paths_of(settings, 360);
    const mbs_yield yield = {2 * expm1((0.05 + 0.01) / 2), MBS_SEMIANNUAL};
    const mbs_model *model = behavior("150 PSA 100 SDA");
    mbs_loan pool = ginnie_mae();
    pool.severity = 0.3;
    pool.lag = 6;
    for (pool.delay = 0; pool.delay <= MBS_MAX_DELAY; pool.delay += 9) {
        for (int days = 0; days <= 30; days += 10) {
            double price = 0;
            REQUIRE_OK(mbs_price_at_yield(cashflows_on(mbs_best_engine(), pool, model, NULL), days,
                                          yield, &price, test_error));
            CHECK_NEAR(mbs_value(run_on(mbs_best_engine(), pool, model, paths, days), 0.01), price,
                       1e-10);
        }
    }
}

TEST(fixed_cash_flows_are_worth_the_same_under_every_rate_model) {
    const mbs_model *model = behavior("150 PSA");
    const mbs_paths *forward = paths_of(settings_of_2006("none"), 360);
    const double expected =
        mbs_value(run_on(mbs_best_engine(), ginnie_mae(), model, forward, 3), 0);
    for (size_t i = 0; mbs_rate_model_at(i); i++) {
        mbs_market_settings settings = settings_of_2006(mbs_rate_model_at(i)->name);
        settings.paths = 100;
        const mbs_run *run =
            run_on(mbs_best_engine(), ginnie_mae(), model, paths_of(settings, 360), 3);
        CHECK_NEAR(mbs_value(run, 0), expected, 1e-10);
    }
}

TEST(oas_and_value_invert_each_other) {
    const mbs_paths *paths = paths_of(settings_of_2006("hull-white"), 360);
    const mbs_run *run = run_on(mbs_best_engine(), ginnie_mae(), behavior("dunsky-ho"), paths, 12);
    for (int spread = -4000; spread <= 4000; spread += 500) {
        CHECK_NEAR(oas_of(run, mbs_value(run, spread / 1e4)), spread, 1e-8);
    }
    double spread = 0;
    CHECK_FAILS(mbs_oas(run, 1.02, &spread, test_error),
                "price is 1.02, and no spread within ±5,000 bp");
    CHECK_FAILS(mbs_oas(run, -5, &spread, test_error), "per 100 of balance");
}

TEST(the_premium_is_the_gap_between_two_simulations) {
    mbs_market_settings settings = settings_of_2006("hull-white");
    settings.paths = 64;
    const mbs_paths *paths = paths_of(settings, 360);
    mbs_loan loan = mbs_loan_make(1e5, 0.06, 120);
    loan.fico = 600;
    loan.lag = 18;
    loan.advance = true; /* so that late in the loan's life the loss is capped by what is owed */
    const double guaranteed = oas_of(run_of(loan, "dunsky-ho", paths), 101);
    loan.severity = 0.9;
    const double exposed = oas_of(run_of(loan, "dunsky-ho", paths), 101);
    loan.severity = 0.35;
    double premium = 0;
    REQUIRE_OK(
        mbs_guarantee_premium(run_of(loan, "dunsky-ho", paths), 101, 0.1, &premium, test_error));
    CHECK_NEAR(1e4 * premium, guaranteed - exposed, 1e-9);
}

TEST(values_are_identical_on_any_number_of_threads) {
    const mbs_paths *paths = paths_of(settings_of_2006("hull-white"), 360);
    const mbs_model *model = behavior("dunsky-ho");
    mbs_engine engine = {.kernel = mbs_best_engine().kernel, .threads = 1};
    const double alone = mbs_value(run_on(engine, ginnie_mae(), model, paths, 0), 0.01);
    for (engine.threads = 2; engine.threads <= 3; engine.threads++) {
        CHECK(mbs_value(run_on(engine, ginnie_mae(), model, paths, 0), 0.01) == alone);
    }
}
