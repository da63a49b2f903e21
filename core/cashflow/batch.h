/* A tape's loans in batches that share one forecast; see behavior/sharing.h. */
#ifndef CASHFLOW_BATCH_H
#define CASHFLOW_BATCH_H

#include "behavior/sharing.h"
#include "cashflow/batch_kernel.h"
#include "cashflow/projection.h"

enum { BATCH_LOANS = 64 };

typedef struct {
    uint64_t key;
    uint32_t index, months;
} sorted_loan;

/* Loans with one key lie together, the longest first. They also have one lag, and all or none of
 * them advance. */
typedef struct {
    const projection *plan;
    model_sharing sharing;
    const sorted_loan *loans;
    size_t count;
} sorted_tape;

mbs_status tape_sort(mbs_arena *arena, const projection *plan, sorted_tape *sorted,
                     mbs_error *error);

/* How many loans from `first`, and before `end`, make a batch. */
size_t batch_size(const sorted_tape *sorted, size_t first, size_t end);

typedef struct {
    const sorted_tape *tape;
    const sorted_loan *loans;
    size_t count, months;
    forecast *outlook;
    const mbs_schedule *schedules; /* by loan */
    double *levels;                /* see batch_levels */
} batch;

/* Room for one batch after another, so that a large tape does not keep asking for fresh memory. */
typedef struct {
    mbs_schedule *schedules;
    double *levels;
} batch_space;

mbs_status batch_space_open(mbs_arena *arena, const projection *plan, batch_space *space,
                            mbs_error *error);

mbs_status batch_open(mbs_arena *arena, const sorted_tape *sorted, size_t first, size_t count,
                      batch_space space, batch *loans, mbs_error *error);

static inline shared_hazards batch_next_month(const batch *loans) {
    const model_sharing *sharing = &loans->tape->sharing;
    return (shared_hazards){forecast_next(loans->outlook), sharing->gives_odds,
                            sharing->scales[CAUSE_PREPAY], sharing->scales[CAUSE_DEFAULT]};
}

static inline const mbs_loan *batch_loan(const batch *loans, size_t place) {
    return &loans->tape->plan->security->tape->list.loans[loans->loans[place].index];
}

/* Where one loan's number lies in a table that has `kinds` numbers for each loan and month.
 * ROW_STEP loans lie side by side, so that a vector can take them together. */
static inline size_t batch_place(const batch *loans, size_t kinds, size_t place, size_t month) {
    return ((place / ROW_STEP) * loans->months + month) * kinds * ROW_STEP + place % ROW_STEP;
}

/* A loan's prepayment level; its default level is ROW_STEP further on. */
static inline const double *batch_levels(const batch *loans, size_t place, size_t month) {
    return loans->levels + batch_place(loans, CAUSE_COUNT, place, month);
}

#endif
