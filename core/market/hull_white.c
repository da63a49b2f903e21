/* Hull and White (1990), in terms of x, the instantaneous rate less today's forward rate.
 * With mean reversion a and volatility s, a bond of term T is worth, at time t,
 *
 *     P(t + T) / P(t) x exp(-B(T) x - B(T)^2 V(t) / 2),
 *     B(T) = (1 - exp(-a T)) / a,    V(t) = s^2 (1 - exp(-2 a t)) / 2a.
 *
 * Each month's step is exact under the measure of that month's one-month bond, so there is no
 * discretization error. */
#include "market/rate_model.h"

#include <math.h>

enum { MEAN_REVERSION, VOLATILITY, PARAMETER_COUNT };

static const mbs_rate_parameter parameters[PARAMETER_COUNT] = {
    [MEAN_REVERSION] = {"mean reversion", MBS_PARAMETER_PERCENT, 0.03, 0, 0.99,
                        "How fast the short rate returns to its trend, a year."},
    [VOLATILITY] = {"volatility", MBS_PARAMETER_BASIS_POINTS, 0.01, 0, 0.05,
                    "Annual normal volatility of the short rate, in basis points."},
};

/* yield = level + slope x the state x */
typedef struct {
    double level[YIELD_COUNT];
    double drift; /* of x, over the month that follows */
} month_terms;

typedef struct {
    double persistence, deviation; /* of x over one month */
    double slope[YIELD_COUNT];
    month_terms months[];
} hull_white_tables;

/* The integral of exp(-rate x t) from 0 to `years`. */
static double decayed_years(double rate, double years) {
    return rate < 1e-100 ? years : -expm1(-rate * years) / rate;
}

static double state_variance(const rate_setup *setup, double years) {
    const double volatility = setup->parameters[VOLATILITY];
    return volatility * volatility * decayed_years(2 * setup->parameters[MEAN_REVERSION], years);
}

static mbs_status prepare(mbs_arena *scratch, const rate_setup *setup, const void **tables,
                          mbs_error *error) {
    hull_white_tables *made =
        mbs_alloc(scratch, 1, sizeof *made + setup->rows * sizeof(month_terms));
    if (!made) {
        return MBS_OUT_OF_MEMORY(error);
    }
    const double reversion = setup->parameters[MEAN_REVERSION];
    made->persistence = exp(-reversion * MONTH);
    made->deviation = sqrt(state_variance(setup, MONTH));
    double exposure[YIELD_COUNT]; /* B */
    for (size_t kind = 0; kind < YIELD_COUNT; kind++) {
        const double term = (double)yield_months[kind] * MONTH;
        exposure[kind] = decayed_years(reversion, term);
        made->slope[kind] = exposure[kind] / term;
    }
    for (size_t month = 0; month < setup->rows; month++) {
        const double variance = state_variance(setup, (double)month * MONTH);
        month_terms *terms = &made->months[month];
        terms->drift = made->persistence * exposure[YIELD_1M] * variance;
        for (size_t kind = 0; kind < YIELD_COUNT; kind++) {
            const double convexity = made->slope[kind] * exposure[kind] * variance / 2;
            terms->level[kind] = forward_yield(setup->curve, month, yield_months[kind]) + convexity;
        }
    }
    *tables = made;
    return MBS_OK;
}

static void simulate(const rate_setup *setup, const void *tables, const rate_block *block) {
    const hull_white_tables *model = tables;
    const rate_kernel *kernel = rate_kernel_for(setup->engine.kernel);
    const size_t width = block->paths.width;
    double *walk = block->workspace;
    bridge_brownian(setup->plan, kernel, 0, block->paths, walk);

    ROW_ALIGNED double state[MBS_BLOCK] = {0};
    for (size_t month = 0; month < setup->rows; month++) {
        if (month > 0) {
            const weighted_row step[] = {
                {model->deviation, walk + month * width},
                {-model->deviation, walk + (month - 1) * width},
                {model->persistence, state},
            };
            kernel->combine(state, model->months[month - 1].drift, step, MBS_COUNT(step), width);
        }
        for (size_t kind = 0; kind < YIELD_COUNT; kind++) {
            scale_row(kernel, block->yields[kind] + month * width, model->months[month].level[kind],
                      model->slope[kind], state, width);
        }
    }
}

static void scale_volatility(double *values, double factor) {
    values[VOLATILITY] *= factor;
}

const mbs_rate_model rate_model_hull_white = {
    .name = "hull-white",
    .help = "One normal, mean-reverting factor, fitted to the curve. Rates can go negative.",
    .parameters = parameters,
    .parameter_count = PARAMETER_COUNT,
    .methods =
        &(const rate_methods){
            .factors = 1,
            .prepare = prepare,
            .scale_volatility = scale_volatility,
            .simulate = simulate,
        },
};
