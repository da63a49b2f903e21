#ifndef VALUATION_RUN_H
#define VALUATION_RUN_H

#include "valuation/stream.h"

/* By month, an amount here is its mean over paths, each times its path's discount factor. */
struct mbs_run {
    cash_stream stream;
    const double *curve_discount; /* by month from today */
    bool is_random;               /* another seed would give another result */

    /* NULL for a tranche, whose cash is not linear in losses. */
    const double *liquidated; /* balances at default, in the month of their liquidation */
    const double *lost;       /* the share of those that `stream` has lost */
    const double *remaining;  /* the share still owed, which is the most that could be lost */
};

#endif
