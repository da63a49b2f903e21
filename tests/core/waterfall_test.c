/* Each rule of the waterfall, worked by hand or by an identity. */
#include "core/model_fixtures.h"

#include <math.h>

static mbs_class sized(const char *name, mbs_class_type type, double size) {
    mbs_class terms = mbs_class_make(name, type);
    terms.size = size;
    return terms;
}

static mbs_class pac(const char *name, double size, double low, double high) {
    mbs_class terms = sized(name, MBS_PAC, size);
    terms.low = low;
    terms.high = high;
    return terms;
}

static mbs_class child(mbs_class terms, const char *parent) {
    terms.parent = parent;
    return terms;
}

static mbs_class paying(mbs_class terms, double coupon) {
    terms.coupon = coupon;
    return terms;
}

static mbs_status try_deal(mbs_loan pool, const mbs_class *classes, size_t count,
                           const mbs_deal **deal) {
    const mbs_security collateral = {.loan = mbs_copy(test_arena, &pool, 1, sizeof pool)};
    return mbs_deal_make(test_arena, mbs_best_engine(), &collateral, classes, count, deal,
                         test_error);
}

static const mbs_deal *deal_of(mbs_loan pool, const mbs_class *classes, size_t count) {
    const mbs_deal *deal = NULL;
    REQUIRE_OK(try_deal(pool, classes, count, &deal));
    return deal;
}

static const mbs_cashflows *class_flows(const mbs_deal *deal, size_t index,
                                        const mbs_model *model) {
    const mbs_security tranche = mbs_tranche(deal, index);
    const mbs_cashflows *cashflows = NULL;
    REQUIRE_OK(
        mbs_project(test_arena, mbs_best_engine(), &tranche, model, NULL, &cashflows, test_error));
    return cashflows;
}

static void check_months(const mbs_cashflows *cashflows, mbs_flow flow, const double *expected) {
    for (size_t month = 0; month < cashflows->months; month++) {
        CHECK_NEAR(cashflows->flows[flow][month], expected[month], 1e-10);
    }
}

/* 1,000 at 1% a month, interest-only for four months. */
static mbs_loan bullet(void) {
    mbs_loan pool = mbs_pool_make(1000, 0.12, 4);
    pool.interest_only = 4;
    return pool;
}

TEST(a_z_accretes_until_the_month_that_it_crosses_over) {
    /* Principal is 100, 90, 81, 729. The Z's interest of 8, then 8.08, goes to A while A lasts. */
    const mbs_class classes[] = {sized("A", MBS_SEQ, 200), sized("Z", MBS_Z, 800)};
    const mbs_deal *deal = deal_of(bullet(), classes, 2);
    check_months(class_flows(deal, 0, behavior("10 SMM")), MBS_PRINCIPAL,
                 (double[]){108, 92, 0, 0});
    const mbs_cashflows *z = class_flows(deal, 1, behavior("10 SMM"));
    check_months(z, MBS_PRINCIPAL, (double[]){-8, -2, 81, 729});
    check_months(z, MBS_CASH, (double[]){0, 6.08, 89.1, 736.29});
    double life = 0;
    REQUIRE_OK(mbs_average_life(z, 0, &life, test_error));
    CHECK_NEAR(life, (3 * 81 + 4 * 729) / 810.0 / 12, 1e-12);
}

TEST(the_parts_of_a_z_accrete_with_it_and_then_earn_their_own_coupons) {
    const mbs_class classes[] = {sized("A", MBS_SEQ, 200), sized("Z", MBS_Z, 800),
                                 child(paying(sized("X", MBS_PRORATA, 400), 0.06), "Z"),
                                 child(paying(sized("Y", MBS_PRORATA, 400), 0.18), "Z")};
    const mbs_cashflows *low = class_flows(deal_of(bullet(), classes, 4), 2, behavior("10 SMM"));
    check_months(low, MBS_BALANCE, (double[]){404, 405, 364.5, 0});
    CHECK_NEAR(low->flows[MBS_INTEREST][2], 405 * 0.005, 1e-12);
}

