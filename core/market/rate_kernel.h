/* The row operations that rate models and paths are built from; see numerics/kernels.h.
 * An output row may be one of the input rows. */
#ifndef MARKET_RATE_KERNEL_H
#define MARKET_RATE_KERNEL_H

#include "numerics/kernels.h"
#include "numerics/random.h"

#define ROW_ALIGNED _Alignas(64)

typedef struct {
    double weight;
    const double *row;
} weighted_row;

typedef struct {
    /* out = constant + the sum of the weighted rows */
    void (*combine)(double *out, double constant, const weighted_row *terms, size_t count,
                    size_t width);

    /* out = exp(scale x in) */
    void (*exponential)(double *out, double scale, const double *in, size_t width);

    /* out = scale x ln(in) */
    void (*logarithm)(double *out, double scale, const double *in, size_t width);

    /* Turns continuously compounded rates into semiannually compounded ones. */
    void (*to_semiannual)(double *rates, size_t width);

    void (*raise_to)(double *row, double lowest, size_t width);
    double (*dot)(const double *a, const double *b, size_t width);

    /* The standard normal quantiles of uniform draws. */
    void (*normals)(double *out, const random_draw *draws, size_t width);

    /* One step back on a binomial lattice: values[i] = bonds[i] x the mean of values[i] and
     * values[i + 1]. It reads values[width]. */
    void (*roll_back)(double *values, const double *bonds, size_t width);
} rate_kernel;

DECLARE_KERNEL(rate_kernel)

/* out = constant + weight x in */
static inline void scale_row(const rate_kernel *kernel, double *out, double constant, double weight,
                             const double *in, size_t width) {
    kernel->combine(out, constant, &(weighted_row){weight, in}, 1, width);
}

#endif
