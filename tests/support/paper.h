/* The loan and the curve of Dunsky and Ho (2006). */
#ifndef SUPPORT_PAPER_H
#define SUPPORT_PAPER_H

#include <paydown/behavior.h>

static inline mbs_loan paper_loan(void) {
    mbs_loan loan = mbs_loan_make(311878, 0.06285, 360);
    loan.ltv = 0.74;
    loan.fico = 715.621;
    return loan;
}

/* US Treasury par yields on June 1, 2006. */
static inline mbs_tenor_values paper_quotes(void) {
    static const double years[] = {1.0 / 12, 0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30};
    static const double yields[] = {0.0475, 0.0483, 0.0506, 0.0505, 0.0504, 0.0502,
                                    0.0503, 0.0505, 0.0511, 0.0534, 0.0520};
    return (mbs_tenor_values){years, yields, MBS_COUNT(years)};
}

static const mbs_date paper_date = {2006, 6, 1};

#endif
