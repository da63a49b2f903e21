/* A tape's loans valued one by one, each at the same price. */
#ifndef PAYDOWN_BY_LOAN_H
#define PAYDOWN_BY_LOAN_H

#include <paydown/valuation.h>

typedef struct {
    const mbs_tape *tape;
    const mbs_model *model;
    int accrued_days;
    double price;
    double recovery; /* for the premium; NAN for none */
} mbs_loan_request;

typedef struct {
    double oas;
    double average_life;  /* of the mean principal; 0 when none is paid */
    double expected_loss; /* over the loan's balance */
    double premium;       /* see mbs_guarantee_premium; 0 without a recovery */
} mbs_loan_result;

/* A result for each loan, in the tape's order. Fails, naming the loan, when one has no OAS. */
MBS_API mbs_status mbs_value_loans(mbs_arena *arena, mbs_engine engine,
                                   const mbs_loan_request *request, const mbs_paths *paths,
                                   const mbs_loan_result **results, mbs_error *error);

typedef struct {
    const mbs_paths *down, *up;
    double bump;
} mbs_bumped_paths;

/* Each loan's effective duration, at the OAS in `results`. */
MBS_API mbs_status mbs_loan_durations(mbs_arena *arena, mbs_engine engine,
                                      const mbs_loan_request *request,
                                      const mbs_loan_result *results, mbs_bumped_paths paths,
                                      const double **durations, mbs_error *error);

#endif
