/* Each month's step is exact under the measure of that month's one-month bond, so there is no
 * discretization error. */
#include "market/gaussian.h"

#include <math.h>

/* yield = level + the slopes times the factors */
typedef struct {
    double level[YIELD_COUNT];
    double drift[GAUSSIAN_FACTORS]; /* over the month that follows */
} month_terms;

typedef struct {
    size_t factors;
    double persistence[GAUSSIAN_FACTORS]; /* over one month */
    covariance_root shock;                /* likewise */
    double slope[YIELD_COUNT][GAUSSIAN_FACTORS];
    month_terms months[];
} gaussian_tables;

/* The integral of exp(-rate x t) from 0 to `years`. */
static double decayed_years(double rate, double years) {
    return rate < 1e-100 ? years : -expm1(-rate * years) / rate;
}

covariance_root gaussian_covariance_root(const gaussian_model *model, double years) {
    const double *reversion = model->reversion;
    const double first = sqrt(decayed_years(2 * reversion[0], years));
    covariance_root root = {.first = model->volatility[0] * first};
    if (model->factors > 1 && years > 0) {
        const double cross =
            model->correlation * decayed_years(reversion[0] + reversion[1], years) / first;
        const double remaining = decayed_years(2 * reversion[1], years) - cross * cross;
        root.cross = model->volatility[1] * cross;
        root.second = model->volatility[1] * sqrt(fmax(remaining, 0));
    }
    return root;
}

factor_vector gaussian_exposure(const gaussian_model *model, double term) {
    return (factor_vector){
        {decayed_years(model->reversion[0], term), decayed_years(model->reversion[1], term)}};
}

static void fill_month(const gaussian_model *model, const rate_setup *setup,
                       const factor_vector *exposures, size_t month, gaussian_tables *tables) {
    const covariance_root root = gaussian_covariance_root(model, (double)month * MONTH);
    month_terms *terms = &tables->months[month];
    for (size_t kind = 0; kind < YIELD_COUNT; kind++) {
        const factor_vector loading = gaussian_loading(root, exposures[kind]);
        const double variance = loading.at[0] * loading.at[0] + loading.at[1] * loading.at[1];
        const double convexity = variance / 2 / ((double)yield_months[kind] * MONTH);
        terms->level[kind] = forward_yield(setup->curve, month, yield_months[kind]) + convexity;
    }
    /* Passing to the next bond's measure moves the mean of x by V(t) B(one month). */
    const factor_vector next = gaussian_loading(root, exposures[YIELD_1M]);
    terms->drift[0] = tables->persistence[0] * root.first * next.at[0];
    terms->drift[1] = tables->persistence[1] * (root.cross * next.at[0] + root.second * next.at[1]);
}

mbs_status gaussian_prepare(mbs_arena *scratch, gaussian_model model, const rate_setup *setup,
                            const void **tables, mbs_error *error) {
    gaussian_tables *made = mbs_alloc(scratch, 1, sizeof *made + setup->rows * sizeof(month_terms));
    if (!made) {
        return MBS_OUT_OF_MEMORY(error);
    }
    made->factors = model.factors;
    made->shock = gaussian_covariance_root(&model, MONTH);
    for (size_t factor = 0; factor < model.factors; factor++) {
        made->persistence[factor] = exp(-model.reversion[factor] * MONTH);
    }
    factor_vector exposures[YIELD_COUNT];
    for (size_t kind = 0; kind < YIELD_COUNT; kind++) {
        const double term = (double)yield_months[kind] * MONTH;
        exposures[kind] = gaussian_exposure(&model, term);
        for (size_t factor = 0; factor < model.factors; factor++) {
            made->slope[kind][factor] = exposures[kind].at[factor] / term;
        }
    }
    for (size_t month = 0; month < setup->rows; month++) {
        fill_month(&model, setup, exposures, month, made);
    }
    *tables = made;
    return MBS_OK;
}

typedef struct {
    ROW_ALIGNED double factors[GAUSSIAN_FACTORS][MBS_BLOCK];
    const double *walks[GAUSSIAN_FACTORS];
    size_t width;
} block_state;

/* From `month` to the next. */
static void step(const rate_kernel *kernel, const gaussian_tables *model, size_t month,
                 block_state *state) {
    const size_t now = month * state->width;
    const size_t next = now + state->width;
    const covariance_root shock = model->shock;
    const double *drift = model->months[month].drift;
    const weighted_row first[] = {
        {shock.first, state->walks[0] + next},
        {-shock.first, state->walks[0] + now},
        {model->persistence[0], state->factors[0]},
    };
    kernel->combine(state->factors[0], drift[0], first, MBS_COUNT(first), state->width);
    if (model->factors > 1) {
        const weighted_row second[] = {
            {shock.cross, state->walks[0] + next},      {-shock.cross, state->walks[0] + now},
            {shock.second, state->walks[1] + next},     {-shock.second, state->walks[1] + now},
            {model->persistence[1], state->factors[1]},
        };
        kernel->combine(state->factors[1], drift[1], second, MBS_COUNT(second), state->width);
    }
}

void gaussian_simulate(const rate_setup *setup, const void *tables, const rate_block *block) {
    const gaussian_tables *model = tables;
    const rate_kernel *kernel = rate_kernel_for(setup->engine.kernel);
    const size_t width = block->paths.width;
    block_state state = {.width = width};
    for (size_t factor = 0; factor < model->factors; factor++) {
        double *walk = (double *)block->workspace + factor * setup->rows * width;
        bridge_brownian(setup->plan, kernel, factor, block->paths, walk);
        state.walks[factor] = walk;
    }
    for (size_t month = 0; month < setup->rows; month++) {
        if (month > 0) {
            step(kernel, model, month - 1, &state);
        }
        for (size_t kind = 0; kind < YIELD_COUNT; kind++) {
            const weighted_row terms[] = {{model->slope[kind][0], state.factors[0]},
                                          {model->slope[kind][1], state.factors[1]}};
            kernel->combine(block->yields[kind] + month * width, model->months[month].level[kind],
                            terms, model->factors, width);
        }
    }
}
