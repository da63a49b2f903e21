/* Rates that are the sum of one or two normal, mean-reverting factors and a trend that fits the
 * curve: Hull-White and G2++. Let x hold the factors, each less its mean under the measure of the
 * bond that matures at that time, t. A bond of term T is then worth
 *
 *     P(t + T) / P(t) x exp(-B(T)'x - B(T)'V(t) B(T) / 2),
 *
 * where B(T) = (1 - exp(-a T)) / a for a factor with mean reversion a, and V(t) is the covariance
 * of x. */
#ifndef MARKET_GAUSSIAN_H
#define MARKET_GAUSSIAN_H

#include "market/rate_model.h"

enum { GAUSSIAN_FACTORS = 2 };

/* With one factor, all that belongs to the second is zero. */
typedef struct {
    size_t factors;
    double reversion[GAUSSIAN_FACTORS], volatility[GAUSSIAN_FACTORS];
    double correlation;
} gaussian_model;

typedef struct {
    double at[GAUSSIAN_FACTORS];
} factor_vector;

/* The lower triangle L of V = L L', so that x is L times independent standard normals. */
typedef struct {
    double first, cross, second;
} covariance_root;

covariance_root gaussian_covariance_root(const gaussian_model *model, double years);

/* B(T) */
factor_vector gaussian_exposure(const gaussian_model *model, double term);

/* L'B: how far a bond's log price falls for a unit of each independent normal. */
static inline factor_vector gaussian_loading(covariance_root root, factor_vector exposure) {
    return (factor_vector){
        {root.first * exposure.at[0] + root.cross * exposure.at[1], root.second * exposure.at[1]}};
}

/* These three serve as a model's rate_methods. */
mbs_status gaussian_prepare(mbs_arena *scratch, gaussian_model model, const rate_setup *setup,
                            const void **tables, mbs_error *error);
void gaussian_simulate(const rate_setup *setup, const void *tables, const rate_block *block);
mbs_status gaussian_price_swaptions(mbs_arena *scratch, gaussian_model model,
                                    const swaption_batch *batch, double *prices, mbs_error *error);

#endif
