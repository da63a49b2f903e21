#include "core/loan_fixtures.h"

#include <math.h>

TEST(the_first_month_of_a_ginnie_mae_pool_is_the_standards) {
    /* Standard Formulas, pages SF-4 and SF-5. */
    mbs_loan pool = mbs_pool_make(1, 0.095, 360);
    pool.net = 0.09;
    const mbs_cashflows *cashflows = cashflows_at(pool, "150 PSA");
    CHECK_NEAR(cashflows->flows[MBS_SCHEDULED][0], 0.00049188, 5e-9);
    CHECK_NEAR(cashflows->flows[MBS_PREPAID][0], 0.00025022, 5e-9);
    CHECK_NEAR(cashflows->flows[MBS_INTEREST][0], 0.0075, 1e-15);
    CHECK_NEAR(cashflows->flows[MBS_CASH][0], 0.0082421, 5e-9);
}

TEST(a_default_that_is_not_advanced_pays_nothing_until_its_liquidation) {
    /* By hand: 1,000 interest-only at 1% a month; a tenth defaults each month, and 60% of it
     * comes back two months later. The last two months have no defaults. */
    mbs_loan loan = mbs_loan_make(1000, 0.12, 4);
    loan.interest_only = 4;
    loan.lag = 2;
    loan.severity = 0.4;
    const mbs_cashflows *cashflows = cashflows_at(loan, "10 MDR");
    const double expected[][4] = {
        [MBS_BALANCE] = {1000, 1000, 900, 0}, [MBS_INTEREST] = {9, 8.1, 8.1, 8.1},
        [MBS_SCHEDULED] = {0, 0, 0, 810},     [MBS_DEFAULTED] = {100, 90, 0, 0},
        [MBS_RECOVERED] = {0, 0, 60, 54},     [MBS_LOSS] = {0, 0, 40, 36},
    };
    for (size_t flow = 0; flow < MBS_COUNT(expected); flow++) {
        for (size_t month = 0; month < 4; month++) {
            CHECK_NEAR(cashflows->flows[flow][month], expected[flow][month], 1e-10);
        }
    }
}

TEST(an_interest_only_loan_then_amortizes_over_the_months_that_remain) {
    mbs_loan loan = mbs_loan_make(100000, 0.06, 336);
    loan.age = 24;
    loan.interest_only = 120;
    const mbs_cashflows *cashflows = cashflows_at(loan, "0 CPR");
    CHECK_NEAR(cashflows->flows[MBS_CASH][95], 500, 1e-9);
    CHECK_NEAR(cashflows->flows[MBS_CASH][96], 500 / (1 - pow(1.005, -240)), 1e-8);
    CHECK_NEAR(mbs_original_size(&loan), 100000, 1e-8);
}

TEST(a_balloon_repays_what_the_longer_schedule_has_left) {
    mbs_loan loan = mbs_loan_make(100000, 0.06, 360);
    loan.balloon = 84;
    const mbs_cashflows *cashflows = cashflows_at(loan, "0 CPR");
    REQUIRE(cashflows->months == 84);
    const double left = 100000 * (1 - pow(1.005, -277)) / (1 - pow(1.005, -360));
    CHECK_NEAR(cashflows->flows[MBS_PRINCIPAL][83], left, 1e-7);
}

TEST(the_original_size_follows_from_balance_and_age) {
    mbs_loan loan =
        mbs_loan_make(100000 * (1 - pow(1.005, -300)) / (1 - pow(1.005, -360)), 0.06, 300);
    loan.age = 60;
    CHECK_NEAR(mbs_original_size(&loan), 100000, 1e-7);
}

static mbs_loan loan_with_features(int features) {
    mbs_loan loan = mbs_loan_make(1000, features & 1 ? 0 : 0.08, 200);
    loan.age = 17;
    loan.advance = features & 2;
    loan.lag = features & 4 ? 12 : 0;
    loan.severity = features & 8 ? 1 : 0.3;
    loan.interest_only = features & 16 ? 60 : 0;
    loan.balloon = features & 32 ? 100 : 0;
    return loan;
}

