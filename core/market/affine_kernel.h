/* One month's step of an affine model, on a row of paths; see numerics/kernels.h.
 *
 * The step has exactly the given means and covariances. The first factor stays at or above zero by
 * Andersen's (2008) quadratic-exponential scheme: it is the square of a normal variable, or, close
 * to zero, either zero or exponential. The others are normal, given the first. */
#ifndef MARKET_AFFINE_KERNEL_H
#define MARKET_AFFINE_KERNEL_H

#include "numerics/kernels.h"

#include <paydown/market.h>

enum { AFFINE_FACTORS = 3 };

/* The ratio of variance to squared mean above which the draw is exponential. */
#define EXPONENTIAL_RATIO 1.5

/* Floors for divisors. A variance below the second is rounding error. */
#define LEAST_MEAN 1e-100
#define LEAST_VARIANCE 1e-14

/* At the factors x, the means are mean + mean_slope x, and the covariances are
 * covariance + covariance_slope x[0]. */
typedef struct {
    double mean[AFFINE_FACTORS], mean_slope[AFFINE_FACTORS][AFFINE_FACTORS];
    double covariance[AFFINE_FACTORS][AFFINE_FACTORS];
    double covariance_slope[AFFINE_FACTORS][AFFINE_FACTORS];
} affine_moments;

typedef struct {
    _Alignas(64) double factor[AFFINE_FACTORS][MBS_BLOCK];
} affine_rows;

typedef struct {
    /* `factors` is 1 or AFFINE_FACTORS. `normals` holds independent standard normal draws. */
    void (*step)(affine_rows *state, const affine_moments *moments, size_t factors,
                 const affine_rows *normals, size_t width);
} affine_kernel;

DECLARE_KERNEL(affine_kernel)

#endif
