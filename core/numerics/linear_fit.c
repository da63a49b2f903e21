#include "numerics/linear_fit.h"

#include <lapacke.h>
#include <math.h>

/* A column is dependent when those before it leave less than this share of its length. */
#define LEAST_NEW_SHARE 1e-9

static double sum_of_squares(const double *values, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += values[i] * values[i];
    }
    return sum;
}

/* Q keeps lengths, so a column of R is as long as the regressor that it replaced. */
static size_t count_independent(linear_problem factored) {
    for (size_t column = 0; column < factored.columns; column++) {
        const double *r = factored.regressors + column * factored.rows;
        if (!(fabs(r[column]) > LEAST_NEW_SHARE * sqrt(sum_of_squares(r, column + 1)))) {
            return column;
        }
    }
    return factored.columns;
}

size_t fit_linear(linear_problem problem, linear_fit *fit) {
    const lapack_int rows = (lapack_int)problem.rows;
    const lapack_int columns = (lapack_int)problem.columns;
    /* The "work" routines neither allocate nor print. Their one failure on a valid problem is a
     * zero on R's diagonal, which count_independent finds. */
    double work[2 * MOST_REGRESSORS];
    LAPACKE_dgels_work(LAPACK_COL_MAJOR, 'N', rows, columns, 1, problem.regressors, rows,
                       problem.responses, rows, work, 2 * MOST_REGRESSORS);
    const size_t independent = count_independent(problem);
    if (independent < problem.columns) {
        return independent;
    }
    const size_t freedom = problem.rows - problem.columns;
    fit->residual_variance =
        sum_of_squares(problem.responses + problem.columns, freedom) / (double)freedom;

    /* X'X = R'R, so R serves as its Cholesky factor. */
    LAPACKE_dpotri_work(LAPACK_COL_MAJOR, 'U', columns, problem.regressors, rows);
    for (size_t i = 0; i < problem.columns; i++) {
        fit->coefficients[i] = problem.responses[i];
        fit->standard_errors[i] =
            sqrt(fit->residual_variance * problem.regressors[i * problem.rows + i]);
    }
    return independent;
}
