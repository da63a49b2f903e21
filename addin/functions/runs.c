#include "functions/runs.h"

#include "functions/samples.h"
#include "sheet/handles.h"

/* Which paths of which market. */
typedef struct {
    const sheet_call *call;
    const sheet_parameter *market;
    double shift;
    bool is_forward;
} scenario;

static uint64_t hash_scenario(const scenario *wanted) {
    const uint64_t market = sheet_hash_input(0, sheet_input_of(wanted->call, wanted->market));
    return sheet_hash_number(sheet_hash_number(market, wanted->shift), wanted->is_forward);
}

static uint64_t hash_for(const scenario *wanted, const sheet_input *security) {
    const uint64_t hash = sheet_hash_input(hash_scenario(wanted), security);
    return sheet_hash_input(hash, sheet_input_of(wanted->call, &sheet_behavior_argument));
}

static uint64_t hash_projection(const scenario *wanted) {
    return hash_for(wanted, sheet_security_input(wanted->call));
}

static size_t horizon_of(const sheet_call *call) {
    return mbs_paths_horizon(mbs_security_months(sheet_security_of(call)));
}

static mbs_status make_paths(sheet_entry *entry, const void *request, const void **value,
                             mbs_error *error) {
    const scenario *wanted = request;
    mbs_arena *arena = sheet_entry_arena(entry);
    const mbs_market *market = sheet_object_of(wanted->call, wanted->market);
    if (wanted->shift != 0) {
        MBS_TRY(mbs_market_shifted(arena, market, wanted->shift, &market, error));
    }
    if (wanted->is_forward) {
        MBS_TRY(mbs_market_forward(arena, market, &market, error));
    }
    const mbs_paths *paths = NULL;
    MBS_TRY(mbs_paths_make(arena, wanted->call->engine, market, horizon_of(wanted->call), &paths,
                           error));
    *value = paths;
    return MBS_OK;
}

static mbs_status get_paths(const scenario *wanted, const mbs_paths **paths, mbs_error *error) {
    static const sheet_recipe recipe = {SHEET_RESULT, make_paths};
    const uint64_t hash =
        sheet_hash_number(hash_scenario(wanted), (double)horizon_of(wanted->call));
    sheet_entry *entry = NULL;
    MBS_TRY(sheet_cache_get(wanted->call->cache, &recipe, hash, wanted, &entry, error));
    *paths = sheet_entry_value(entry);
    return MBS_OK;
}

mbs_status sheet_forward_path_of(sheet_call *call, const mbs_paths **paths) {
    const scenario wanted = {.call = call, .market = &sheet_market_option, .is_forward = true};
    *paths = NULL;
    return sheet_object_of(call, wanted.market) ? get_paths(&wanted, paths, call->error) : MBS_OK;
}

static mbs_status make_cashflows(sheet_entry *entry, const void *request, const void **value,
                                 mbs_error *error) {
    const scenario *wanted = request;
    const sheet_call *call = wanted->call;
    const mbs_model *model = sheet_object_of(call, &sheet_behavior_argument);
    const mbs_paths *paths = NULL;
    if (sheet_object_of(call, wanted->market)) {
        MBS_TRY(get_paths(wanted, &paths, error));
    } else if (mbs_model_reads_rates(model)) {
        return MBS_REFUSE(error,
                          "the model %s reads interest rates; add the option \"market\" with a "
                          "handle from MBS.MARKET",
                          mbs_model_name(model));
    }
    const mbs_cashflows *cashflows = NULL;
    MBS_TRY(mbs_project(sheet_entry_arena(entry), call->engine, sheet_security_of(call), model,
                        paths, &cashflows, error));
    *value = cashflows;
    return MBS_OK;
}

mbs_status sheet_cashflows_of(sheet_call *call, const mbs_cashflows **cashflows) {
    static const sheet_recipe recipe = {SHEET_RESULT, make_cashflows};
    const scenario wanted = {.call = call, .market = &sheet_market_option, .is_forward = true};
    sheet_entry *entry = NULL;
    MBS_TRY(sheet_cache_get(call->cache, &recipe, hash_projection(&wanted), &wanted, &entry,
                            call->error));
    *cashflows = sheet_entry_value(entry);
    sheet_check_sample(call);
    return MBS_OK;
}

/* The value is a list of runs: one for each class of a deal, or the collateral's alone. */
static mbs_status make_runs(sheet_entry *entry, const void *request, const void **value,
                            mbs_error *error) {
    const scenario *wanted = request;
    const sheet_call *call = wanted->call;
    const mbs_security *security = sheet_security_of(call);
    const mbs_model *model = sheet_object_of(call, &sheet_behavior_argument);
    const int days = sheet_accrued_days_of(call);
    mbs_arena *arena = sheet_entry_arena(entry);
    const mbs_paths *paths = NULL;
    MBS_TRY(get_paths(wanted, &paths, error));
    if (security->deal) {
        const mbs_run *const *runs = NULL;
        MBS_TRY(mbs_simulate_deal(arena, call->engine, security->deal, model, paths, days, &runs,
                                  error));
        *value = (const void *)runs;
        return MBS_OK;
    }
    const mbs_run *run = NULL;
    MBS_TRY(mbs_simulate(arena, call->engine, security, model, paths, days, &run, error));
    *value = mbs_copy(arena, (const void *)&run, 1, sizeof(const mbs_run *));
    return *value ? MBS_OK : MBS_OUT_OF_MEMORY(error);
}

mbs_status sheet_run_of(sheet_call *call, double shift, const mbs_run **run) {
    static const sheet_recipe recipe = {SHEET_RESULT, make_runs};
    const scenario wanted = {.call = call, .market = &sheet_market_argument, .shift = shift};
    const mbs_security *security = sheet_security_of(call);
    const sheet_input *input = sheet_security_input(call);
    /* A tranche's first input is its deal, whose classes all share one entry. */
    const sheet_input *whole = security->deal ? &input->handle->inputs[0] : input;
    const uint64_t hash = sheet_hash_number(hash_for(&wanted, whole), sheet_accrued_days_of(call));
    sheet_entry *entry = NULL;
    MBS_TRY(sheet_cache_get(call->cache, &recipe, hash, &wanted, &entry, call->error));
    const mbs_run *const *runs = (const mbs_run *const *)sheet_entry_value(entry);
    *run = runs[security->deal ? security->class_index : 0];
    sheet_check_sample(call);
    return MBS_OK;
}

static mbs_status make_speeds(sheet_entry *entry, const void *request, const void **value,
                              mbs_error *error) {
    const scenario *wanted = request;
    const sheet_call *call = wanted->call;
    const mbs_paths *paths = NULL;
    const mbs_speeds *speeds = NULL;
    MBS_TRY(get_paths(wanted, &paths, error));
    MBS_TRY(mbs_project_speeds(sheet_entry_arena(entry), call->engine, sheet_security_of(call),
                               sheet_object_of(call, &sheet_behavior_argument), paths, &speeds,
                               error));
    *value = speeds;
    return MBS_OK;
}

mbs_status sheet_speeds_of(sheet_call *call, const mbs_speeds **speeds) {
    static const sheet_recipe recipe = {SHEET_RESULT, make_speeds};
    const scenario wanted = {.call = call, .market = &sheet_market_argument};
    sheet_entry *entry = NULL;
    MBS_TRY(sheet_cache_get(call->cache, &recipe, hash_projection(&wanted), &wanted, &entry,
                            call->error));
    *speeds = sheet_entry_value(entry);
    sheet_check_sample(call);
    return MBS_OK;
}
