/* One factor of the generalized Ho-Lee model: a recombining binomial lattice that reprices the
 * curve. Month n has nodes 0 to n, and node i leads to i or i + 1 with even odds. */
#ifndef MARKET_LATTICE_H
#define MARKET_LATTICE_H

#include "market/rate_model.h"

enum {
    LATTICE_MAX_MONTHS = MBS_MAX_MONTHS + MBS_TRAILING_MONTHS + LONGEST_YIELD_MONTHS,
    /* Holds any month's nodes, and the value after them that rolling back reads. */
    LATTICE_ROW = (LATTICE_MAX_MONTHS / ROW_STEP + 2) * ROW_STEP,
};

/* The short rate's annual volatility is sigma(t) x the rate clipped to 0 and `threshold`, where
 * sigma(t) = (a + b t) exp(-c t) + d, and t is in years. */
typedef struct {
    double a, b, c, d, threshold;
} lattice_volatility;

double lattice_sigma(lattice_volatility volatility, size_t month);

/* One month's nodes, as a lattice grows. Start with a state price of 1 at node 0. */
typedef struct {
    ROW_ALIGNED double state_prices[LATTICE_ROW];
    ROW_ALIGNED double excess[LATTICE_ROW]; /* of each node's short rate over node 0's */
    size_t month;
} lattice_frontier;

/* Fills in the month's one-month bond prices and short rates, and moves on to the next month. */
void lattice_grow(lattice_frontier *nodes, const rate_kernel *kernel, lattice_volatility volatility,
                  monthly_curve curve, double *bonds, double *rates);

/* Each table has a value at every node; see lattice_row_start. */
typedef struct {
    double *bonds;               /* one-month bond prices, as far as the longest yield looks */
    double *yields[YIELD_COUNT]; /* continuously compounded, for the setup's rows */
} lattice;

/* Where a month's nodes start in a table. Every row is padded to a multiple of ROW_STEP. */
static inline size_t lattice_row_start(size_t month) {
    const size_t steps = month / ROW_STEP;
    return (steps + 1) * ROW_STEP * (steps * ROW_STEP / 2 + month % ROW_STEP);
}

/* One lattice for each of `count` volatilities. */
mbs_status lattices_make(mbs_arena *arena, const rate_setup *setup,
                         const lattice_volatility *volatilities, size_t count, lattice *lattices,
                         mbs_error *error);

#endif
