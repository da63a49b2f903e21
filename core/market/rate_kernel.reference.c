#include "market/rate_kernel.h"
#include "numerics/normal_quantile.h"

#include <math.h>

static void combine(double *out, double constant, const weighted_row *terms, size_t count,
                    size_t width) {
    for (size_t i = 0; i < width; i++) {
        double sum = constant;
        for (size_t term = 0; term < count; term++) {
            sum += terms[term].weight * terms[term].row[i];
        }
        out[i] = sum;
    }
}

static void exponential(double *out, double scale, const double *in, size_t width) {
    for (size_t i = 0; i < width; i++) {
        out[i] = exp(scale * in[i]);
    }
}

static void logarithm(double *out, double scale, const double *in, size_t width) {
    for (size_t i = 0; i < width; i++) {
        out[i] = scale * log(in[i]);
    }
}

static void to_semiannual(double *rates, size_t width) {
    for (size_t i = 0; i < width; i++) {
        rates[i] = 2 * expm1(rates[i] / 2);
    }
}

static void raise_to(double *row, double lowest, size_t width) {
    for (size_t i = 0; i < width; i++) {
        row[i] = fmax(row[i], lowest);
    }
}

static double dot(const double *a, const double *b, size_t width) {
    double sum = 0;
    for (size_t i = 0; i < width; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

static double ratio_at(const quantile_ratio *ratio, double x) {
    double numerator = 0;
    double denominator = 0;
    for (int term = 0; term < QUANTILE_TERMS; term++) {
        numerator = numerator * x + ratio->numerator[term];
        denominator = denominator * x + ratio->denominator[term];
    }
    return numerator / denominator;
}

static double normal_quantile(double p) {
    if (p < QUANTILE_TAIL) {
        return ratio_at(&quantile_tail, sqrt(-2 * log(p)));
    }
    if (1 - p < QUANTILE_TAIL) {
        return -ratio_at(&quantile_tail, sqrt(-2 * log(1 - p)));
    }
    const double q = p - 0.5;
    return q * ratio_at(&quantile_center, q * q);
}

static void normals(double *out, const random_draw *draws, size_t width) {
    for (size_t i = 0; i < width; i++) {
        out[i] = normal_quantile((draws[i] + 0.5) / DRAW_RANGE);
    }
}

static void roll_back(double *values, const double *bonds, size_t width) {
    for (size_t i = 0; i < width; i++) {
        values[i] = bonds[i] * (values[i] + values[i + 1]) / 2;
    }
}

const rate_kernel rate_kernel_reference = {
    .combine = combine,
    .exponential = exponential,
    .logarithm = logarithm,
    .to_semiannual = to_semiannual,
    .raise_to = raise_to,
    .dot = dot,
    .normals = normals,
    .roll_back = roll_back,
};
