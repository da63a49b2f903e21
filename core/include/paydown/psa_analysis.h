/* How a security pays down across constant PSA speeds, with no defaults. `paths` set the coupons
 * of floaters, and may be NULL when nothing reads rates. */
#ifndef PAYDOWN_PSA_ANALYSIS_H
#define PAYDOWN_PSA_ANALYSIS_H

#include <paydown/valuation.h>

enum { MBS_FASTEST_PSA = 5000 };

typedef struct {
    double low, high; /* PSA; `high` is MBS_FASTEST_PSA when no speed is too fast */
} mbs_collar;

/* The speeds, in steps of 0.01, at which a PAC or TAC pays exactly its schedule from today.
 * Fails with MBS_NO_SOLUTION when there are none. */
MBS_API mbs_status mbs_effective_collar(mbs_engine engine, const mbs_security *tranche,
                                        const mbs_paths *paths, mbs_collar *collar,
                                        mbs_error *error);

/* One column of a decrement table. */
typedef struct {
    size_t years; /* until the collateral's last payment, rounded up */
    /* Of today's balance or notional, after each year's twelfth payment; element 0 is 100. */
    double percent_outstanding[MBS_MAX_MONTHS / 12 + 1];
    double average_life;
} mbs_decrement;

MBS_API mbs_status mbs_decrement_at(mbs_engine engine, const mbs_security *security,
                                    const mbs_paths *paths, int accrued_days, double speed,
                                    mbs_decrement *decrement, mbs_error *error);

#endif
