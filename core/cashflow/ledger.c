#include "cashflow/ledger.h"

#include <string.h>

month_terms terms_of_month(const mbs_loan *loan, const mbs_schedule *schedule, size_t month) {
    const double *opening = schedule->at_age + loan->age + month;
    const size_t lag = (size_t)loan->lag;
    /* Advances pay a defaulted loan down on schedule until it is liquidated. */
    const double remaining = loan->advance && month >= lag ? *opening / *(opening - lag) : 1;
    return (month_terms){
        .amortizing = 1 - opening[1] / *opening,
        .net = loan->net / 12,
        .may_default = month + lag < mbs_loan_months(loan),
        .advance = loan->advance,
        .remaining = remaining,
        .lost = loan->severity < remaining ? loan->severity : remaining,
        .has_lag = lag > 0,
    };
}

mbs_status ledger_open(mbs_arena *arena, const mbs_loan *loan, size_t width, ledger *books,
                       mbs_error *error) {
    const size_t ring_rows = loan->lag > 0 ? (size_t)loan->lag : 1;
    *books = (ledger){mbs_alloc(arena, (2 + ring_rows) * width, sizeof(double)), ring_rows, width};
    return books->rows ? MBS_OK : MBS_OUT_OF_MEMORY(error);
}

void ledger_start(const ledger *books, double balance, size_t paths) {
    memset(books->rows, 0, (2 + books->ring_rows) * books->width * sizeof(double));
    row_fill(books->rows, balance, paths);
}

mbs_status flow_rows_open(mbs_arena *arena, size_t width, flow_rows *out, mbs_error *error) {
    double *rows = mbs_alloc(arena, (MBS_FLOW_COUNT + 1) * width, sizeof *rows);
    if (!rows) {
        return MBS_OUT_OF_MEMORY(error);
    }
    *out = (flow_rows){.liquidated = rows + MBS_FLOW_COUNT * width, .detail = EVERY_FLOW};
    for (size_t flow = 0; flow < MBS_FLOW_COUNT; flow++) {
        out->flows[flow] = rows + flow * width;
    }
    return MBS_OK;
}
