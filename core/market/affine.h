/* Affine diffusions (Duffie and Kan, 1996) of up to three factors x. The first is a square-root
 * process, whose drift depends on itself alone and whose level drives all covariances. The last is
 * the short rate. Bond prices and moments all follow from one set of Riccati equations. */
#ifndef MARKET_AFFINE_H
#define MARKET_AFFINE_H

#include "market/affine_kernel.h"
#include "market/curve.h"

#include <complex.h>

typedef struct {
    size_t factors;
    double start[AFFINE_FACTORS];
    affine_moments annual; /* the drift and the covariance of dx, a year */
} affine_model;

/* Stands for exp(constant + slope . x). */
typedef struct {
    double complex constant, slope[AFFINE_FACTORS];
} affine_payoff;

/* What `payoff` is worth `years` before it is paid. A bond's payoff is all zeros. */
affine_payoff affine_discount(const affine_model *model, affine_payoff payoff, double years);

/* The logarithm of a payoff at the factors' starting values. */
double complex affine_log_value(const affine_model *model, affine_payoff payoff);

/* The logarithms of today's bond prices, for months 0 to `last_month`. */
void affine_bonds(const affine_model *model, size_t last_month, double *log_discount);

/* The moments of the factors a month ahead, under the measure of the one-month bond. */
affine_moments affine_monthly_moments(const affine_model *model);

#endif
