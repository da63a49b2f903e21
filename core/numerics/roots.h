#ifndef NUMERICS_ROOTS_H
#define NUMERICS_ROOTS_H

#include <stdbool.h>

typedef struct {
    double (*value)(double x, void *context);
    void *context;
} root_function;

/* An x between `low` and `high` where `function` is zero, to about the last digit.
 * Returns false when the function has the same sign at both ends, or is NaN on the way. */
bool find_root(root_function function, double low, double high, double *root);

#endif
