/* The up moves in a segment are binomial. Given their number over a span, those in its first part
 * are hypergeometric. Both are drawn by looking a draw up in a table of cumulative odds. */
#include "market/binomial_bridge.h"

#include <string.h>

enum { LONGEST_SPAN = MBS_MAX_MONTHS + MBS_TRAILING_MONTHS };

/* For a step whose first part is m months, a row has m thresholds: the number of up moves is the
 * number of thresholds that the draw reaches. A midpoint has a row for each total of its span. */
struct binomial_bridge {
    const bridge *plan;
    const uint32_t **thresholds; /* by step; steps of one shape share a table */
};

static void binomial_coefficients(size_t n, double *choose) {
    choose[0] = 1;
    for (size_t k = 1; k <= n; k++) {
        choose[k] = choose[k - 1] * (double)(n - k + 1) / (double)k;
    }
}

/* `ways` counts the walks with 0 to `months` up moves. */
static void fill_thresholds(const double *ways, size_t months, uint32_t *thresholds) {
    double all_ways = 0;
    for (size_t ups = 0; ups <= months; ups++) {
        all_ways += ways[ups];
    }
    const double draws_per_way = DRAW_RANGE / all_ways;
    double ways_so_far = 0;
    for (size_t ups = 0; ups < months; ups++) {
        ways_so_far += ways[ups];
        /* Adding a half rounds, so that an impossible count gets no draws at all. */
        const double rounded_up = ways_so_far * draws_per_way + 0.5;
        thresholds[ups] = (uint32_t)rounded_up;
    }
}

static const uint32_t *make_table(mbs_arena *arena, bridge_step step) {
    const size_t first = step.month - step.before;
    const size_t second = step.after - step.month;
    const size_t rows = second == 0 ? 1 : first + second + 1;
    uint32_t *table = mbs_alloc(arena, rows * first, sizeof *table);
    if (!table) {
        return NULL;
    }
    double first_ways[LONGEST_SPAN];
    binomial_coefficients(first, first_ways);
    if (second == 0) {
        fill_thresholds(first_ways, first, table);
        return table;
    }
    double second_ways[LONGEST_SPAN];
    binomial_coefficients(second, second_ways);
    for (size_t total = 0; total < rows; total++) {
        double ways[LONGEST_SPAN];
        for (size_t ups = 0; ups <= first; ups++) {
            const bool is_possible = ups <= total && total - ups <= second;
            ways[ups] = is_possible ? first_ways[ups] * second_ways[total - ups] : 0;
        }
        fill_thresholds(ways, first, table + total * first);
    }
    return table;
}

static bool same_shape(bridge_step a, bridge_step b) {
    return a.month - a.before == b.month - b.before && a.after - a.month == b.after - b.month;
}

static const uint32_t *table_for(mbs_arena *arena, const binomial_bridge *walks, size_t step) {
    const bridge_step *steps = walks->plan->steps;
    for (size_t earlier = step; earlier-- > 0;) {
        if (same_shape(steps[earlier], steps[step])) {
            return walks->thresholds[earlier];
        }
    }
    return make_table(arena, steps[step]);
}

mbs_status binomial_bridge_make(mbs_arena *arena, const bridge *plan, const binomial_bridge **made,
                                mbs_error *error) {
    binomial_bridge *walks = mbs_alloc(arena, 1, sizeof *walks);
    const uint32_t **thresholds = mbs_alloc(arena, plan->step_count, sizeof *thresholds);
    if (!walks || !thresholds) {
        return MBS_OUT_OF_MEMORY(error);
    }
    *walks = (binomial_bridge){plan, thresholds};
    for (size_t step = 0; step < plan->step_count; step++) {
        thresholds[step] = table_for(arena, walks, step);
        if (!thresholds[step]) {
            return MBS_OUT_OF_MEMORY(error);
        }
    }
    *made = walks;
    return MBS_OK;
}

/* A binary search with no branch on the draw, which a processor could not predict. */
static uint32_t thresholds_reached(const uint32_t *thresholds, size_t count, random_draw draw) {
    size_t low = 0;
    while (count > 1) {
        const size_t half = count / 2;
        low += half * (thresholds[low + half - 1] <= (uint32_t)draw);
        count -= half;
    }
    return (uint32_t)low + (thresholds[low] <= (uint32_t)draw);
}

void binomial_bridge_walk(const binomial_bridge *walks, size_t factor, path_range paths,
                          uint32_t *nodes) {
    const bridge *plan = walks->plan;
    memset(nodes, 0, paths.width * sizeof *nodes);
    for (size_t i = 0; i < plan->step_count; i++) {
        const bridge_step step = plan->steps[i];
        const size_t months = step.month - step.before;
        const uint32_t *before = nodes + step.before * paths.width;
        const uint32_t *after =
            step.after == step.month ? before : nodes + step.after * paths.width;
        uint32_t *row = nodes + step.month * paths.width;
        random_draw draws[MBS_BLOCK];
        bridge_draws(plan, i, factor, paths, draws);
        for (size_t lane = 0; lane < paths.width; lane++) {
            const uint32_t *thresholds =
                walks->thresholds[i] + (after[lane] - before[lane]) * months;
            row[lane] = before[lane] + thresholds_reached(thresholds, months, draws[lane]);
        }
    }
}
