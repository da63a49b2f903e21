#include "cashflow/batch.h"

#include <stdlib.h>

static loan_setting setting_of(const projection *plan, size_t index, const mbs_schedule *schedule) {
    const mbs_loan_list *list = &plan->security->tape->list;
    return (loan_setting){&list->loans[index], schedule, plan->paths, list, index};
}

static int compare_loans(const void *left, const void *right) {
    const sorted_loan *a = left;
    const sorted_loan *b = right;
    if (a->key != b->key) {
        return a->key < b->key ? -1 : 1;
    }
    if (a->months != b->months) {
        return a->months > b->months ? -1 : 1;
    }
    return (a->index > b->index) - (a->index < b->index);
}

mbs_status tape_sort(mbs_arena *arena, const projection *plan, sorted_tape *sorted,
                     mbs_error *error) {
    const mbs_loan_list *list = &plan->security->tape->list;
    sorted_loan *loans = mbs_alloc(arena, list->count, sizeof *loans);
    if (!loans) {
        return MBS_OUT_OF_MEMORY(error);
    }
    *sorted = (sorted_tape){plan, sharing_of(plan->model), loans, list->count};
    for (size_t i = 0; i < list->count; i++) {
        const loan_setting setting = setting_of(plan, i, NULL);
        uint64_t key = 0;
        if (sharing_key(&sorted->sharing, &setting, &key, error) != MBS_OK) {
            return mbs_failed_in_loan(list, i, error);
        }
        key = sharing_mix(key, setting.loan->advance ? -setting.loan->lag : setting.loan->lag);
        loans[i] = (sorted_loan){key, (uint32_t)i, (uint32_t)mbs_loan_months(setting.loan)};
    }
    qsort(loans, list->count, sizeof *loans, compare_loans);
    return MBS_OK;
}

size_t batch_size(const sorted_tape *sorted, size_t first, size_t end) {
    size_t count = 1;
    while (count < BATCH_LOANS && first + count < end &&
           sorted->loans[first + count].key == sorted->loans[first].key) {
        count++;
    }
    return count;
}

mbs_status batch_space_open(mbs_arena *arena, const projection *plan, batch_space *space,
                            mbs_error *error) {
    space->schedules = mbs_alloc(arena, BATCH_LOANS, sizeof *space->schedules);
    space->levels = mbs_alloc(arena, plan->months * CAUSE_COUNT * BATCH_LOANS, sizeof(double));
    return space->schedules && space->levels ? MBS_OK : MBS_OUT_OF_MEMORY(error);
}

static mbs_status write_levels(mbs_arena *arena, const batch *loans, mbs_error *error) {
    const projection *plan = loans->tape->plan;
    const model_sharing *sharing = &loans->tape->sharing;
    /* Levels of 1 serve a model that has none, and keep idle lanes finite. */
    row_fill(loans->levels, 1, row_width(loans->count) * loans->months * CAUSE_COUNT);
    if (!sharing->gives_odds) {
        return MBS_OK;
    }
    term_evaluator evaluator;
    const size_t last_age = (size_t)batch_loan(loans, 0)->age + loans->months;
    MBS_TRY(term_evaluator_open(arena, sharing->levels, plan->engine.kernel, last_age, ROW_STEP,
                                &evaluator, error));
    for (size_t place = 0; place < loans->count; place++) {
        const loan_setting setting =
            setting_of(plan, loans->loans[place].index, &loans->schedules[place]);
        double *first = loans->levels + batch_place(loans, CAUSE_COUNT, place, 0);
        sharing_levels(sharing, &evaluator, &setting, (double *[]){first, first + ROW_STEP},
                       (size_t)CAUSE_COUNT * ROW_STEP);
    }
    return MBS_OK;
}

mbs_status batch_open(mbs_arena *arena, const sorted_tape *sorted, size_t first, size_t count,
                      batch_space space, batch *loans, mbs_error *error) {
    const projection *plan = sorted->plan;
    const sorted_loan *longest = &sorted->loans[first];
    *loans = (batch){sorted, longest, count, longest->months, NULL, space.schedules, space.levels};
    for (size_t place = 0; place < count; place++) {
        mbs_amortize(batch_loan(loans, place), &space.schedules[place]);
    }
    MBS_TRY(forecast_open(arena, plan->engine.kernel, &sorted->sharing.shared,
                          setting_of(plan, longest->index, space.schedules), plan->width,
                          &loans->outlook, error));
    return write_levels(arena, loans, error);
}
