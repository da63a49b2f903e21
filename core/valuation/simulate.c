/* Discounts a security's cash along every path, and keeps the sums by month. */
#include "valuation/run.h"

#include "cashflow/projection.h"
#include "cashflow/waterfall.h"
#include "valuation/loan_runs.h"
#include "valuation/payment_dates.h"

enum { CASH, LIQUIDATED, SUM_COUNT };

static void discount_month(const projection *plan, void *context, size_t block, size_t month,
                           const flow_rows *rows, double *sums) {
    const discount_rows factors =
        discount_rows_of(plan->paths, ((const payment_date *)context)[month], block);
    const mbs_deal *deal = plan->security->deal;
    const double *amounts[MBS_MAX_CLASSES + 1];
    amounts[CASH] = rows->flows[MBS_CASH];
    amounts[LIQUIDATED] = rows->liquidated;
    for (size_t i = 0; deal && i < deal->class_count; i++) {
        amounts[i] = rows->classes[i].is_retired ? NULL : rows->classes[i].cash;
    }
    plan->kernel->discount(&factors, amounts, deal ? deal->class_count : SUM_COUNT, plan->width,
                           sums);
}

static mbs_status discount_paths(mbs_arena *scratch, mbs_arena *arena, const projection *plan,
                                 int accrued_days, double **means, mbs_error *error) {
    payment_date *dates = NULL;
    MBS_TRY(payment_dates_make(scratch, plan, accrued_days, &dates, error));
    const mbs_deal *deal = plan->security->deal;
    const flow_observer observer = {deal ? deal->class_count : SUM_COUNT, discount_month, dates,
                                    true};
    return projection_run(arena, plan, observer, means, error);
}

static mbs_status keep_losses(mbs_arena *arena, const projection *plan, const double *liquidated,
                              mbs_run *run, mbs_error *error) {
    double *lost = mbs_alloc(arena, plan->months, sizeof *lost);
    double *remaining = mbs_alloc(arena, plan->months, sizeof *remaining);
    if (!lost || !remaining) {
        return MBS_OUT_OF_MEMORY(error);
    }
    for (size_t month = 0; month < plan->months; month++) {
        lost[month] = plan->terms[month].lost;
        remaining[month] = plan->terms[month].remaining;
    }
    run->liquidated = liquidated;
    run->lost = lost;
    run->remaining = remaining;
    return MBS_OK;
}

/* One run for collateral, or one for each class of a deal. */
static mbs_status simulate(mbs_arena *scratch, mbs_arena *arena, projection *plan, int accrued_days,
                           const mbs_run *const **result, mbs_error *error) {
    const double *coupons = NULL;
    MBS_TRY(check_accrued_days(accrued_days, error));
    MBS_TRY(projection_plan(scratch, plan, error));
    MBS_TRY(projection_coupons(scratch, plan, &coupons, error));

    const mbs_deal *deal = plan->security->deal;
    const size_t count = deal ? deal->class_count : 1;
    mbs_run *runs = mbs_alloc(arena, count, sizeof *runs);
    const mbs_run **list = mbs_alloc(arena, count, sizeof(const mbs_run *));
    const double *curve =
        mbs_copy(arena, plan->paths->curve_discount, plan->months + 1, sizeof *curve);
    if (!runs || !list || !curve) {
        return MBS_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < count; i++) {
        const mbs_cashflows terms = projection_terms(plan, coupons, i);
        runs[i].stream = stream_of(&terms, NULL, accrued_days);
        runs[i].curve_discount = curve;
        runs[i].is_random = plan->paths->wanted_count == plan->path_count;
        list[i] = &runs[i];
    }
    *result = list;
    if (!deal && is_whole_tape(plan->security)) {
        return sum_loan_runs(arena, plan, accrued_days, runs, error);
    }
    double *means = NULL;
    MBS_TRY(discount_paths(scratch, arena, plan, accrued_days, &means, error));
    for (size_t i = 0; i < count; i++) {
        runs[i].stream.cash = means + i * plan->months;
    }
    return deal ? MBS_OK : keep_losses(arena, plan, means + LIQUIDATED * plan->months, runs, error);
}

static mbs_status simulate_all(mbs_arena *arena, projection plan, int accrued_days,
                               const mbs_run *const **runs, mbs_error *error) {
    mbs_arena scratch = {0};
    const mbs_status status = simulate(&scratch, arena, &plan, accrued_days, runs, error);
    mbs_arena_free(&scratch);
    return status;
}

mbs_status mbs_simulate(mbs_arena *arena, mbs_engine engine, const mbs_security *security,
                        const mbs_model *model, const mbs_paths *paths, int accrued_days,
                        const mbs_run **run, mbs_error *error) {
    const projection plan = {
        .engine = engine, .security = security, .model = model, .paths = paths};
    const mbs_run *const *runs = NULL;
    MBS_TRY(simulate_all(arena, plan, accrued_days, &runs, error));
    *run = runs[security->deal ? security->class_index : 0];
    return MBS_OK;
}

mbs_status mbs_simulate_deal(mbs_arena *arena, mbs_engine engine, const mbs_deal *deal,
                             const mbs_model *model, const mbs_paths *paths, int accrued_days,
                             const mbs_run *const **runs, mbs_error *error) {
    const mbs_security any_class = mbs_tranche(deal, 0);
    const projection plan = {
        .engine = engine, .security = &any_class, .model = model, .paths = paths};
    return simulate_all(arena, plan, accrued_days, runs, error);
}
