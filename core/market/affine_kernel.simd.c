#include "market/affine_kernel.h"
#include "numerics/simd.h"

static inline vec nonnegative_draw(vec mean, vec variance, vec normal) {
    const vec square = mean * mean;
    const vec center_squared = vec_sqrt(vec_max(vec_all(0), square - variance / 2));
    const vec root =
        vec_sqrt(center_squared) + vec_sqrt(variance / 2 / (mean + center_squared)) * normal;
    const vec_mask near_zero = variance > EXPONENTIAL_RATIO * square;
    if (vec_sum(vec_indicator(near_zero)) == 0) {
        return root * root;
    }
    const vec chance_above_zero = 2 * square / (variance + square);
    const vec upper_tail = vec_erfc(normal * sqrt(0.5)) / 2;
    const vec excess = vec_max(vec_all(0), vec_log(chance_above_zero / upper_tail));
    return vec_select(near_zero, mean / chance_above_zero * excess, root * root);
}

SPECIALIZED void step_lanes(affine_rows *state, const affine_moments *moments, size_t factors,
                            const affine_rows *normals, size_t lane) {
    const vec level = vec_load(state->factor[0] + lane);
    vec mean[AFFINE_FACTORS];
    vec covariance[AFFINE_FACTORS][AFFINE_FACTORS];
    UNROLLED for (size_t i = 0; i < factors; i++) {
        mean[i] = vec_all(moments->mean[i]);
        UNROLLED for (size_t j = 0; j < factors; j++) {
            mean[i] += moments->mean_slope[i][j] * vec_load(state->factor[j] + lane);
            covariance[i][j] = moments->covariance[i][j] + moments->covariance_slope[i][j] * level;
        }
    }
    UNROLLED for (size_t i = 0; i < factors; i++) {
        const vec variance = vec_max(vec_all(0), covariance[i][i]);
        const vec normal = vec_load(normals->factor[i] + lane);
        const vec next =
            i == 0 ? nonnegative_draw(vec_max(vec_all(LEAST_MEAN), mean[0]), variance, normal)
                   : mean[i] + vec_sqrt(variance) * normal;
        vec_store(state->factor[i] + lane, next);
        for (size_t j = i + 1; j < factors; j++) {
            const vec loading = covariance[i][j] / vec_max(vec_all(LEAST_VARIANCE), variance);
            mean[j] += loading * (next - mean[i]);
            for (size_t k = j; k < factors; k++) {
                covariance[j][k] -= loading * covariance[i][k];
            }
        }
    }
}

static void step(affine_rows *state, const affine_moments *moments, size_t factors,
                 const affine_rows *normals, size_t width) {
    for (size_t lane = 0; lane < width; lane += LANES) {
        if (factors == 1) {
            step_lanes(state, moments, 1, normals, lane);
        } else {
            step_lanes(state, moments, AFFINE_FACTORS, normals, lane);
        }
    }
}

const affine_kernel SIMD_BUILD(affine_kernel) = {.step = step};
