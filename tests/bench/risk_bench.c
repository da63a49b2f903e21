#include "bench/bench.h"
#include "support/run_source.h"

static void solve_cold(void *context) {
    mbs_arena arena = {0};
    fresh_runs runs = *(fresh_runs *)context;
    runs.arena = &arena;
    const mbs_run *run = NULL;
    double spread = 0;
    bench_require(simulate_afresh(&runs, (mbs_variation){0}, &run, bench_error));
    bench_require(mbs_oas(run, 100, &spread, bench_error));
    mbs_arena_free(&arena);
}

/* Nothing is shared here, not even the paths that only a change of model would reuse. */
static void report_cold(void *context) {
    mbs_arena arena = {0};
    fresh_runs runs = *(fresh_runs *)context;
    runs.arena = &arena;
    const mbs_paths *paths = NULL;
    mbs_risk risk;
    mbs_life life;
    bench_require(mbs_measure_risk(source_of(&runs), 100, 0.0025, &risk, bench_error));
    bench_require(mbs_paths_make(&arena, mbs_best_engine(), runs.market, 360, &paths, bench_error));
    bench_require(mbs_simulate_life(mbs_best_engine(), &runs.security, runs.model, paths, 0, &life,
                                    bench_error));
    mbs_arena_free(&arena);
}

BENCH(a_risk_report_against_a_cold_oas) {
    const mbs_loan loan = paper_loan();
    fresh_runs runs = {NULL, {.loan = &loan}, bench_model("dunsky-ho"), bench_market("hull-white")};
    const double cold = bench_time(solve_cold, &runs);
    bench_figure("Hull-White paths and one OAS", 1e3 * cold, "ms");
    bench_at_most("the whole report", bench_time(report_cold, &runs) / cold, "times", 40);
}
