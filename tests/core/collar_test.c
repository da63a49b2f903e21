#include <paydown/psa_analysis.h>

#include "core/loan_fixtures.h"

/* The collar of a PAC of `share` of a pool, scheduled to hold that share of the pool's balance at
 * `speed`, ahead of a support class of the rest. */
static mbs_status collar_of(double share, const char *speed, mbs_collar *collar) {
    enum { MONTHS = 120 };
    const mbs_loan pool = mbs_pool_make(100, 0.07, MONTHS);
    const mbs_security collateral = {.loan = &pool};
    const mbs_cashflows *paid = cashflows_at(pool, speed);
    double schedule[MONTHS];
    for (size_t month = 0; month < MONTHS; month++) {
        schedule[month] = share * paid->flows[MBS_BALANCE][month];
    }
    mbs_class classes[] = {mbs_class_make("P", MBS_PAC), mbs_class_make("S", MBS_SUP)};
    classes[0].size = 100 * share;
    classes[0].schedule = schedule;
    classes[0].schedule_months = MONTHS;
    const mbs_deal *deal = NULL;
    REQUIRE_OK(mbs_deal_make(test_arena, mbs_best_engine(), &collateral, classes, share < 1 ? 2 : 1,
                             &deal, test_error));
    const mbs_security pac = mbs_tranche(deal, 0);
    return mbs_effective_collar(mbs_best_engine(), &pac, NULL, collar, test_error);
}

TEST(a_pac_without_support_keeps_its_schedule_at_one_speed) {
    mbs_collar collar;
    REQUIRE_OK(collar_of(1, "173.21 PSA", &collar));
    CHECK_NEAR(collar.low, 173.21, 1e-9);
    CHECK_NEAR(collar.high, 173.21, 1e-9);
}

TEST(a_collar_may_reach_down_to_no_prepayment) {
    mbs_collar collar;
    REQUIRE_OK(collar_of(0.5, "0 PSA", &collar));
    CHECK_NEAR(collar.low, 0, 0);
}

TEST(a_broken_pac_has_no_collar) {
    mbs_collar collar;
    CHECK_FAILS(collar_of(1, "10 CPR", &collar), "class P is broken");
}
