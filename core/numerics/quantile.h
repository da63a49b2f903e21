#ifndef NUMERICS_QUANTILE_H
#define NUMERICS_QUANTILE_H

#include <stddef.h>

/* The quantile of `count` finite values, interpolated as Calc's PERCENTILE is. Reorders them. */
double quantile_of(double *values, size_t count, double probability);

#endif
