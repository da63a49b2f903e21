/* Dunsky and Ho's regression of guarantee premiums on what a lender knows of a loan. */
#ifndef PAYDOWN_GUARANTEE_FIT_H
#define PAYDOWN_GUARANTEE_FIT_H

#include <paydown/by_loan.h>

typedef enum {
    MBS_FIT_INTERCEPT,
    MBS_FIT_LOAN_SIZE, /* at origination, in currency */
    MBS_FIT_FICO,
    MBS_FIT_LTV, /* as a fraction */
    MBS_FIT_TERM_COUNT,
} mbs_guarantee_term;

typedef struct {
    double coefficients[MBS_FIT_TERM_COUNT];
    double standard_errors[MBS_FIT_TERM_COUNT];
    double adjusted_r2;
    size_t loans;    /* that were fitted */
    size_t left_out; /* because their premium is not positive */
} mbs_guarantee_fit;

/* "intercept", "loan size", "fico" or "ltv". */
MBS_API const char *mbs_guarantee_term_name(mbs_guarantee_term term);

/* Regresses the logarithm of each loan's premium, in basis points, on those of the terms. */
MBS_API mbs_status mbs_fit_guarantee(const mbs_loan_list *list, const mbs_loan_result *results,
                                     mbs_guarantee_fit *fit, mbs_error *error);

#endif
