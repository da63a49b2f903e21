#include "valuation/loan_runs.h"

#include "cashflow/batch.h"
#include "market/rate_kernel.h"
#include "numerics/parallel.h"
#include "valuation/payment_dates.h"

#include <math.h>
#include <string.h>

typedef struct {
    sorted_tape sorted;
    payment_date *dates;
    int accrued_days;
    loan_consumer consumer;
    size_t first_loan; /* of the wave */
} job;

typedef struct {
    ROW_ALIGNED double surviving[BATCH_LOANS * MBS_BLOCK];
    ROW_ALIGNED double discount[MBS_BLOCK], later[MBS_BLOCK];
    shared_month month;
    batch_space space;
    double *sums; /* placed by batch_place */
} workspace;

static mbs_status open_workspace(void *context, mbs_arena *arena, void **result, mbs_error *error) {
    const projection *plan = ((const job *)context)->sorted.plan;
    workspace *room = mbs_alloc(arena, 1, sizeof *room);
    double *sums = mbs_alloc(arena, plan->months * BATCH_SUMS * BATCH_LOANS, sizeof *sums);
    if (!room || !sums) {
        return MBS_OUT_OF_MEMORY(error);
    }
    room->sums = sums;
    *result = room;
    return batch_space_open(arena, plan, &room->space, error);
}

static void blend_discounts(const job *work, size_t block, size_t month, double *row) {
    const projection *plan = work->sorted.plan;
    const discount_rows factors = discount_rows_of(plan->paths, work->dates[month], block);
    const weighted_row terms[] = {{factors.earlier_weight, factors.earlier},
                                  {factors.later_weight, factors.later}};
    rate_kernel_for(plan->engine.kernel)->combine(row, 0, terms, MBS_COUNT(terms), plan->width);
}

static void survive_month(const job *work, workspace *room, const batch *loans, size_t block,
                          size_t month) {
    const projection *plan = work->sorted.plan;
    const size_t liquidation = month + (size_t)batch_loan(loans, 0)->lag;

    const bool is_later = liquidation > month && liquidation < loans->months;
    blend_discounts(work, block, month, room->discount);
    if (is_later) {
        blend_discounts(work, block, liquidation, room->later);
    }
    const batch_kernel *kernel = batch_kernel_for(plan->engine.kernel);
    shared_month *shared = &room->month;
    shared->hazards = batch_next_month(loans);
    shared->discount = room->discount;
    shared->at_liquidation = is_later ? room->later : room->discount;
    shared->paths = paths_in_block(plan, block);
    shared->wants_plain_sums = work->consumer.wants_means;
    kernel->weigh(shared);
    for (size_t first = 0; first < loans->count && month < loans->loans[first].months;
         first += ROW_STEP) {
        const size_t last =
            first + ROW_STEP < loans->count ? first + ROW_STEP - 1 : loans->count - 1;
        const bool all_may = liquidation < loans->loans[last].months || liquidation == month;
        ROW_ALIGNED double may_default[ROW_STEP];
        for (size_t i = 0; i < ROW_STEP && !all_may; i++) {
            may_default[i] = first + i <= last && liquidation < loans->loans[first + i].months;
        }
        const loan_lanes lanes = {batch_levels(loans, first, month), all_may ? NULL : may_default,
                                  room->surviving + first * MBS_BLOCK,
                                  room->sums + batch_place(loans, BATCH_SUMS, first, month)};
        kernel->survive(shared, &lanes);
    }
}

/* A loan's amounts by month, from one set of its sums. */
typedef struct {
    double paid[MBS_MAX_MONTHS], liquidated[MBS_MAX_MONTHS];
} amounts;

/* The Standard Formulas without advances, which are linear in the shares that were summed. */
static void find_amounts(const batch *loans, size_t place, const double *sums, double net,
                         amounts *found) {
    const mbs_loan *loan = batch_loan(loans, place);
    const double *schedule = loans->schedules[place].at_age + loan->age;
    const size_t months = loans->loans[place].months;
    const size_t lag = (size_t)loan->lag;
    const double per_path = loan->balance / (double)loans->tape->plan->path_count;
    for (size_t month = 0; month < months; month++) {
        const double *now = sums + batch_place(loans, BATCH_SUMS, place, month);
        const double payment = schedule[month] * (1 + net / 12) - schedule[month + 1];
        double liquidated = 0;
        if (month >= lag) {
            const double *then = sums + batch_place(loans, BATCH_SUMS, place, month - lag);
            liquidated = per_path * schedule[month - lag] * then[(size_t)SUM_DEFAULTED * ROW_STEP];
        }
        found->liquidated[month] = liquidated;
        found->paid[month] =
            per_path * (payment * now[(size_t)SUM_PAYING * ROW_STEP] +
                        schedule[month + 1] * now[(size_t)SUM_PREPAID * ROW_STEP]) +
            liquidated * (1 - loan->severity);
    }
}

