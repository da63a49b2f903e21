/* Deals: classes that divide the cash of collateral. docs/deals.md gives the rules. */
#ifndef PAYDOWN_DEAL_H
#define PAYDOWN_DEAL_H

#include <paydown/cashflow.h>

enum { MBS_MAX_CLASSES = 200 };

typedef enum {
    MBS_SEQ,
    MBS_Z,
    MBS_PAC,
    MBS_TAC,
    MBS_SUP,
    MBS_PRORATA,
    MBS_IO,
    MBS_PO,
    MBS_FLOAT,
    MBS_INVERSE,
    MBS_OVERLEY,  /* scheduled principal, and the prepayments above those at a PSA speed */
    MBS_RESIDUAL, /* the interest that no class takes; every deal adds its own */
    MBS_CLASS_TYPE_COUNT,
} mbs_class_type;

/* Such as "SEQ". */
MBS_API const char *mbs_class_type_name(mbs_class_type type);

/* Also takes full words, such as "sequential", "accrual" and "support". */
MBS_API mbs_status mbs_class_type_find(const char *name, mbs_class_type *type, mbs_error *error);

/* Start from mbs_class_make, which leaves every number blank. A blank is NAN. */
typedef struct {
    const char *name;
    const char *parent; /* the class that this one divides; NULL for the collateral */
    mbs_class_type type;
    mbs_series index; /* of a floater or an inverse */

    /* Today's balance, or an IO's notional. Blank: a PAC's largest, an IO's whole parent, or for
     * one other class of a parent, what the rest leave. */
    double size;
    /* Blank: the parent's; for an IO, all the interest that is left. A floater's is that of the
     * first month only. */
    double coupon;
    /* PSA speeds: a PAC's band, or the one speed of a TAC or an Overley class. */
    double low, high;

    /* A floater pays margin + multiplier × index, and an inverse margin − multiplier × index,
     * between floor (blank: 0) and cap. An inverse's blanks make it and the floater next to it
     * pay their parent's coupon together. */
    double index_level; /* the index when there is no market; blank if a market is needed */
    double margin, multiplier, cap, floor;

    /* In place of speeds, a PAC's or TAC's closing balances by month from today; then 0. */
    const double *schedule;
    size_t schedule_months;
} mbs_class;

MBS_API mbs_class mbs_class_make(const char *name, mbs_class_type type);

/* The classes are in order of priority, and are copied. The deal borrows from `collateral`.
 * Fails, naming the class, on any structure that cannot work. */
MBS_API mbs_status mbs_deal_make(mbs_arena *arena, mbs_engine engine,
                                 const mbs_security *collateral, const mbs_class *classes,
                                 size_t count, const mbs_deal **deal, mbs_error *error);

/* The classes as given and then the residual, with the blanks that have a meaning filled in. */
MBS_API size_t mbs_deal_class_count(const mbs_deal *deal);
MBS_API const mbs_class *mbs_deal_class(const mbs_deal *deal, size_t index);

/* Fails on an unknown name, suggesting the nearest. */
MBS_API mbs_status mbs_deal_find(const mbs_deal *deal, const char *name, size_t *index,
                                 mbs_error *error);

MBS_API mbs_security mbs_tranche(const mbs_deal *deal, size_t index);

/* Whether other classes divide this one. Those that none do add up to the collateral. */
MBS_API bool mbs_class_is_divided(const mbs_deal *deal, size_t index);

/* What a user should know of the deal; empty when there is nothing. */
MBS_API const char *mbs_deal_caution(const mbs_deal *deal);

/* The largest PAC that `collateral` can pay at both PSA speeds. */
MBS_API mbs_status mbs_largest_pac(mbs_engine engine, const mbs_security *collateral, double low,
                                   double high, double *size, mbs_error *error);

#endif
