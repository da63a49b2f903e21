/* The table of a security's mean cash flows. */
#include "cashflow/projection.h"
#include "cashflow/waterfall.h"

static void sum_flows(const projection *plan, void *context, size_t block, size_t month,
                      const flow_rows *rows, double *sums) {
    (void)context, (void)block, (void)month;
    for (size_t flow = 0; flow < MBS_FLOW_COUNT; flow++) {
        sums[flow] = plan->kernel->sum(rows->flows[flow], plan->width);
    }
}

/* A class's principal is split as the collateral's is, and its defaults are its share of those. */
static void sum_class_flows(const projection *plan, void *context, size_t block, size_t month,
                            const flow_rows *rows, double *sums) {
    (void)context, (void)block, (void)month;
    const size_t index = plan->security->class_index;
    const bool has_principal = !is_notional(plan->security->deal->classes[index].type);
    const account_rows own = rows->classes[index];
    double *const *pool = rows->flows;
    for (size_t lane = 0; lane < plan->width; lane++) {
        const double principal = own.cash[lane] - own.interest[lane];
        const double opening = has_principal ? own.balance[lane] + principal + own.loss[lane] : 0;
        const double pool_opening =
            pool[MBS_BALANCE][lane] + pool[MBS_PRINCIPAL][lane] + pool[MBS_LOSS][lane];
        const double share = principal > 0 && pool[MBS_PRINCIPAL][lane] > 0
                                 ? principal / pool[MBS_PRINCIPAL][lane]
                                 : 0;
        const double prepaid = share * pool[MBS_PREPAID][lane];
        const double recovered = share * pool[MBS_RECOVERED][lane];
        sums[MBS_BALANCE] += own.balance[lane];
        sums[MBS_INTEREST] += own.interest[lane];
        sums[MBS_SCHEDULED] += principal - prepaid - recovered;
        sums[MBS_PREPAID] += prepaid;
        sums[MBS_DEFAULTED] +=
            pool_opening > 0 ? pool[MBS_DEFAULTED][lane] * opening / pool_opening : 0;
        sums[MBS_RECOVERED] += recovered;
        sums[MBS_LOSS] += own.loss[lane];
        sums[MBS_PRINCIPAL] += principal;
        sums[MBS_CASH] += own.cash[lane];
    }
}

mbs_status projection_coupons(mbs_arena *arena, const projection *plan, const double **coupons,
                              mbs_error *error) {
    const mbs_deal *deal = plan->security->deal;
    *coupons = NULL;
    return deal ? waterfall_first_coupons(arena, deal, plan->paths, coupons, error) : MBS_OK;
}

mbs_cashflows projection_terms(const projection *plan, const double *coupons, size_t class_index) {
    const mbs_loan *loan = plan->security->loan;
    mbs_cashflows terms = {.months = plan->months,
                           .opening_balance = loan->balance,
                           .coupon = loan->net,
                           .delay = loan->delay};
    if (coupons) {
        const mbs_class *own = &plan->security->deal->classes[class_index];
        terms.opening_balance = own->size;
        terms.coupon = coupons[class_index];
        terms.is_notional = is_notional(own->type);
    }
    return terms;
}

static mbs_status tabulate(mbs_arena *scratch, mbs_arena *arena, projection *plan,
                           const mbs_cashflows **result, mbs_error *error) {
    MBS_TRY(projection_plan(scratch, plan, error));
    const double *coupons = NULL;
    double *means = NULL;
    const flow_observer observer = {.sum_count = MBS_FLOW_COUNT,
                                    .observe = plan->security->deal ? sum_class_flows : sum_flows};
    MBS_TRY(projection_coupons(scratch, plan, &coupons, error));
    MBS_TRY(projection_run(arena, plan, observer, &means, error));

    mbs_cashflows cashflows = projection_terms(plan, coupons, plan->security->class_index);
    for (size_t flow = 0; flow < MBS_FLOW_COUNT; flow++) {
        cashflows.flows[flow] = means + flow * plan->months;
    }
    *result = mbs_copy(arena, &cashflows, 1, sizeof cashflows);
    return *result ? MBS_OK : MBS_OUT_OF_MEMORY(error);
}

mbs_status mbs_project(mbs_arena *arena, mbs_engine engine, const mbs_security *security,
                       const mbs_model *model, const mbs_paths *paths,
                       const mbs_cashflows **cashflows, mbs_error *error) {
    mbs_arena scratch = {0};
    projection plan = {.engine = engine, .security = security, .model = model, .paths = paths};
    const mbs_status status = tabulate(&scratch, arena, &plan, cashflows, error);
    mbs_arena_free(&scratch);
    return status;
}
