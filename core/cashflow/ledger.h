/* One loan's balances on a row of paths, carried from month to month. */
#ifndef CASHFLOW_LEDGER_H
#define CASHFLOW_LEDGER_H

#include "cashflow/kernel.h"

typedef struct {
    double *rows; /* performing, foreclosed, then a ring of past defaults */
    size_t ring_rows, width;
} ledger;

month_terms terms_of_month(const mbs_loan *loan, const mbs_schedule *schedule, size_t month);

mbs_status ledger_open(mbs_arena *arena, const mbs_loan *loan, size_t width, ledger *books,
                       mbs_error *error);

/* Goes back to today. Lanes after the first `paths` hold no balance. */
void ledger_start(const ledger *books, double balance, size_t paths);

static inline loan_rows ledger_rows(const ledger *books, size_t month) {
    const size_t place = books->ring_rows == 1 ? 0 : month % books->ring_rows;
    return (loan_rows){books->rows, books->rows + books->width,
                       books->rows + (2 + place) * books->width};
}

/* Rows for a month's flows. */
mbs_status flow_rows_open(mbs_arena *arena, size_t width, flow_rows *out, mbs_error *error);

#endif
