/* A deal's classes, paid month by month on a row of paths. A waterfall belongs to one thread. */
#ifndef CASHFLOW_WATERFALL_H
#define CASHFLOW_WATERFALL_H

#include "cashflow/deal.h"
#include "cashflow/kernel.h"

/* One month of a class, a tier or the collateral. Principal is cash less interest, and is
 * negative while a class accretes. The balance is the closing one. */
typedef struct account_rows {
    double *balance, *interest, *cash, *loss;
    bool keeps_interest; /* else a kernel need not write it */
    bool is_retired;     /* known to be all zeros from now on */
} account_rows;

typedef struct waterfall waterfall;

typedef struct {
    void (*pay_family)(const waterfall *flow, const family *siblings);
} waterfall_kernel;

DECLARE_KERNEL(waterfall_kernel)

struct waterfall {
    const mbs_deal *deal;
    mbs_kernel kernel;
    size_t width;
    account_rows *accounts;
    double *spare; /* rows for the short rate and for flows that are alike on all paths */

    /* The deal's families without the classes that are retired, and the room for their lists. */
    family *families;
    tier *tiers;
    payment *payments;

    /* The month being paid. */
    size_t month;
    bool has_losses;
    bool floats; /* some class that is not retired does */
    const double *prepaid;
    const double *indexes[MBS_SERIES_COUNT]; /* NULL when there is no market */
};

mbs_status waterfall_open(mbs_arena *arena, const mbs_deal *deal, mbs_kernel kernel, size_t width,
                          waterfall *flow, mbs_error *error);

/* For a caller that reads only cash: the interest of classes that are not divided goes unrecorded.
 */
void waterfall_forget_interest(const waterfall *flow);

/* Goes back to today. Lanes after the first `paths` hold no balance. */
void waterfall_start(waterfall *flow, size_t paths);

/* Pays out a month of the collateral. `paths` may be NULL if waterfall_check_market allows it. */
void waterfall_pay(waterfall *flow, const flow_rows *collateral, const mbs_paths *paths,
                   size_t block, size_t month);

/* The same with one set of cash flows in every lane, and every index at `levels`. */
void waterfall_pay_alike(waterfall *flow, const mbs_cashflows *collateral, size_t month,
                         const double *levels);

/* Fails when there is no market, and the cash of the class depends on an index that has no level.
 */
mbs_status waterfall_check_market(const mbs_deal *deal, size_t index, const mbs_paths *paths,
                                  mbs_error *error);

/* Only the principal of one class, with the indexes at zero. The deal may be unfinished. */
mbs_status waterfall_principal(mbs_arena *arena, const mbs_deal *deal, size_t index,
                               const mbs_cashflows *collateral, const mbs_cashflows **cashflows,
                               mbs_error *error);

/* The annual rate that each class earns in the first month if the collateral pays in full. */
mbs_status waterfall_first_coupons(mbs_arena *arena, const mbs_deal *deal, const mbs_paths *paths,
                                   const double **coupons, mbs_error *error);

/* For waterfall.c: makes room for its own lists, fills them, and drops what is paid off. */
mbs_status retirement_open(mbs_arena *arena, waterfall *flow, mbs_error *error);
void retirement_undo(waterfall *flow);
void retirement_check(waterfall *flow);

/* The monthly rate of a fixed or floating coupon. */
double coupon_rate(const coupon_rule *rule, size_t month, double index);

#endif
