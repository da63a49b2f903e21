/* With one factor, a swaption is exercised above one level of it (Jamshidian, 1989). Under the
 * measure of any bond, the factor is a multiple of a noncentral chi-square variable (Cox, Ingersoll
 * and Ross, 1985, equation 32). */
#include "market/affine_swaption.h"
#include "numerics/roots.h"

#include <math.h>

/* Below this the series grow long, while the leg's value is all but linear in the factor. */
#define LEAST_SIGMA 0.002
#define HIGHEST_FACTOR 100.0

/* Poisson's formula, for a count that need not be whole. */
static double poisson(double count, double mean) {
    int sign = 0;
    return count == 0 ? exp(-mean) : exp(count * log(mean) - mean - lgamma_r(count + 1, &sign));
}

/* Poisson probabilities further than this from their mean are negligible. */
static double reach(double mean) {
    return 9 * sqrt(mean) + 30;
}

/* The distribution function at 2 x, with 2 x `shape` degrees and a noncentrality of 2 x `center`.
 * It is a Poisson mixture of gamma distributions, each of them a sum of Poisson terms. */
static double chi_square_below(double x, double shape, double center) {
    const size_t first = (size_t)fmax(center - reach(center), 0);
    const size_t last = (size_t)fmax(x - shape + reach(x), 0);
    double mixed = 0;
    double sum = 0;
    for (size_t count = first; count <= last; count++) {
        mixed += poisson((double)count, center);
        sum += mixed * poisson(shape + (double)count, x);
    }
    return sum;
}

/* Under the measure of the bond whose logarithm has this `slope` at expiry. */
static double chance_below(const affine_leg *leg, double level, double slope) {
    const affine_moments *annual = &leg->model->annual;
    const double reversion = -annual->mean_slope[0][0];
    const double variance = annual->covariance_slope[0][0];
    const double gamma = sqrt(reversion * reversion + 2 * variance);
    const double phi = 2 * gamma / (variance * expm1(gamma * leg->expiry));
    const double scale = phi + (reversion + gamma) / variance - slope;
    const double center = phi * exp(gamma * leg->expiry) * phi * leg->model->start[0] / scale;
    return chi_square_below(level * scale, 2 * annual->mean[0] / variance, center);
}

static double value_over_par(double level, void *context) {
    const affine_leg *leg = context;
    double value = -1;
    for (size_t i = 0; i < leg->count; i++) {
        value += leg->payments[i].amount * exp(leg->payments[i].slope[0] * level);
    }
    return value;
}

/* At the money, the put is worth as much as the call, which is exercised below the level. */
double affine_one_factor_put(const affine_leg *leg) {
    if (leg->model->annual.covariance_slope[0][0] < LEAST_SIGMA * LEAST_SIGMA) {
        return affine_linear_put(leg);
    }
    affine_leg context = *leg;
    double level = 0;
    if (!find_root((root_function){value_over_par, &context}, 0, HIGHEST_FACTOR, &level)) {
        return 0; /* the factor is stuck at zero */
    }
    double value = -chance_below(leg, level, 0);
    for (size_t i = 0; i < leg->count; i++) {
        const affine_payment *payment = &leg->payments[i];
        value += payment->forward_value * chance_below(leg, level, payment->slope[0]);
    }
    return fmax(value, 0);
}