static mbs_status hand_over(const job *work, const workspace *room, const batch *loans,
                            size_t place, size_t chunk, mbs_error *error) {
    const mbs_loan *loan = batch_loan(loans, place);
    const size_t months = loans->loans[place].months;
    amounts present;
    amounts plain;
    double lost[MBS_MAX_MONTHS];
    double remaining[MBS_MAX_MONTHS];
    find_amounts(loans, place, room->sums, loan->net, &present);
    /* A share that is not a number stays so until the last month. */
    const double *last = room->sums + batch_place(loans, BATCH_SUMS, place, months - 1);
    if (!isfinite(last[(size_t)SUM_PAYING * ROW_STEP] + last[(size_t)SUM_PREPAID * ROW_STEP])) {
        return MBS_REFUSE(error, "the model gives no number; look for a term that divides by zero "
                                 "or takes the logarithm of zero or less");
    }
    row_fill(lost, loan->severity, months);
    row_fill(remaining, 1, months);
    mbs_cashflows means = {.months = months,
                           .opening_balance = loan->balance,
                           .coupon = loan->net,
                           .delay = loan->delay};
    const mbs_run run = {.stream = stream_of(&means, present.paid, work->accrued_days),
                         .liquidated = present.liquidated,
                         .lost = lost,
                         .remaining = remaining};
    if (work->consumer.wants_means) {
        find_amounts(loans, place, room->sums + (size_t)SUM_KINDS * ROW_STEP, 0, &plain);
        for (size_t month = 0; month < months; month++) {
            plain.liquidated[month] *= loan->severity;
        }
        means.flows[MBS_PRINCIPAL] = plain.paid;
        means.flows[MBS_LOSS] = plain.liquidated;
    }
    return work->consumer.take(work->consumer.context, chunk,
                               &(loan_run){loans->loans[place].index, &run, &means}, error);
}

static mbs_status run_together(mbs_arena *scratch, const job *work, workspace *room, size_t first,
                               size_t count, size_t chunk, mbs_error *error) {
    const projection *plan = work->sorted.plan;
    batch loans;
    MBS_TRY(batch_open(scratch, &work->sorted, first, count, room->space, &loans, error));
    memset(room->sums, 0, row_width(count) * loans.months * BATCH_SUMS * sizeof(double));
    for (size_t block = 0; block < plan->blocks; block++) {
        row_fill(room->surviving, 1, row_width(count) * MBS_BLOCK);
        forecast_start(loans.outlook, block);
        for (size_t month = 0; month < loans.months; month++) {
            survive_month(work, room, &loans, block, month);
        }
    }
    for (size_t place = 0; place < count; place++) {
        if (hand_over(work, room, &loans, place, chunk, error) != MBS_OK) {
            return mbs_failed_in_loan(&plan->security->tape->list, loans.loans[place].index, error);
        }
    }
    return MBS_OK;
}

static mbs_status run_alone(mbs_arena *scratch, const job *work, size_t index, size_t chunk,
                            mbs_error *error) {
    const projection *plan = work->sorted.plan;
    const mbs_security security = mbs_tape_loan(plan->security->tape, index);
    const mbs_engine one_thread = {.kernel = plan->engine.kernel, .threads = 1};
    loan_run loan = {.index = index};
    MBS_TRY(mbs_simulate(scratch, one_thread, &security, plan->model, plan->paths,
                         work->accrued_days, &loan.run, error));
    if (work->consumer.wants_means) {
        MBS_TRY(mbs_project(scratch, one_thread, &security, plan->model, plan->paths, &loan.means,
                            error));
    }
    return work->consumer.take(work->consumer.context, chunk, &loan, error);
}

static mbs_status run_chunk(void *context, void *room, size_t chunk, mbs_error *error) {
    const job *work = context;
    const sorted_tape *sorted = &work->sorted;
    const mbs_loan_list *list = &sorted->plan->security->tape->list;
    size_t next = work->first_loan + chunk * BATCH_LOANS;
    const size_t end = next + BATCH_LOANS < sorted->count ? next + BATCH_LOANS : sorted->count;
    mbs_status status = MBS_OK;
    while (next < end && status == MBS_OK) {
        const size_t index = sorted->loans[next].index;
        /* Advances pay on a default every month until its liquidation, which takes the full ledger.
         */
        const bool advances = list->loans[index].advance && list->loans[index].lag > 0;
        const size_t count = advances ? 1 : batch_size(sorted, next, end);
        mbs_arena scratch = {0};
        if (advances || (count == 1 && !work->consumer.wants_means)) {
            status = run_alone(&scratch, work, index, chunk, error) == MBS_OK
                         ? MBS_OK
                         : mbs_failed_in_loan(list, index, error);
        } else {
            status = run_together(&scratch, work, room, next, count, chunk, error);
        }
        mbs_arena_free(&scratch);
        next += count;
    }
    report_progress(sorted->plan->engine, (double)end / (double)sorted->count);
    return status;
}

static mbs_status run_waves(mbs_arena *scratch, const projection *plan, job *work,
                            mbs_error *error) {
    MBS_TRY(tape_sort(scratch, plan, &work->sorted, error));
    MBS_TRY(payment_dates_make(scratch, plan, work->accrued_days, &work->dates, error));
    for (; work->first_loan < work->sorted.count;
         work->first_loan += (size_t)WAVE_CHUNKS * BATCH_LOANS) {
        const size_t chunks =
            (work->sorted.count - work->first_loan + BATCH_LOANS - 1) / BATCH_LOANS;
        const parallel_job wave = {open_workspace, run_chunk, work};
        MBS_TRY(
            parallel_run(plan->engine, wave, chunks < WAVE_CHUNKS ? chunks : WAVE_CHUNKS, error));
        if (work->consumer.end_wave) {
            work->consumer.end_wave(work->consumer.context);
        }
    }
    return MBS_OK;
}

mbs_status run_each_loan(const projection *plan, int accrued_days, loan_consumer consumer,
                         mbs_error *error) {
    mbs_arena scratch = {0};
    job work = {.accrued_days = accrued_days, .consumer = consumer};
    const mbs_status status = run_waves(&scratch, plan, &work, error);
    mbs_arena_free(&scratch);
    return status;
}
