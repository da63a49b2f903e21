/* The run of each loan of a tape, handed over as it is finished and then forgotten. */
#ifndef VALUATION_LOAN_RUNS_H
#define VALUATION_LOAN_RUNS_H

#include "cashflow/projection.h"
#include "valuation/run.h"

typedef struct {
    size_t index; /* in the tape */
    const mbs_run *run;
    const mbs_cashflows *means; /* at least the principal and the loss, when they are wanted */
} loan_run;

/* Loans are taken in chunks, and chunks in waves; neither depends on the number of threads. */
enum { WAVE_CHUNKS = 64 };

typedef struct {
    bool wants_means;
    /* Called from several threads, but for one `chunk` of a wave by only one, in a fixed order. */
    mbs_status (*take)(void *context, size_t chunk, const loan_run *loan, mbs_error *error);
    void (*end_wave)(void *context); /* optional */
    void *context;
} loan_consumer;

mbs_status run_each_loan(const projection *plan, int accrued_days, loan_consumer consumer,
                         mbs_error *error);

/* Fills in the stream's cash and the losses of the run of a whole tape. */
mbs_status sum_loan_runs(mbs_arena *arena, const projection *plan, int accrued_days, mbs_run *run,
                         mbs_error *error);

#endif