TEST(principal_plus_loss_is_the_opening_balance) {
    const char *const speeds[] = {"150 PSA 300 SDA", "60 SMM 60 MDR", "2 ABS 5 CDR", "100 CPR"};
    for (int features = 0; features < 64; features++) {
        for (size_t i = 0; i < MBS_COUNT(speeds); i++) {
            const mbs_cashflows *cashflows = cashflows_at(loan_with_features(features), speeds[i]);
            const double *const *flows = cashflows->flows;
            double balance = 1000;
            for (size_t month = 0; month < cashflows->months; month++) {
                balance -= flows[MBS_PRINCIPAL][month] + flows[MBS_LOSS][month];
                CHECK_NEAR(flows[MBS_BALANCE][month], balance, 1e-9);
                CHECK(flows[MBS_BALANCE][month] >= 0);
            }
            CHECK_NEAR(balance, 0, 1e-9);
        }
    }
}

TEST(every_kernel_pays_what_the_reference_pays) {
    const mbs_model *model = behavior("dunsky-ho");
    mbs_market_settings settings = settings_of_2006("hull-white");
    settings.paths = 70;
    const mbs_paths *paths = paths_of(settings, 360);
    for (int features = 0; features < 64; features += 6) {
        const mbs_loan loan = loan_with_features(features);
        const mbs_cashflows *plain =
            cashflows_on((mbs_engine){.kernel = MBS_REFERENCE, .threads = 1}, loan, model, paths);
        for (mbs_kernel kernel = MBS_PORTABLE; kernel < MBS_KERNEL_COUNT; kernel++) {
            if (!mbs_kernel_is_available(kernel)) {
                continue;
            }
            const mbs_cashflows *fast =
                cashflows_on((mbs_engine){.kernel = kernel, .threads = 2}, loan, model, paths);
            for (size_t at = 0; at < MBS_FLOW_COUNT * plain->months; at++) {
                const size_t flow = at / plain->months;
                const size_t month = at % plain->months;
                CHECK_NEAR(fast->flows[flow][month], plain->flows[flow][month], 1e-12 * 1000);
            }
        }
    }
}

TEST(a_loan_that_cannot_exist_is_refused_with_the_remedy) {
    mbs_loan loan = mbs_loan_make(1000, 6.5, 360);
    CHECK_FAILS(mbs_loan_check(&loan, test_error),
                "rate is 6.5, which means 650%; type 6.5% or 0.065");
    loan = mbs_loan_make(NAN, 0.065, 360);
    CHECK_FAILS(mbs_loan_check(&loan, test_error), "balance");
    loan = mbs_loan_make(1000, 0.065, 300);
    loan.net = 0.07;
    CHECK_FAILS(mbs_loan_check(&loan, test_error), "above the rate");
    loan.net = 0.06;
    loan.age = 60;
    loan.balloon = 24;
    CHECK_FAILS(mbs_loan_check(&loan, test_error), "from 61 to 360");
}

TEST(agencies_and_states_are_found_by_name) {
    int days = 0;
    REQUIRE_OK(mbs_agency_delay("ginnie mae II", &days, test_error));
    CHECK(days == 19);
    REQUIRE_OK(mbs_agency_delay("UMBS", &days, test_error));
    CHECK(days == 24);
    CHECK_FAILS(mbs_agency_delay("Freddie Mac", &days, test_error), "Freddie Mac Gold");
    mbs_region region = MBS_WEST;
    REQUIRE_OK(mbs_region_find("tx", &region, test_error));
    CHECK(region == MBS_SOUTHWEST);
    REQUIRE_OK(mbs_region_find("North_Central", &region, test_error));
    CHECK(region == MBS_NORTH_CENTRAL);
    CHECK_FAILS(mbs_region_find("ZZ", &region, test_error), "postal code");
}
