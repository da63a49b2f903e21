/* One month of the Standard Formulas on a row of paths, and sums over the row. */
#ifndef CASHFLOW_KERNEL_H
#define CASHFLOW_KERNEL_H

#include <paydown/cashflow.h>

#include "behavior/forecast.h"
#include "numerics/kernels.h"

/* What is the same on every path in one month. */
typedef struct {
    double amortizing;  /* the share of a balance that is scheduled to be repaid: 1 − k */
    double net;         /* monthly */
    double may_default; /* 0 in the last months, when a liquidation would come too late; else 1 */
    double advance;     /* 1 when the servicer advances; else 0 */
    double remaining;   /* of a defaulted balance, the share still owed at its liquidation */
    double lost;        /* and the share that is lost */
    bool has_lag;
} month_terms;

/* What a loan carries from month to month. */
typedef struct {
    double *performing, *foreclosed;
    double *awaiting; /* the defaults of `lag` months ago; takes this month's in their place */
} loan_rows;

/* How much a caller reads. A kernel may leave the rest unwritten. */
typedef enum {
    CASH_ALONE,      /* the cash, and `liquidated` */
    CASH_FOR_A_DEAL, /* also the balance, interest, prepayments and loss */
    EVERY_FLOW,
} flow_detail;

/* A month's flows by path. `liquidated` is the balance, as it was at default, that is closed
 * out this month; the loss is a share of it. */
typedef struct {
    double *flows[MBS_FLOW_COUNT];
    double *liquidated;
    hazard_rows hazards;                /* that gave them */
    const struct account_rows *classes; /* of the deal, if there is one */
    flow_detail detail;
} flow_rows;

/* The discount factors of a day that may lie between two months: a blend of their rows. */
typedef struct {
    const double *earlier, *later;
    double earlier_weight, later_weight;
} discount_rows;

typedef struct {
    void (*pay_month)(const month_terms *terms, hazard_rows hazards, loan_rows loan,
                      const flow_rows *out, size_t width);
    double (*sum)(const double *row, size_t width);
    /* The sum of each of `count` rows, every lane times its discount factor. A NULL row is zeros.
     */
    void (*discount)(const discount_rows *factors, const double *const *rows, size_t count,
                     size_t width, double *sums);
} cash_kernel;

DECLARE_KERNEL(cash_kernel)

#endif
