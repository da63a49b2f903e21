/* Ordinary least squares, by LAPACK's QR factorization. */
#ifndef NUMERICS_LINEAR_FIT_H
#define NUMERICS_LINEAR_FIT_H

#include <stddef.h>

enum { MOST_REGRESSORS = 16 };

typedef struct {
    size_t rows, columns; /* more rows than columns, and at most INT_MAX of them */
    double *regressors;   /* column after column */
    double *responses;
} linear_problem;

typedef struct {
    double coefficients[MOST_REGRESSORS];
    double standard_errors[MOST_REGRESSORS];
    double residual_variance;
} linear_fit;

/* Overwrites the problem's numbers. Returns how many leading columns are independent of those
 * before them; `fit` is filled only when that is all of them. */
size_t fit_linear(linear_problem problem, linear_fit *fit);

#endif
