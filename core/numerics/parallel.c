#include "numerics/parallel.h"

#include <omp.h>
#include <stdatomic.h>

typedef struct {
    parallel_job job;
    size_t items;
    atomic_size_t next_item;
    size_t failed_item; /* `items` while none has failed */
    mbs_error failure;
} queue;

/* Items are taken in order, so every item before a failed one is already under way. */
static void record_failure(queue *work, size_t item, const mbs_error *error) {
    atomic_store(&work->next_item, work->items);
#pragma omp critical(paydown_failure)
    if (item < work->failed_item) {
        work->failed_item = item;
        work->failure = *error;
    }
}

static void take_items(queue *work) {
    const parallel_job job = work->job;
    mbs_arena arena = {0};
    mbs_error error;
    void *workspace = NULL;
    bool is_open = !job.open;
    for (size_t item = work->next_item++; item < work->items; item = work->next_item++) {
        is_open = is_open || job.open(job.context, &arena, &workspace, &error) == MBS_OK;
        if (!is_open || job.run(job.context, workspace, item, &error) != MBS_OK) {
            record_failure(work, item, &error);
        }
    }
    mbs_arena_free(&arena);
}

mbs_status parallel_run(mbs_engine engine, parallel_job job, size_t items, mbs_error *error) {
    queue work = {.job = job, .items = items, .failed_item = items};
    if (engine.threads > 1 && items > 1) {
#pragma omp parallel num_threads(engine.threads)
        take_items(&work);
    } else {
        take_items(&work);
    }
    if (work.failed_item < items) {
        *error = work.failure;
        return error->status;
    }
    return MBS_OK;
}

void report_progress(mbs_engine engine, double done) {
    if (engine.progress && omp_get_thread_num() == 0) {
        engine.progress(engine.progress_context, done);
    }
}
