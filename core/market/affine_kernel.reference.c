#include "market/affine_kernel.h"

#include <math.h>

static double nonnegative_draw(double mean, double variance, double normal) {
    const double square = mean * mean;
    if (variance > EXPONENTIAL_RATIO * square) {
        const double chance_above_zero = 2 * square / (variance + square);
        const double upper_tail = erfc(normal * sqrt(0.5)) / 2;
        return mean / chance_above_zero * fmax(log(chance_above_zero / upper_tail), 0);
    }
    const double center_squared = sqrt(square - variance / 2);
    const double root =
        sqrt(center_squared) + sqrt(variance / 2 / (mean + center_squared)) * normal;
    return root * root;
}

/* Each factor's surprise is passed on to the later ones by regression, which leaves them the rest
 * of their covariance. */
static void step_lane(affine_rows *state, const affine_moments *moments, size_t factors,
                      const affine_rows *normals, size_t lane) {
    double mean[AFFINE_FACTORS] = {0};
    double covariance[AFFINE_FACTORS][AFFINE_FACTORS] = {0};
    for (size_t i = 0; i < factors; i++) {
        mean[i] = moments->mean[i];
        for (size_t j = 0; j < factors; j++) {
            mean[i] += moments->mean_slope[i][j] * state->factor[j][lane];
            covariance[i][j] = moments->covariance[i][j] +
                               moments->covariance_slope[i][j] * state->factor[0][lane];
        }
    }
    for (size_t i = 0; i < factors; i++) {
        const double variance = fmax(covariance[i][i], 0);
        const double normal = normals->factor[i][lane];
        const double next = i == 0 ? nonnegative_draw(fmax(mean[0], LEAST_MEAN), variance, normal)
                                   : mean[i] + sqrt(variance) * normal;
        state->factor[i][lane] = next;
        for (size_t j = i + 1; j < factors; j++) {
            const double loading = covariance[i][j] / fmax(variance, LEAST_VARIANCE);
            mean[j] += loading * (next - mean[i]);
            for (size_t k = j; k < factors; k++) {
                covariance[j][k] -= loading * covariance[i][k];
            }
        }
    }
}

static void step(affine_rows *state, const affine_moments *moments, size_t factors,
                 const affine_rows *normals, size_t width) {
    for (size_t lane = 0; lane < width; lane++) {
        step_lane(state, moments, factors, normals, lane);
    }
}

const affine_kernel affine_kernel_reference = {.step = step};
