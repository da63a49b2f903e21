#include "cashflow/projection.h"

#include "behavior/model.h"
#include "cashflow/ledger.h"
#include "cashflow/waterfall.h"
#include "market/repeated_paths.h"

/* A random model needs many draws even where rates have one path. */
static mbs_status choose_paths(mbs_arena *arena, projection *plan, mbs_error *error) {
    const bool is_random = model_is_random(plan->model);
    if (!plan->paths) {
        plan->path_count = is_random ? mbs_market_defaults().paths : 1;
        plan->width = block_width(plan->path_count);
    } else {
        if (is_random && plan->paths->count == 1) {
            MBS_TRY(paths_repeat(arena, plan->paths, &plan->paths, error));
        }
        plan->path_count = plan->paths->count;
        plan->width = plan->paths->width;
    }
    plan->blocks = (plan->path_count + plan->width - 1) / plan->width;
    return MBS_OK;
}

static mbs_status check_tranche(const projection *plan, mbs_error *error) {
    const mbs_deal *deal = plan->security->deal;
    if (deal && plan->security->class_index >= deal->class_count) {
        return MBS_REFUSE(error, "the deal has no class %zu; give an index below %zu",
                          plan->security->class_index, deal->class_count);
    }
    return deal ? waterfall_check_market(deal, plan->security->class_index, plan->paths, error)
                : MBS_OK;
}

mbs_status projection_plan(mbs_arena *arena, projection *plan, mbs_error *error) {
    const mbs_loan *loan = plan->security->loan;
    MBS_TRY(mbs_loan_check(loan, error));
    const mbs_paths *paths = plan->paths;
    plan->months = mbs_loan_months(loan);
    if (paths && paths->months < plan->months) {
        return MBS_REFUSE(error, "the paths cover %zu months; make them for the loan's %zu",
                          paths->months, plan->months);
    }
    MBS_TRY(choose_paths(arena, plan, error));
    MBS_TRY(check_tranche(plan, error));
    plan->kernel = cash_kernel_for(plan->engine.kernel);

    if (is_whole_tape(plan->security)) {
        return MBS_OK;
    }
    mbs_schedule *schedule = mbs_alloc(arena, 1, sizeof *schedule);
    month_terms *terms = mbs_alloc(arena, plan->months, sizeof *terms);
    if (!schedule || !terms) {
        return MBS_OUT_OF_MEMORY(error);
    }
    mbs_amortize(loan, schedule);
    for (size_t month = 0; month < plan->months; month++) {
        terms[month] = terms_of_month(loan, schedule, month);
    }
    plan->schedule = schedule;
    plan->terms = terms;
    return MBS_OK;
}
