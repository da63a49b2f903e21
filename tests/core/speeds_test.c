#include "core/loan_fixtures.h"

#include <math.h>

TEST(the_benchmarks_have_their_published_corners) {
    CHECK_NEAR(mbs_psa_cpr(1, 100), 0.002, 1e-17);
    CHECK_NEAR(mbs_psa_cpr(45, 165), 0.099, 1e-16);
    CHECK(mbs_psa_cpr(30, 2000) == 1);
    CHECK_NEAR(mbs_sda_cdr(30, 100), 0.006, 1e-17);
    CHECK_NEAR(mbs_sda_cdr(61, 100), 0.005905, 1e-17);
    CHECK_NEAR(mbs_sda_cdr(121, 200), 0.0006, 1e-17);
    CHECK_NEAR(mbs_abs_smm(11, 0.02), 0.025, 1e-16);
    CHECK_NEAR(mbs_annual_rate(0.01), 1 - pow(0.99, 12), 1e-15);
}

TEST(a_speed_as_text_gives_the_benchmarks_rates) {
    for (int age = 1; age < 130; age += 7) {
        const mbs_hazards psa = HAZARDS(behavior("165psa, 250 SDA"), {"age", age});
        CHECK_NEAR(psa.prepay, mbs_monthly_rate(mbs_psa_cpr(age, 165)), 1e-15);
        CHECK_NEAR(psa.defaults, mbs_monthly_rate(mbs_sda_cdr(age, 250)), 1e-15);
        CHECK_NEAR(HAZARDS(behavior("1.5 ABS"), {"age", age}).prepay, mbs_abs_smm(age, 0.015),
                   1e-13);
    }
    CHECK(HAZARDS(behavior("0 ABS"), {"age", 5}).prepay == 0);
    CHECK_NEAR(HAZARDS(behavior("0,5 SMM"), {"age", 1}).prepay, 0.005, 1e-17);
    CHECK_NEAR(HAZARDS(behavior("2% CDR"), {"age", 1}).defaults, 1 - pow(0.98, 1 / 12.0), 1e-15);
}

TEST(a_speed_that_cannot_be_read_says_how_to_write_it) {
    const mbs_model *model = NULL;
    CHECK_FAILS(mbs_behavior_find(test_arena, "165", &model, test_error), "150 PSA 100 SDA");
    CHECK_FAILS(mbs_behavior_find(test_arena, "1,200 PSA", &model, test_error), "write a number");
    CHECK_FAILS(mbs_behavior_find(test_arena, "165 CPR", &model, test_error), "from 0 to 100");
    CHECK_FAILS(mbs_behavior_find(test_arena, "-5 PSA", &model, test_error), "PSA is -5");
    CHECK_FAILS(mbs_behavior_find(test_arena, "8 CPR 9 PSA", &model, test_error), "two prepay");
    CHECK_FAILS(mbs_behavior_find(test_arena, "dunksy ho", &model, test_error), "\"dunsky-ho\"?");
}

static mbs_realized realized(mbs_loan loan, double later_balance, int months) {
    mbs_realized speeds = {0};
    REQUIRE_OK(mbs_realized_speeds(&loan, 1, later_balance, months, &speeds, test_error));
    return speeds;
}

TEST(a_realized_speed_is_the_one_that_was_projected) {
    mbs_loan pool = mbs_pool_make(1e6, 0.07, 340);
    pool.age = 20;
    CHECK_NEAR(realized(pool, cashflows_at(pool, "235 PSA")->flows[MBS_BALANCE][17], 18).psa, 235,
               1e-8);
    CHECK_NEAR(realized(pool, cashflows_at(pool, "1.2 ABS")->flows[MBS_BALANCE][17], 18).abs, 1.2,
               1e-10);
    CHECK_NEAR(realized(pool, cashflows_at(pool, "9 CPR")->flows[MBS_BALANCE][17], 18).cpr, 0.09,
               1e-12);
}

TEST(realized_speeds_cover_a_rising_balance_and_a_payoff) {
    const mbs_loan pool = mbs_pool_make(1e6, 0.07, 340);
    CHECK(realized(pool, 1e6, 3).psa < 0);
    CHECK(realized(pool, 0, 3).cpr == 1);
    mbs_realized speeds;
    CHECK_FAILS(mbs_realized_speeds(&pool, 1, 9e9, 3, &speeds, test_error), "same units");
    CHECK_FAILS(mbs_realized_speeds(&pool, 1, 5, 340, &speeds, test_error), "months is 340");
}
