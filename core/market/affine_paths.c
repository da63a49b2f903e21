/* A yield is the model's own plus the gap between the curve's forward yield and the model's. That
 * is the deterministic shift of Brigo and Mercurio (2001), which fits any curve. */
#include "market/affine_paths.h"

typedef struct {
    affine_model model;
    affine_moments step;
    double slope[YIELD_COUNT][AFFINE_FACTORS];
    double level[][YIELD_COUNT]; /* by month; yield = level + slope . x */
} affine_tables;

mbs_status affine_prepare(mbs_arena *scratch, const affine_model *model, const rate_setup *setup,
                          const void **tables, mbs_error *error) {
    const size_t last_month = setup->rows + LONGEST_YIELD_MONTHS;
    affine_tables *made = mbs_alloc(scratch, 1, sizeof *made + setup->rows * sizeof made->level[0]);
    double *log_discount = mbs_alloc(scratch, last_month + 1, sizeof *log_discount);
    if (!made || !log_discount) {
        return MBS_OUT_OF_MEMORY(error);
    }
    made->model = *model;
    made->step = affine_monthly_moments(model);
    affine_bonds(model, last_month, log_discount);
    const monthly_curve own = {log_discount};
    for (size_t kind = 0; kind < YIELD_COUNT; kind++) {
        const size_t term = yield_months[kind];
        const double years = (double)term * MONTH;
        const affine_payoff bond = affine_discount(model, (affine_payoff){0}, years);
        for (size_t i = 0; i < model->factors; i++) {
            made->slope[kind][i] = -creal(bond.slope[i]) / years;
        }
        for (size_t month = 0; month < setup->rows; month++) {
            const double gap =
                forward_yield(setup->curve, month, term) - forward_yield(own, month, term);
            made->level[month][kind] = gap - creal(bond.constant) / years;
        }
    }
    *tables = made;
    return MBS_OK;
}

static void write_yields(const affine_tables *tables, const rate_kernel *kernel,
                         const affine_rows *state, size_t month, const rate_block *block) {
    const size_t width = block->paths.width;
    for (size_t kind = 0; kind < YIELD_COUNT; kind++) {
        weighted_row terms[AFFINE_FACTORS];
        for (size_t i = 0; i < AFFINE_FACTORS; i++) {
            terms[i] = (weighted_row){tables->slope[kind][i], state->factor[i]};
        }
        kernel->combine(block->yields[kind] + month * width, tables->level[month][kind], terms,
                        tables->model.factors, width);
    }
}

void affine_simulate(const rate_setup *setup, const void *tables, const rate_block *block) {
    const affine_tables *made = tables;
    const rate_kernel *kernel = rate_kernel_for(setup->engine.kernel);
    const affine_kernel *stepper = affine_kernel_for(setup->engine.kernel);
    const size_t width = block->paths.width;
    const size_t factors = made->model.factors;
    double *walks = block->workspace;
    affine_rows state;
    for (size_t i = 0; i < factors; i++) {
        bridge_brownian(setup->plan, kernel, i, block->paths, walks + i * setup->rows * width);
        kernel->combine(state.factor[i], made->model.start[i], NULL, 0, width);
    }
    write_yields(made, kernel, &state, 0, block);
    for (size_t month = 1; month < setup->rows; month++) {
        affine_rows normals;
        for (size_t i = 0; i < factors; i++) {
            const double *walk = walks + (i * setup->rows + month) * width;
            const weighted_row change[] = {{1, walk}, {-1, walk - width}};
            kernel->combine(normals.factor[i], 0, change, MBS_COUNT(change), width);
        }
        stepper->step(&state, &made->step, factors, &normals, width);
        write_yields(made, kernel, &state, month, block);
    }
}
