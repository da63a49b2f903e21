/* The average life path by path, and the expected loss. */
#include <paydown/risk.h>

#include "cashflow/projection.h"
#include "cashflow/waterfall.h"
#include "valuation/stream.h"

#include <math.h>

typedef struct {
    double balance; /* at the start of the month */
    double principal, months;
} path_life;

typedef struct {
    mbs_cashflows terms;
    path_life *paths;
} tally;

static void add_month(const projection *plan, void *context, size_t block, size_t month,
                      const flow_rows *rows, double *sums) {
    const tally *lives = context;
    double *const *pool = rows->flows;
    account_rows own = {.balance = pool[MBS_BALANCE],
                        .interest = pool[MBS_INTEREST],
                        .cash = pool[MBS_CASH],
                        .loss = pool[MBS_LOSS]};
    if (rows->classes) {
        own = rows->classes[plan->security->class_index];
    }
    for (size_t lane = 0; lane < plan->width; lane++) {
        path_life *path = &lives->paths[block * plan->width + lane];
        const double opening = month == 0 ? lives->terms.opening_balance : path->balance;
        const double principal = principal_returned(&lives->terms, opening - own.balance[lane],
                                                    own.cash[lane] - own.interest[lane]);
        path->balance = own.balance[lane];
        path->principal += principal;
        path->months += principal * (double)month;
    }
    sums[0] = plan->kernel->sum(own.loss, plan->width);
}

static void summarize(const tally *lives, size_t count, double first_time, mbs_life *life) {
    double known = 0;
    double squares = 0;
    for (const path_life *path = lives->paths; path < lives->paths + count; path++) {
        if (path->principal > 0) {
            const double years = first_time + path->months / path->principal / 12;
            const double gap = years - life->average_life;
            known++;
            life->average_life += gap / known;
            squares += gap * (years - life->average_life);
        }
    }
    life->deviation = known > 1 ? sqrt(squares / (known - 1)) : 0;
    if (known == 0) {
        life->average_life = life->deviation = NAN;
    }
}

static mbs_status measure(mbs_arena *scratch, projection *plan, int accrued_days, mbs_life *life,
                          mbs_error *error) {
    const double *coupons = NULL;
    MBS_TRY(check_accrued_days(accrued_days, error));
    MBS_TRY(projection_plan(scratch, plan, error));
    MBS_TRY(projection_coupons(scratch, plan, &coupons, error));
    tally lives = {projection_terms(plan, coupons, plan->security->class_index),
                   mbs_alloc(scratch, plan->blocks * plan->width, sizeof(path_life))};
    if (!lives.paths) {
        return MBS_OUT_OF_MEMORY(error);
    }
    double *losses = NULL;
    MBS_TRY(projection_run(scratch, plan, (flow_observer){1, add_month, &lives, false}, &losses,
                           error));
    *life = (mbs_life){0};
    for (size_t month = 0; month < plan->months; month++) {
        life->expected_loss += losses[month] / lives.terms.opening_balance;
    }
    summarize(&lives, plan->path_count, stream_of(&lives.terms, NULL, accrued_days).first_time,
              life);
    return MBS_OK;
}

mbs_status mbs_simulate_life(mbs_engine engine, const mbs_security *security,
                             const mbs_model *model, const mbs_paths *paths, int accrued_days,
                             mbs_life *life, mbs_error *error) {
    mbs_arena scratch = {0};
    projection plan = {.engine = engine, .security = security, .model = model, .paths = paths};
    const mbs_status status = measure(&scratch, &plan, accrued_days, life, error);
    mbs_arena_free(&scratch);
    return status;
}
