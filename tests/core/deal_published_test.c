/* Fabozzi and Jones's sequential and PAC structures. */
#include "core/loan_fixtures.h"
#include "support/published.h"

#include <math.h>

static double item_of(const published_case *each, const char *list, size_t index) {
    return cJSON_GetArrayItem(json_item(each->inputs, list), (int)index)->valuedouble;
}

static const mbs_security *collateral_of(const published_case *each) {
    mbs_loan pool = published_pool(json_item(each->inputs, "pool"));
    pool.delay = (int)json_number(each->inputs, "delay");
    const mbs_security collateral = {.loan = mbs_copy(test_arena, &pool, 1, sizeof pool)};
    return mbs_copy(test_arena, &collateral, 1, sizeof collateral);
}

static mbs_class listed_class(const published_case *each, size_t index, mbs_class_type type) {
    const cJSON *name = cJSON_GetArrayItem(json_item(each->inputs, "names"), (int)index);
    mbs_class class = mbs_class_make(name->valuestring, type);
    class.size = item_of(each, "sizes", index);
    class.coupon = item_of(each, "coupons", index);
    return class;
}

static const mbs_deal *published_deal(const published_case *each, mbs_class *classes,
                                      size_t count) {
    if (classes[0].type == MBS_PAC) {
        classes[0].low = item_of(each, "band", 0);
        classes[0].high = item_of(each, "band", 1);
    }
    const mbs_deal *deal = NULL;
    REQUIRE_OK(mbs_deal_make(test_arena, mbs_best_engine(), collateral_of(each), classes, count,
                             &deal, test_error));
    return deal;
}

static const mbs_cashflows *paid_at(mbs_security security, double speed) {
    char text[40];
    mbs_format(text, sizeof text, "%g PSA", speed);
    const mbs_cashflows *cashflows = NULL;
    REQUIRE_OK(mbs_project(test_arena, mbs_best_engine(), &security, behavior(text), NULL,
                           &cashflows, test_error));
    return cashflows;
}

static mbs_measures measures_of(const published_case *each, const mbs_cashflows *cashflows) {
    mbs_measures measures;
    const int accrued_days = (int)json_number(each->inputs, "accrued_days");
    REQUIRE_OK(mbs_measure(cashflows, accrued_days, 100, &measures, test_error));
    return measures;
}

/* Such as "A_wal". */
static const char *figure_name(const mbs_class *class, const char *figure) {
    char name[40];
    mbs_format(name, sizeof name, "%s_%s", class->name, figure);
    return mbs_copy_text(test_arena, name);
}

static void check_sequential(const published_case *each) {
    mbs_class classes[4];
    for (size_t i = 0; i < MBS_COUNT(classes); i++) {
        classes[i] = listed_class(each, i, MBS_SEQ);
    }
    const mbs_deal *deal = published_deal(each, classes, MBS_COUNT(classes));
    const cJSON *prepay = json_item(json_item(each->inputs, "pool"), "prepay");
    for (size_t i = 0; i < MBS_COUNT(classes); i++) {
        const mbs_class *class = &classes[i];
        const mbs_cashflows *paid = paid_at(mbs_tranche(deal, i), prepay->child->next->valuedouble);
        const double *const *flows = paid->flows;
        check_by_month(each, figure_name(class, "interest"), flows[MBS_INTEREST], paid->months);
        check_by_month(each, figure_name(class, "principal"), flows[MBS_PRINCIPAL], paid->months);
        check_by_month(each, figure_name(class, "balance"), flows[MBS_BALANCE], paid->months);
        const mbs_measures measures = measures_of(each, paid);
        check_expected(each, figure_name(class, "last_month"), (double)measures.last_principal);
        check_expected(each, figure_name(class, "wal"), measures.average_life);
    }
}

TEST(published_sequential_classes) {
    for_each_published("sequential", check_sequential);
}

static void check_pac_schedule(const published_case *each) {
    mbs_class classes[] = {mbs_class_make("P", MBS_PAC), mbs_class_make("S", MBS_SUP)};
    classes[0].size = json_number(each->inputs, "par");
    const mbs_deal *deal = published_deal(each, classes, MBS_COUNT(classes));
    const char *const ends[] = {"low", "high"};
    for (size_t i = 0; i < MBS_COUNT(ends); i++) {
        const mbs_cashflows *pool = paid_at(*collateral_of(each), item_of(each, "band", i));
        const mbs_cashflows *pac = paid_at(mbs_tranche(deal, 0), item_of(each, "band", i));
        check_by_month(each, ends[i], pool->flows[MBS_PRINCIPAL], pool->months);
        check_by_month(each, "schedule", pac->flows[MBS_PRINCIPAL], pac->months);
    }
}

TEST(published_pac_schedule) {
    for_each_published("pac_schedule", check_pac_schedule);
}

static void check_pac_lives(const published_case *each) {
    mbs_class classes[] = {listed_class(each, 0, MBS_PAC), listed_class(each, 1, MBS_SUP)};
    const mbs_deal *deal = published_deal(each, classes, MBS_COUNT(classes));
    for (size_t row = 1; row < each->table.rows; row++) {
        for (size_t i = 0; i < MBS_COUNT(classes); i++) {
            const char *name = figure_name(&classes[i], "wal");
            const mbs_cashflows *paid =
                paid_at(mbs_tranche(deal, i), published_cell(each, row, "psa"));
            check_figure(each, name, measures_of(each, paid).average_life,
                         published_cell(each, row, name));
        }
    }
}

TEST(published_pac_average_lives) {
    for_each_published("pac", check_pac_lives);
}
