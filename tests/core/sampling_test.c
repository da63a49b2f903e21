#include "market/binomial_bridge.h"
#include "support/test.h"

#include <math.h>
#include <string.h>

enum { POINTS = 1024, ROWS = 604 };

/* Random123's known answer for philox4x64-10 with a zero key and counter. */
TEST(draws_come_from_philox_and_ignore_how_paths_are_split) {
    random_draw all[16];
    random_draw later[8];
    random_draws((random_key){0, STREAM_RATES}, 0, 0, 16, all);
    random_draws((random_key){0, STREAM_RATES}, 0, 8, 8, later);
    CHECK(all[0] == (0x16554d9eca36314c & INT32_MAX));
    CHECK(all[4] == 0x16554d9eca36314c >> 33);
    CHECK(memcmp(all + 8, later, sizeof later) == 0);
}

/* How many cells of a grid, with 2^bits_x by 2^bits_y of them, hold one of the first points. */
static size_t cells_hit(const sobol_sequence *sequence, size_t x, int bits_x, size_t y,
                        int bits_y) {
    random_draw across[POINTS];
    random_draw down[POINTS];
    sobol_draws(sequence, x, 0, POINTS, across);
    sobol_draws(sequence, y, 0, 100, down);
    sobol_draws(sequence, y, 100, POINTS - 100, down + 100);
    bool is_hit[POINTS] = {0};
    size_t hits = 0;
    for (size_t i = 0; i < POINTS; i++) {
        const int cell =
            (across[i] >> (DRAW_BITS - bits_x) << bits_y) + (down[i] >> (DRAW_BITS - bits_y));
        hits += !is_hit[cell];
        is_hit[cell] = true;
    }
    return hits;
}

TEST(scrambled_sobol_points_are_evenly_spread) {
    sobol_sequence sequence;
    sobol_start(&sequence, 7);
    for (size_t dimension = 0; dimension < SOBOL_DIMENSIONS; dimension++) {
        CHECK(cells_hit(&sequence, 0, 0, dimension, 10) == POINTS);
    }
    for (int bits = 0; bits <= 10; bits++) {
        CHECK(cells_hit(&sequence, 0, bits, 1, 10 - bits) == POINTS);
    }
}

TEST(normal_quantiles_invert_the_normal_distribution) {
    const random_draw draws[ROW_STEP] = {0,       1000,       50000000,   54000000,
                                         1 << 30, 1500000000, 2140000000, INT32_MAX};
    for (mbs_kernel kernel = 0; kernel < MBS_KERNEL_COUNT; kernel++) {
        if (!mbs_kernel_is_available(kernel)) {
            continue;
        }
        ROW_ALIGNED double normals[ROW_STEP];
        rate_kernel_for(kernel)->normals(normals, draws, ROW_STEP);
        for (size_t i = 0; i < ROW_STEP; i++) {
            const double p = (draws[i] + 0.5) / DRAW_RANGE;
            CHECK((normals[i] < 0) == (p < 0.5));
            CHECK_NEAR(erfc(fabs(normals[i]) / sqrt(2)) / 2 / fmin(p, 1 - p), 1, 1e-7);
        }
    }
}

/* Sums over monthly moves, each scaled to have mean 0 and variance 1. */
typedef struct {
    double count, sum, squares, with_previous, with_year_before;
} move_sums;

static void add_moves(move_sums *sums, const double *walk) {
    const size_t month = MBS_BLOCK;
    for (size_t at = 13 * month; at < ROWS * month; at++) {
        const double move = walk[at] - walk[at - month];
        sums->count++;
        sums->sum += move;
        sums->squares += move * move;
        sums->with_previous += move * (walk[at - month] - walk[at - 2 * month]);
        sums->with_year_before += move * (walk[at - 12 * month] - walk[at - 13 * month]);
    }
}

static void check_independent(move_sums sums) {
    const double tolerance = 4 / sqrt(sums.count);
    CHECK_NEAR(sums.sum / sums.count, 0, tolerance);
    CHECK_NEAR(sums.squares / sums.count, 1, tolerance * sqrt(2));
    CHECK_NEAR(sums.with_previous / sums.count, 0, tolerance);
    CHECK_NEAR(sums.with_year_before / sums.count, 0, tolerance);
}

TEST(both_bridges_make_walks_with_independent_moves) {
    const bridge *plan = NULL;
    const binomial_bridge *binomial = NULL;
    REQUIRE_OK(bridge_make(test_arena, ROWS, 2, 1, &plan, test_error));
    REQUIRE_OK(binomial_bridge_make(test_arena, plan, &binomial, test_error));
    const size_t values = (size_t)ROWS * MBS_BLOCK;
    double *walk = mbs_alloc(test_arena, values, sizeof *walk);
    uint32_t *nodes = mbs_alloc(test_arena, values, sizeof *nodes);
    REQUIRE(walk && nodes);

    move_sums brownian = {0};
    move_sums lattice = {0};
    for (path_range paths = {0, MBS_BLOCK}; paths.first < POINTS; paths.first += MBS_BLOCK) {
        bridge_brownian(plan, rate_kernel_for(mbs_best_engine().kernel), 0, paths, walk);
        add_moves(&brownian, walk);
        binomial_bridge_walk(binomial, 1, paths, nodes);
        for (size_t at = 0; at < values; at++) {
            const size_t month = at / MBS_BLOCK;
            walk[at] = 2.0 * nodes[at] - (double)month;
        }
        add_moves(&lattice, walk);
    }
    check_independent(brownian);
    check_independent(lattice);
    CHECK(lattice.squares == lattice.count); /* every move is one node up or none */
}