TEST(a_pac_makes_up_missed_payments_and_outlives_its_support) {
    mbs_class classes[] = {sized("P", MBS_PAC, 900), sized("S", MBS_SUP, NAN)};
    classes[0].schedule = (double[]){850, 800, 750};
    classes[0].schedule_months = 3;
    const mbs_deal *deal = deal_of(bullet(), classes, 2);
    /* Principal is 0, 150, 425, 425. */
    const mbs_model *model = formula_model("choose(age,0,0.15,0.5)");
    check_months(class_flows(deal, 0, model), MBS_PRINCIPAL, (double[]){0, 100, 375, 425});
    check_months(class_flows(deal, 1, model), MBS_PRINCIPAL, (double[]){0, 50, 50, 0});
}

TEST(losses_and_shortfalls_fall_on_the_last_class_and_spare_interest_is_seen) {
    mbs_loan pool = bullet();
    pool.severity = 1;
    const mbs_class classes[] = {paying(sized("A", MBS_SEQ, 850), 0.06), sized("B", MBS_SEQ, 150)};
    const mbs_deal *deal = deal_of(pool, classes, 2);
    const mbs_model *model = behavior("10 MDR");
    check_months(class_flows(deal, 1, model), MBS_LOSS, (double[]){100, 50, 0, 0});
    check_months(class_flows(deal, 0, model), MBS_LOSS, (double[]){0, 40, 81, 72.9});
    CHECK_NEAR(class_flows(deal, 2, model)->flows[MBS_CASH][0], 9 - 4.25 - 1.5, 1e-12);
}

TEST(overleys_class_takes_the_prepayments_above_its_speed) {
    const mbs_loan pool = mbs_pool_make(2000, 0.1, 360);
    mbs_class classes[] = {sized("P", MBS_OVERLEY, 1000), sized("C", MBS_SUP, 1000)};
    classes[0].low = 500;
    const mbs_deal *deal = deal_of(pool, classes, 2);
    const mbs_cashflows *slow = cashflows_at(pool, "200 PSA");
    CHECK_NEAR(class_flows(deal, 0, behavior("200 PSA"))->flows[MBS_PRINCIPAL][9],
               slow->flows[MBS_SCHEDULED][9], 1e-11);
    CHECK_NEAR(class_flows(deal, 1, behavior("800 PSA"))->flows[MBS_PRINCIPAL][9],
               cashflows_at(pool, "500 PSA")->flows[MBS_PREPAID][9], 1e-11);
}

TEST(a_second_pac_and_a_tac_keep_their_schedules_within_their_bands) {
    mbs_class classes[] = {pac("I", NAN, 100, 300), pac("II", NAN, 140, 220),
                           sized("T", MBS_TAC, 50), sized("S", MBS_SUP, NAN)};
    classes[2].low = 180;
    const mbs_deal *deal = deal_of(mbs_pool_make(1000, 0.07, 360), classes, 4);
    const char *const speeds[][2] = {
        {"100 PSA", "300 PSA"}, {"140 PSA", "220 PSA"}, {"180 PSA", "180 PSA"}};
    for (size_t i = 0; i < 2 * MBS_COUNT(speeds); i++) {
        check_months(class_flows(deal, i / 2, behavior(speeds[i / 2][i % 2])), MBS_BALANCE,
                     mbs_deal_class(deal, i / 2)->schedule);
    }
}

TEST(strips_split_interest_from_principal) {
    const mbs_class classes[] = {sized("IO", MBS_IO, NAN), sized("PO", MBS_PO, NAN)};
    const mbs_deal *deal = deal_of(bullet(), classes, 2);
    const mbs_cashflows *io = class_flows(deal, 0, behavior("10 SMM"));
    check_months(io, MBS_CASH, (double[]){10, 9, 8.1, 7.29});
    check_months(class_flows(deal, 1, behavior("10 SMM")), MBS_CASH, (double[]){100, 90, 81, 729});
    CHECK_NEAR(io->coupon, 0.12, 1e-15);
    double life = 0;
    REQUIRE_OK(mbs_average_life(io, 0, &life, test_error));
    CHECK_NEAR(life, (100 + 2 * 90 + 3 * 81 + 4 * 729) / 12000.0, 1e-12);
}

