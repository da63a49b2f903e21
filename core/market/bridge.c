#include "market/bridge.h"

#include <math.h>
#include <string.h>

_Static_assert(MBS_MAX_PATHS <= 1 << SOBOL_INDEX_BITS, "every path needs its own Sobol point");

static size_t add_midpoint(bridge_step *steps, size_t count, size_t before, size_t after) {
    if (after - before < 2) {
        return count;
    }
    steps[count] = (bridge_step){before, (before + after) / 2, after};
    return count + 1;
}

/* Adds the steps for the months after `start` up to `end`, coarsest first. */
static size_t add_segment(bridge_step *steps, size_t count, size_t start, size_t end) {
    size_t next = count;
    steps[count++] = (bridge_step){start, end, end};
    for (; next < count; next++) {
        count = add_midpoint(steps, count, steps[next].before, steps[next].month);
        count = add_midpoint(steps, count, steps[next].month, steps[next].after);
    }
    return count;
}

mbs_status bridge_make(mbs_arena *arena, size_t rows, size_t factors, uint64_t seed,
                       const bridge **made, mbs_error *error) {
    bridge *plan = mbs_alloc(arena, 1, sizeof *plan);
    bridge_step *steps = mbs_alloc(arena, rows, sizeof *steps);
    if (!plan || !steps) {
        return MBS_OUT_OF_MEMORY(error);
    }
    const size_t joint = SHORT_HORIZON + MBS_TRAILING_MONTHS - 1;
    plan->step_count = add_segment(steps, 0, 0, joint);
    if (rows - 1 > joint) {
        plan->step_count = add_segment(steps, plan->step_count, joint, rows - 1);
    }
    plan->steps = steps;
    plan->factors = factors;
    plan->seed = seed;
    sobol_start(&plan->sobol, seed);
    *made = plan;
    return MBS_OK;
}

void bridge_draws(const bridge *plan, size_t step, size_t factor, path_range paths,
                  random_draw *draws) {
    const size_t dimension = step * plan->factors + factor;
    if (dimension < SOBOL_DIMENSIONS) {
        sobol_draws(&plan->sobol, dimension, paths.first, paths.width, draws);
    } else {
        const random_key key = {plan->seed, STREAM_RATES};
        random_draws(key, dimension, paths.first, paths.width, draws);
    }
}

void bridge_brownian(const bridge *plan, const rate_kernel *kernel, size_t factor, path_range paths,
                     double *walk) {
    const size_t width = paths.width;
    memset(walk, 0, width * sizeof *walk);
    for (size_t i = 0; i < plan->step_count; i++) {
        const bridge_step step = plan->steps[i];
        double *row = walk + step.month * width;
        random_draw draws[MBS_BLOCK];
        bridge_draws(plan, i, factor, paths, draws);
        kernel->normals(row, draws, width);

        const double elapsed = (double)(step.month - step.before);
        const double pull =
            step.after == step.month ? 0 : elapsed / (double)(step.after - step.before);
        const weighted_row terms[] = {
            {1 - pull, walk + step.before * width},
            {pull, walk + step.after * width},
            {sqrt(elapsed * (1 - pull)), row},
        };
        kernel->combine(row, 0, terms, MBS_COUNT(terms), width);
    }
}
