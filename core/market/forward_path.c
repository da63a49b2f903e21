/* The rate model "none": rates follow the curve's forwards. */
#include "market/rate_model.h"

static void simulate(const rate_setup *setup, const void *tables, const rate_block *block) {
    (void)tables;
    const rate_kernel *kernel = rate_kernel_for(setup->engine.kernel);
    const size_t width = block->paths.width;
    for (size_t kind = 0; kind < YIELD_COUNT; kind++) {
        for (size_t month = 0; month < setup->rows; month++) {
            const double forward = forward_yield(setup->curve, month, yield_months[kind]);
            kernel->combine(block->yields[kind] + month * width, forward, NULL, 0, width);
        }
    }
}

const mbs_rate_model rate_model_none = {
    .name = "none",
    .help = "One path, on which rates follow the curve's forward rates.",
    .methods = &(const rate_methods){.simulate = simulate},
};
