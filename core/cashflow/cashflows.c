/* The table of a security's mean cash flows. */
#include "cashflow/projection.h"

static void sum_flows(const projection *plan, void *context, size_t block, size_t month,
                      const flow_rows *rows, double *sums) {
    (void)context, (void)block, (void)month;
    for (size_t flow = 0; flow < MBS_FLOW_COUNT; flow++) {
        sums[flow] = plan->kernel->sum(rows->flows[flow], plan->width);
    }
}

static mbs_status tabulate(mbs_arena *scratch, mbs_arena *arena, projection *plan,
                           const mbs_cashflows **result, mbs_error *error) {
    MBS_TRY(projection_plan(scratch, plan, error));
    double *means = NULL;
    const flow_observer observer = {.sum_count = MBS_FLOW_COUNT, .observe = sum_flows};
    MBS_TRY(projection_run(arena, plan, observer, &means, error));

    mbs_cashflows *cashflows = mbs_alloc(arena, 1, sizeof *cashflows);
    if (!cashflows) {
        return MBS_OUT_OF_MEMORY(error);
    }
    const mbs_loan *loan = plan->security->loan;
    cashflows->months = plan->months;
    cashflows->opening_balance = loan->balance;
    cashflows->coupon = loan->net;
    cashflows->delay = loan->delay;
    for (size_t flow = 0; flow < MBS_FLOW_COUNT; flow++) {
        cashflows->flows[flow] = means + flow * plan->months;
    }
    *result = cashflows;
    return MBS_OK;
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
