/* A tape's run is the sum of its loans' runs. */
#include "valuation/loan_runs.h"

#include <string.h>

enum { CASH, LIQUIDATED, LOST, REMAINING, SERIES };

typedef struct {
    size_t months;
    double *by_chunk; /* of one wave */
    double *totals;
} tape_sums;

static mbs_status add_loan(void *context, size_t chunk, const loan_run *loan, mbs_error *error) {
    (void)error;
    const tape_sums *sums = context;
    const mbs_run *run = loan->run;
    double *own = sums->by_chunk + chunk * SERIES * sums->months;
    for (size_t month = 0; month < run->stream.months; month++) {
        own[CASH * sums->months + month] += run->stream.cash[month];
        own[LIQUIDATED * sums->months + month] += run->liquidated[month];
        own[LOST * sums->months + month] += run->liquidated[month] * run->lost[month];
        own[REMAINING * sums->months + month] += run->liquidated[month] * run->remaining[month];
    }
    return MBS_OK;
}

static void add_wave(void *context) {
    const tape_sums *sums = context;
    const size_t size = SERIES * sums->months;
    for (size_t chunk = 0; chunk < WAVE_CHUNKS; chunk++) {
        for (size_t i = 0; i < size; i++) {
            sums->totals[i] += sums->by_chunk[chunk * size + i];
        }
    }
    memset(sums->by_chunk, 0, WAVE_CHUNKS * size * sizeof(double));
}

mbs_status sum_loan_runs(mbs_arena *arena, const projection *plan, int accrued_days, mbs_run *run,
                         mbs_error *error) {
    const size_t months = plan->months;
    mbs_arena scratch = {0};
    tape_sums sums = {months, mbs_alloc(&scratch, months * SERIES * WAVE_CHUNKS, sizeof(double)),
                      mbs_alloc(arena, months * SERIES, sizeof(double))};
    const mbs_status status =
        sums.by_chunk && sums.totals
            ? run_each_loan(plan, accrued_days, (loan_consumer){false, add_loan, add_wave, &sums},
                            error)
            : MBS_OUT_OF_MEMORY(error);
    mbs_arena_free(&scratch);
    MBS_TRY(status);

    const double *liquidated = sums.totals + LIQUIDATED * months;
    double *lost = sums.totals + LOST * months;
    double *remaining = sums.totals + REMAINING * months;
    for (size_t month = 0; month < months; month++) {
        if (liquidated[month] > 0) {
            lost[month] /= liquidated[month];
            remaining[month] /= liquidated[month];
        }
    }
    run->stream.cash = sums.totals + CASH * months;
    run->liquidated = liquidated;
    run->lost = lost;
    run->remaining = remaining;
    return MBS_OK;
}
