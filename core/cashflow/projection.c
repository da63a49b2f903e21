#include "cashflow/projection.h"

#include "behavior/model.h"
#include "cashflow/waterfall.h"
#include "market/rate_kernel.h"
#include "market/repeated_paths.h"
#include "numerics/parallel.h"

#include <math.h>
#include <string.h>

size_t mbs_security_months(const mbs_security *security) {
    return mbs_loan_months(security->loan);
}

static month_terms terms_of_month(const mbs_loan *loan, const mbs_schedule *schedule, int month) {
    const double *opening = schedule->at_age + loan->age + month;
    /* Advances pay a defaulted loan down on schedule until it is liquidated. */
    const double remaining =
        loan->advance && month >= loan->lag ? *opening / opening[-loan->lag] : 1;
    return (month_terms){
        .amortizing = 1 - opening[1] / *opening,
        .net = loan->net / 12,
        .may_default = month + loan->lag < (int)mbs_loan_months(loan),
        .advance = loan->advance,
        .remaining = remaining,
        .lost = loan->severity < remaining ? loan->severity : remaining,
        .has_lag = loan->lag > 0,
    };
}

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

    mbs_schedule *schedule = mbs_alloc(arena, 1, sizeof *schedule);
    month_terms *terms = mbs_alloc(arena, plan->months, sizeof *terms);
    if (!schedule || !terms) {
        return MBS_OUT_OF_MEMORY(error);
    }
    mbs_amortize(loan, schedule);
    for (size_t month = 0; month < plan->months; month++) {
        terms[month] = terms_of_month(loan, schedule, (int)month);
    }
    plan->schedule = schedule;
    plan->terms = terms;
    return MBS_OK;
}

typedef struct {
    const projection *plan;
    flow_observer observer;
    double *sums; /* by block, month and sum */
} job;

typedef struct {
    forecast *outlook;
    double *carried; /* the performing row, the foreclosed row, then a ring of past defaults */
    size_t ring_rows;
    flow_rows out;
    waterfall classes;
} workspace;

static size_t sums_per_block(const projection *plan, flow_observer observer) {
    return row_width(observer.sum_count * plan->months);
}

static mbs_status open_workspace(void *context, mbs_arena *arena, void **result, mbs_error *error) {
    const job *work = context;
    const projection *plan = work->plan;
    const mbs_loan *loan = plan->security->loan;
    const size_t ring_rows = loan->lag > 0 ? (size_t)loan->lag : 1;
    workspace *space = mbs_alloc(arena, 1, sizeof *space);
    double *rows = mbs_alloc(arena, (MBS_FLOW_COUNT + 3 + ring_rows) * plan->width, sizeof *rows);
    if (!space || !rows) {
        return MBS_OUT_OF_MEMORY(error);
    }
    for (size_t flow = 0; flow < MBS_FLOW_COUNT; flow++) {
        space->out.flows[flow] = rows + flow * plan->width;
    }
    space->out.liquidated = rows + MBS_FLOW_COUNT * plan->width;
    space->carried = space->out.liquidated + plan->width;
    space->ring_rows = ring_rows;
    const mbs_deal *deal = plan->security->deal;
    space->out.detail = EVERY_FLOW;
    if (work->observer.is_cash_enough) {
        space->out.detail = deal ? CASH_FOR_A_DEAL : CASH_ALONE;
    }
    if (deal) {
        MBS_TRY(
            waterfall_open(arena, deal, plan->engine.kernel, plan->width, &space->classes, error));
        space->out.classes = space->classes.accounts;
        if (work->observer.is_cash_enough) {
            waterfall_forget_interest(&space->classes);
        }
    }
    *result = space;
    const loan_setting setting = {loan, plan->schedule, plan->paths};
    return forecast_open(arena, plan->engine.kernel, plan->model, setting, plan->width,
                         &space->outlook, error);
}

static mbs_status project_block(void *context, void *opened, size_t block, mbs_error *error) {
    (void)error;
    const job *work = context;
    const projection *plan = work->plan;
    workspace *space = opened;
    const size_t width = plan->width;

    memset(space->carried, 0, (2 + space->ring_rows) * width * sizeof(double));
    const size_t later_paths = plan->path_count - block * width;
    const size_t paths = later_paths < width ? later_paths : width;
    row_fill(space->carried, plan->security->loan->balance, paths);
    if (space->out.classes) {
        waterfall_start(&space->classes, paths);
    }
    forecast_start(space->outlook, block);
    for (size_t month = 0; month < plan->months; month++) {
        const loan_rows loan = {space->carried, space->carried + width,
                                space->carried + (2 + month % space->ring_rows) * width};
        space->out.hazards = forecast_next(space->outlook);
        plan->kernel->pay_month(&plan->terms[month], space->out.hazards, loan, &space->out, width);
        if (space->out.classes) {
            waterfall_pay(&space->classes, &space->out, plan->paths, block, month);
        }
        double *sums = work->sums + block * sums_per_block(plan, work->observer) +
                       month * work->observer.sum_count;
        work->observer.observe(plan, work->observer.context, block, month, &space->out, sums);
    }
    return MBS_OK;
}

static mbs_status average(const job *work, double *means, mbs_error *error) {
    const projection *plan = work->plan;
    const size_t count = work->observer.sum_count;
    const size_t size = sums_per_block(plan, work->observer);
    const rate_kernel *kernel = rate_kernel_for(plan->engine.kernel);
    double *totals = work->sums;
    for (size_t block = 1; block < plan->blocks; block++) {
        const weighted_row terms[] = {{1, totals}, {1, work->sums + block * size}};
        kernel->combine(totals, 0, terms, MBS_COUNT(terms), size);
    }
    for (size_t month = 0; month < plan->months; month++) {
        for (size_t sum = 0; sum < count; sum++) {
            if (!isfinite(totals[month * count + sum])) {
                return MBS_REFUSE(error,
                                  "the model gives no number in month %zu; look for a term that "
                                  "divides by zero or takes the logarithm of zero or less",
                                  month + 1);
            }
            means[sum * plan->months + month] =
                totals[month * count + sum] / (double)plan->path_count;
        }
    }
    return MBS_OK;
}

mbs_status projection_run(mbs_arena *arena, const projection *plan, flow_observer observer,
                          double **means, mbs_error *error) {
    const size_t size = sums_per_block(plan, observer);
    mbs_arena scratch = {0};
    job work = {plan, observer, mbs_alloc(&scratch, plan->blocks * size, sizeof(double))};
    *means = mbs_alloc(arena, size, sizeof(double));
    mbs_status status = work.sums && *means ? MBS_OK : MBS_OUT_OF_MEMORY(error);
    if (status == MBS_OK) {
        const parallel_job blocks = {open_workspace, project_block, &work};
        status = parallel_run(plan->engine, blocks, plan->blocks, error);
    }
    if (status == MBS_OK) {
        status = average(&work, *means, error);
    }
    mbs_arena_free(&scratch);
    return status;
}
