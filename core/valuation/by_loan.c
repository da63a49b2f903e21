#include <paydown/by_loan.h>

#include "valuation/loan_runs.h"

#include <math.h>

static mbs_status run_request(mbs_engine engine, const mbs_loan_request *request,
                              const mbs_paths *paths, loan_consumer consumer, mbs_error *error) {
    MBS_TRY(check_accrued_days(request->accrued_days, error));
    const mbs_security security = mbs_tape_security(request->tape);
    projection plan = {
        .engine = engine, .security = &security, .model = request->model, .paths = paths};
    mbs_arena scratch = {0};
    mbs_status status = projection_plan(&scratch, &plan, error);
    if (status == MBS_OK) {
        status = run_each_loan(&plan, request->accrued_days, consumer, error);
    }
    mbs_arena_free(&scratch);
    return status;
}

typedef struct {
    const mbs_loan_request *request;
    mbs_loan_result *results;
} valuing;

static mbs_status value_loan(void *context, size_t chunk, const loan_run *loan, mbs_error *error) {
    (void)chunk;
    const mbs_loan_request *request = ((valuing *)context)->request;
    mbs_loan_result *result = &((valuing *)context)->results[loan->index];
    MBS_TRY(mbs_oas(loan->run, request->price, &result->oas, error));
    if (!isnan(request->recovery)) {
        MBS_TRY(mbs_guarantee_premium(loan->run, request->price, request->recovery,
                                      &result->premium, error));
    }
    if (mbs_average_life(loan->means, request->accrued_days, &result->average_life, error) !=
        MBS_OK) {
        result->average_life = 0;
    }
    for (size_t month = 0; month < loan->means->months; month++) {
        result->expected_loss += loan->means->flows[MBS_LOSS][month];
    }
    result->expected_loss /= loan->means->opening_balance;
    return MBS_OK;
}

mbs_status mbs_value_loans(mbs_arena *arena, mbs_engine engine, const mbs_loan_request *request,
                           const mbs_paths *paths, const mbs_loan_result **results,
                           mbs_error *error) {
    valuing work = {request, mbs_alloc(arena, request->tape->list.count, sizeof(mbs_loan_result))};
    if (!work.results) {
        return MBS_OUT_OF_MEMORY(error);
    }
    *results = work.results;
    return run_request(engine, request, paths, (loan_consumer){true, value_loan, NULL, &work},
                       error);
}

typedef struct {
    const mbs_loan_request *request;
    const mbs_loan_result *results;
    double bump;
    double *values; /* each loan's full price with rates down, and then its duration */
} bumping;

static mbs_status price_down(void *context, size_t chunk, const loan_run *loan, mbs_error *error) {
    (void)chunk, (void)error;
    const bumping *work = context;
    work->values[loan->index] =
        stream_full_price(&loan->run->stream, work->results[loan->index].oas);
    return MBS_OK;
}

static mbs_status price_up(void *context, size_t chunk, const loan_run *loan, mbs_error *error) {
    (void)chunk, (void)error;
    const bumping *work = context;
    const cash_stream *stream = &loan->run->stream;
    const double up = stream_full_price(stream, work->results[loan->index].oas);
    double *value = &work->values[loan->index];
    *value = mbs_effective(*value, work->request->price + stream->accrued, up, work->bump).duration;
    return MBS_OK;
}

mbs_status mbs_loan_durations(mbs_arena *arena, mbs_engine engine, const mbs_loan_request *request,
                              const mbs_loan_result *results, mbs_bumped_paths paths,
                              const double **durations, mbs_error *error) {
    bumping work = {request, results, paths.bump,
                    mbs_alloc(arena, request->tape->list.count, sizeof(double))};
    if (!work.values) {
        return MBS_OUT_OF_MEMORY(error);
    }
    *durations = work.values;
    MBS_TRY(run_request(engine, request, paths.down,
                        (loan_consumer){false, price_down, NULL, &work}, error));
    return run_request(engine, request, paths.up, (loan_consumer){false, price_up, NULL, &work},
                       error);
}
