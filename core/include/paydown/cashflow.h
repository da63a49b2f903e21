/* Monthly cash flows, to the Bond Market Association's Standard Formulas. */
#ifndef PAYDOWN_CASHFLOW_H
#define PAYDOWN_CASHFLOW_H

#include <paydown/behavior.h>
#include <paydown/tape.h>

typedef struct mbs_deal mbs_deal;

/* What is projected and priced: collateral, or one class of a deal on it (see deal.h).
 * It borrows what it points to. */
typedef struct {
    const mbs_loan *loan; /* for a tape, its `whole`; or one of its loans */
    const mbs_tape *tape; /* NULL for a loan or a pool that is in none */
    const mbs_deal *deal; /* NULL for the collateral itself */
    size_t class_index;
} mbs_security;

MBS_API mbs_security mbs_tape_security(const mbs_tape *tape);

/* One loan of a tape, with its further columns. */
MBS_API mbs_security mbs_tape_loan(const mbs_tape *tape, size_t index);

/* The loans of the collateral: one, or all of a tape's. */
MBS_API const mbs_loan *mbs_security_loans(const mbs_security *security, size_t *count);

/* Months until the last payment. */
MBS_API size_t mbs_security_months(const mbs_security *security);

typedef enum {
    MBS_BALANCE, /* closing, with loans in foreclosure */
    MBS_INTEREST,
    MBS_SCHEDULED,
    MBS_PREPAID,
    MBS_DEFAULTED,
    MBS_RECOVERED,
    MBS_LOSS,
    MBS_PRINCIPAL, /* scheduled, prepaid and recovered */
    MBS_CASH,      /* principal and interest */
    MBS_FLOW_COUNT,
} mbs_flow;

typedef struct {
    size_t months;
    double opening_balance;
    double coupon; /* at which interest accrues until settlement */
    int delay;
    bool is_notional;                    /* its balance only measures interest, and is never paid */
    const double *flows[MBS_FLOW_COUNT]; /* in currency; element 0 is month 1 */
} mbs_cashflows;

/* The mean cash flows over `paths`, which may be NULL when the model reads no rates. */
MBS_API mbs_status mbs_project(mbs_arena *arena, mbs_engine engine, const mbs_security *security,
                               const mbs_model *model, const mbs_paths *paths,
                               const mbs_cashflows **cashflows, mbs_error *error);

typedef enum {
    MBS_SMM, /* this and the next three are means over paths */
    MBS_CPR,
    MBS_MDR,
    MBS_CDR,
    MBS_CPR_LOW, /* 95% of paths lie between these two */
    MBS_CPR_HIGH,
    MBS_SPEED_COUNT,
} mbs_speed;

typedef struct {
    size_t months;
    const double *speeds[MBS_SPEED_COUNT]; /* element 0 is month 1 */
} mbs_speeds;

MBS_API mbs_status mbs_project_speeds(mbs_arena *arena, mbs_engine engine,
                                      const mbs_security *collateral, const mbs_model *model,
                                      const mbs_paths *paths, const mbs_speeds **speeds,
                                      mbs_error *error);

#endif
