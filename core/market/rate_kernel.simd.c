#include "market/rate_kernel.h"
#include "numerics/normal_quantile.h"
#include "numerics/simd.h"

#include <string.h>

typedef random_draw vec_draws __attribute__((vector_size(LANES * sizeof(random_draw))));

/* Inlined with a constant `count`, so that the weights stay in registers. */
static inline void combine_terms(double *out, double constant, const weighted_row *restrict terms,
                                 size_t count, size_t width) {
    for (size_t i = 0; i < width; i += LANES) {
        vec sum = vec_all(constant);
#pragma GCC unroll 3
        for (size_t term = 0; term < count; term++) {
            sum += terms[term].weight * vec_load(terms[term].row + i);
        }
        vec_store(out + i, sum);
    }
}

static void combine(double *out, double constant, const weighted_row *terms, size_t count,
                    size_t width) {
    switch (count) {
    case 1:
        combine_terms(out, constant, terms, 1, width);
        break;
    case 2:
        combine_terms(out, constant, terms, 2, width);
        break;
    case 3:
        combine_terms(out, constant, terms, 3, width);
        break;
    default:
        combine_terms(out, constant, terms, count, width);
    }
}

static void exponential(double *out, double scale, const double *in, size_t width) {
    for (size_t i = 0; i < width; i += LANES) {
        vec_store(out + i, vec_exp(scale * vec_load(in + i)));
    }
}

static void logarithm(double *out, double scale, const double *in, size_t width) {
    for (size_t i = 0; i < width; i += LANES) {
        vec_store(out + i, scale * vec_log(vec_load(in + i)));
    }
}

static void to_semiannual(double *rates, size_t width) {
    for (size_t i = 0; i < width; i += LANES) {
        vec_store(rates + i, 2 * vec_expm1(vec_load(rates + i) / 2));
    }
}

static void raise_to(double *row, double lowest, size_t width) {
    for (size_t i = 0; i < width; i += LANES) {
        vec_store(row + i, vec_max(vec_all(lowest), vec_load(row + i)));
    }
}

static double dot(const double *a, const double *b, size_t width) {
    vec sum = {0};
    for (size_t i = 0; i < width; i += LANES) {
        sum += vec_load(a + i) * vec_load(b + i);
    }
    return vec_sum(sum);
}

static inline vec polynomial(const double coefficients[QUANTILE_TERMS], vec x) {
    vec sum = vec_all(coefficients[0]);
#pragma GCC unroll 5
    for (int term = 1; term < QUANTILE_TERMS; term++) {
        sum = sum * x + coefficients[term];
    }
    return sum;
}

static inline vec ratio_at(const quantile_ratio *ratio, vec x) {
    return polynomial(ratio->numerator, x) / polynomial(ratio->denominator, x);
}

static inline vec normal_quantile(vec p) {
    const vec q = p - 0.5;
    const vec center = q * ratio_at(&quantile_center, q * q);
    const vec tail_area = vec_min(p, 1 - p);
    const vec_mask in_tail = tail_area < QUANTILE_TAIL;
    if (vec_sum(vec_indicator(in_tail)) == 0) {
        return center;
    }
    const vec lower = ratio_at(&quantile_tail, vec_sqrt(-2 * vec_log(tail_area)));
    return vec_select(in_tail, vec_select(q < 0, lower, -lower), center);
}

static void normals(double *out, const random_draw *draws, size_t width) {
    for (size_t i = 0; i < width; i += LANES) {
        vec_draws lanes;
        memcpy(&lanes, draws + i, sizeof lanes);
        const vec p = (__builtin_convertvector(lanes, vec) + 0.5) / DRAW_RANGE;
        vec_store(out + i, normal_quantile(p));
    }
}

static void roll_back(double *values, const double *bonds, size_t width) {
    for (size_t i = 0; i < width; i += LANES) {
        vec above;
        memcpy(&above, values + i + 1, sizeof above);
        vec_store(values + i, vec_load(bonds + i) * (vec_load(values + i) + above) / 2);
    }
}

const rate_kernel SIMD_BUILD(rate_kernel) = {
    .combine = combine,
    .exponential = exponential,
    .logarithm = logarithm,
    .to_semiannual = to_semiannual,
    .raise_to = raise_to,
    .dot = dot,
    .normals = normals,
    .roll_back = roll_back,
};
