/* Runs that are simulated afresh for every variation, in one arena. */
#ifndef SUPPORT_RUN_SOURCE_H
#define SUPPORT_RUN_SOURCE_H

#include <paydown/risk.h>

typedef struct {
    mbs_arena *arena;
    mbs_security security;
    const mbs_model *model;
    const mbs_market *market;
} fresh_runs;

static inline mbs_status simulate_afresh(void *context, mbs_variation variation,
                                         const mbs_run **run, mbs_error *error) {
    const fresh_runs *from = context;
    const mbs_market *market = NULL;
    const mbs_model *model = NULL;
    const mbs_paths *paths = NULL;
    MBS_TRY(mbs_vary_market(from->arena, from->market, variation, &market, error));
    MBS_TRY(mbs_vary_model(from->arena, from->model, variation, &model, error));
    mbs_arena scratch = {0};
    mbs_status status = mbs_paths_make(&scratch, mbs_best_engine(), market, 360, &paths, error);
    if (status == MBS_OK) {
        status = mbs_simulate(from->arena, mbs_best_engine(), &from->security, model, paths, 0, run,
                              error);
    }
    mbs_arena_free(&scratch);
    return status;
}

static inline mbs_run_source source_of(fresh_runs *runs) {
    return (mbs_run_source){simulate_afresh, runs};
}

#endif
