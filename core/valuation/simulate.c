/* Discounts a security's cash along every path, and keeps the sums by month. */
#include "valuation/run.h"

#include "cashflow/projection.h"

#include <math.h>

enum { CASH, LIQUIDATED, SUM_COUNT };

/* Delay and settlement put a payment between two rows of the paths. Its discount factor is
 * a blend of the two, weighted so that the mean over paths is the curve's own. */
typedef struct {
    size_t row;
    double weight, next_weight;
} payment_date;

static payment_date date_of_payment(const mbs_paths *paths, int days) {
    payment_date date = {.row = (size_t)days / 30, .weight = 1};
    if (days % 30 != 0) {
        const double part = days % 30 / 30.0;
        const double *curve = paths->curve_discount + date.row;
        const double one_month = curve[1] / curve[0];
        const double part_month = pow(one_month, part);
        date.weight = (1 - part) * part_month;
        date.next_weight = part * part_month / one_month;
    }
    return date;
}

static void discount_month(const projection *plan, void *context, size_t block, size_t month,
                           const flow_rows *rows, double *sums) {
    const payment_date date = ((const payment_date *)context)[month];
    const double *earlier = mbs_paths_row(plan->paths, MBS_DISCOUNT, block, date.row);
    const double *later = date.next_weight == 0 ? earlier : earlier + plan->width;
    row_prefetch(later + 2 * plan->width, plan->width);
    const double *amounts[SUM_COUNT] = {rows->flows[MBS_CASH], rows->liquidated};
    plan->kernel->discount((discount_rows){earlier, later, date.weight, date.next_weight}, amounts,
                           SUM_COUNT, plan->width, sums);
}

static mbs_status simulate(mbs_arena *scratch, mbs_arena *arena, projection *plan, int accrued_days,
                           const mbs_run **result, mbs_error *error) {
    MBS_TRY(check_accrued_days(accrued_days, error));
    MBS_TRY(projection_plan(scratch, plan, error));
    const mbs_loan *loan = plan->security->loan;
    const size_t months = plan->months;
    payment_date *dates = mbs_alloc(scratch, months, sizeof *dates);
    double *lost = mbs_alloc(arena, months, sizeof *lost);
    double *remaining = mbs_alloc(arena, months, sizeof *remaining);
    mbs_run *run = mbs_alloc(arena, 1, sizeof *run);
    if (!dates || !lost || !remaining || !run) {
        return MBS_OUT_OF_MEMORY(error);
    }
    for (size_t month = 0; month < months; month++) {
        const int days = 30 * ((int)month + 1) + loan->delay - accrued_days;
        dates[month] = date_of_payment(plan->paths, days);
        lost[month] = plan->terms[month].lost;
        remaining[month] = plan->terms[month].remaining;
    }
    double *means = NULL;
    MBS_TRY(projection_run(arena, plan, (flow_observer){SUM_COUNT, discount_month, dates, true},
                           &means, error));
    const mbs_cashflows terms = {months, loan->balance, loan->net, loan->delay, false, {0}};
    *run = (mbs_run){stream_of(&terms, means + CASH * months, accrued_days),
                     means + LIQUIDATED * months, lost, remaining};
    *result = run;
    return MBS_OK;
}

mbs_status mbs_simulate(mbs_arena *arena, mbs_engine engine, const mbs_security *security,
                        const mbs_model *model, const mbs_paths *paths, int accrued_days,
                        const mbs_run **run, mbs_error *error) {
    mbs_arena scratch = {0};
    projection plan = {.engine = engine, .security = security, .model = model, .paths = paths};
    const mbs_status status = simulate(&scratch, arena, &plan, accrued_days, run, error);
    mbs_arena_free(&scratch);
    return status;
}
