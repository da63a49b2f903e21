#ifndef NUMERICS_PARALLEL_H
#define NUMERICS_PARALLEL_H

#include <paydown/numerics.h>

/* Work on numbered items that do not depend on each other. */
typedef struct {
    /* Optional. Makes one thread's workspace before its first item. */
    mbs_status (*open)(void *context, mbs_arena *arena, void **workspace, mbs_error *error);
    /* Writes only to the workspace and to what belongs to `item`. */
    mbs_status (*run)(void *context, void *workspace, size_t item, mbs_error *error);
    void *context;
} parallel_job;

/* Runs every item on the engine's threads. When items fail, the error is that of the first,
 * however many threads there are. */
mbs_status parallel_run(mbs_engine engine, parallel_job job, size_t items, mbs_error *error);

/* May be called on any thread; only the one that called the library passes it on. */
void report_progress(mbs_engine engine, double done);

#endif