TEST(a_floater_and_its_inverse_pay_their_parents_coupon) {
    mbs_class classes[] = {sized("A", MBS_SEQ, NAN), child(sized("F", MBS_FLOAT, 750), "A"),
                           child(sized("I", MBS_INVERSE, NAN), "A")};
    classes[1].margin = 0.005;
    classes[1].cap = 0.16;
    const mbs_cashflows *cashflows = NULL;
    const mbs_security floater = mbs_tranche(deal_of(bullet(), classes, 3), 1);
    CHECK_FAILS(mbs_project(test_arena, mbs_best_engine(), &floater, behavior("0 CPR"), NULL,
                            &cashflows, test_error),
                "class F floats");
    classes[1].index_level = 0.05;
    const mbs_deal *deal = deal_of(bullet(), classes, 3);
    CHECK_NEAR(class_flows(deal, 1, behavior("0 CPR"))->coupon, 0.055, 1e-15);
    CHECK_NEAR(class_flows(deal, 2, behavior("0 CPR"))->coupon, 0.48 - 3 * 0.055, 1e-14);
}

TEST(a_floater_with_no_margin_is_worth_par) {
    const mbs_class classes[] = {sized("F", MBS_FLOAT, 10), sized("B", MBS_SEQ, NAN)};
    mbs_market_settings settings = settings_of_2006("ho-lee-2f");
    settings.paths = 100;
    const mbs_run *const *runs = NULL;
    REQUIRE_OK(mbs_simulate_deal(
        test_arena, mbs_best_engine(), deal_of(mbs_pool_make(1000, 0.07, 360), classes, 2),
        behavior("dunsky-ho"), paths_of(settings, 360), 0, &runs, test_error));
    CHECK_NEAR(mbs_value(runs[0], 0), 100, 1e-9);
}

TEST(a_deal_that_cannot_work_says_why) {
    const mbs_class rest = sized("B", MBS_SEQ, NAN);
    mbs_class capped = sized("A", MBS_FLOAT, 900);
    capped.cap = 0.2;
    const struct {
        mbs_class classes[2];
        const char *reason;
    } cases[] = {
        {{sized("A", MBS_SEQ, 600), sized("B", MBS_SEQ, 300)},
         "add up to 900, but the collateral has 1000; add 100"},
        {{pac("A", 990, 100, 300), rest}, "the largest that can be paid from 100 to 300 PSA is "},
        {{pac("A", 500, 300, 100), rest}, "class A: the band is reversed"},
        {{sized("A", MBS_SEQ, 500), paying(rest, 0.08)},
         "the collateral cannot pay the coupons of its classes: in month"},
        {{capped, rest}, "with the index at"},
        {{sized("b", MBS_SEQ, 500), rest}, "is repeated"},
        {{child(sized("A", MBS_SEQ, 500), "B"), child(rest, "A")},
         "circular: A divides B divides A"},
        {{sized("A", MBS_SEQ, NAN), child(rest, "C")}, "no class \"C\""},
        {{sized("A", MBS_SEQ, NAN), rest}, "both have a blank size"},
        {{sized("A", MBS_PAC, 500), rest}, "needs a band"},
        {{sized("Z", MBS_Z, NAN), child(pac("P", NAN, 100, 200), "Z")}, "accretes"},
    };
    const mbs_deal *deal = NULL;
    for (size_t i = 0; i < MBS_COUNT(cases); i++) {
        CHECK_FAILS(try_deal(mbs_pool_make(1000, 0.07, 360), cases[i].classes, 2, &deal),
                    cases[i].reason);
    }
}
