/* Sensitivities: full prices at constant OAS, with one thing changed at a time. */
#include <paydown/risk.h>

#include "valuation/run.h"

#include <math.h>

/* Enough to know the error to about a fifth of itself. */
enum { REPLICAS = 11 };

/* Large enough to span a model's steps and kinks. */
#define RELATIVE_BUMP 0.1

typedef struct {
    mbs_run_source source;
    const mbs_run *base;
    double spread, full_price;
    mbs_error *error;
} position;

static mbs_status open_position(mbs_run_source source, double price, position *held,
                                mbs_error *error) {
    *held = (position){.source = source, .error = error};
    MBS_TRY(source.run(source.context, (mbs_variation){0}, &held->base, error));
    MBS_TRY(mbs_oas(held->base, price, &held->spread, error));
    held->full_price = stream_full_price(&held->base->stream, held->spread);
    return MBS_OK;
}

static mbs_status price_under(const position *held, mbs_variation variation, double *full_price) {
    const mbs_run *run = NULL;
    MBS_TRY(held->source.run(held->source.context, variation, &run, held->error));
    *full_price = stream_full_price(&run->stream, held->spread);
    return MBS_OK;
}

/* A `last_key` of 0 shifts the whole curve. */
static mbs_status shift_both_ways(const position *held, double bump, int last_key,
                                  mbs_sensitivity *sensitivity) {
    double down = 0;
    double up = 0;
    MBS_TRY(price_under(held, (mbs_variation){.shift = -bump, .last_key = last_key}, &down));
    MBS_TRY(price_under(held, (mbs_variation){.shift = bump, .last_key = last_key}, &up));
    *sensitivity = mbs_effective(down, held->full_price, up, bump);
    return MBS_OK;
}

mbs_status mbs_rate_sensitivity(mbs_run_source source, double price, double bump,
                                mbs_sensitivity *sensitivity, mbs_error *error) {
    position held;
    MBS_TRY(open_position(source, price, &held, error));
    return shift_both_ways(&held, bump, 0, sensitivity);
}

/* Each key rate adds its tent to the shift of those before it, so the durations add up exactly. */
static mbs_status measure_rates(const position *held, double bump, mbs_risk *risk) {
    mbs_sensitivity so_far = {0};
    for (int key = 1; key <= MBS_KEY_RATES; key++) {
        const double before = so_far.duration;
        MBS_TRY(shift_both_ways(held, bump, key % MBS_KEY_RATES, &so_far));
        risk->key_rates[key - 1] = so_far.duration - before;
    }
    risk->duration = so_far.duration;
    risk->convexity = so_far.convexity;
    risk->dv01 = so_far.duration * held->full_price * 1e-4;

    const cash_stream *stream = &held->base->stream;
    const double down = stream_full_price(stream, held->spread - bump);
    const double up = stream_full_price(stream, held->spread + bump);
    risk->spread_duration = mbs_effective(down, held->full_price, up, bump).duration;
    return MBS_OK;
}

/* An input at the top of its range cannot rise, and its difference is then one-sided. */
static mbs_status per_percent(const position *held, mbs_variation up, double *change) {
    const mbs_variation down = {
        .volatility = -up.volatility, .prepayments = -up.prepayments, .defaults = -up.defaults};
    double lower = 0;
    double higher = 0;
    MBS_TRY(price_under(held, down, &lower));
    const mbs_status status = price_under(held, up, &higher);
    if (status == MBS_BAD_INPUT) {
        *change = (held->full_price - lower) / (100 * RELATIVE_BUMP);
        return MBS_OK;
    }
    *change = (higher - lower) / (2 * 100 * RELATIVE_BUMP);
    return status;
}

/* NAN when no spread gives the price, as for a class that is paid nothing on those paths. */
static mbs_status spread_under(const position *held, mbs_variation variation, double price,
                               double *spread) {
    const mbs_run *run = NULL;
    MBS_TRY(held->source.run(held->source.context, variation, &run, held->error));
    if (mbs_oas(run, price, spread, held->error) != MBS_OK) {
        *spread = NAN;
    }
    return MBS_OK;
}

/* Low-discrepancy paths are not independent, so their own scatter overstates the error many
 * times. Whole samples that are scrambled apart are independent. */
static mbs_status measure_error(const position *held, double price, double *deviation) {
    double sum = 0;
    double squares = 0;
    for (int replica = 1; replica <= REPLICAS && held->base->is_random; replica++) {
        double spread = 0;
        MBS_TRY(spread_under(held, (mbs_variation){.replica = replica}, price, &spread));
        sum += spread - held->spread;
        squares += (spread - held->spread) * (spread - held->spread);
    }
    const double variance = (squares - sum * sum / (REPLICAS + 1)) / REPLICAS;
    *deviation = variance < 0 ? 0 : sqrt(variance);
    return MBS_OK;
}

mbs_status mbs_measure_risk(mbs_run_source source, double price, double bump, mbs_risk *risk,
                            mbs_error *error) {
    position held;
    MBS_TRY(open_position(source, price, &held, error));
    *risk = (mbs_risk){.oas = held.spread};
    MBS_TRY(spread_under(&held, (mbs_variation){.is_forward = true}, price,
                         &risk->zero_volatility_spread));
    risk->option_cost = risk->zero_volatility_spread - risk->oas;
    MBS_TRY(per_percent(&held, (mbs_variation){.prepayments = RELATIVE_BUMP},
                        &risk->prepay_sensitivity));
    MBS_TRY(
        per_percent(&held, (mbs_variation){.defaults = RELATIVE_BUMP}, &risk->default_sensitivity));
    MBS_TRY(per_percent(&held, (mbs_variation){.volatility = RELATIVE_BUMP}, &risk->vega));
    MBS_TRY(measure_rates(&held, bump, risk));
    return measure_error(&held, price, &risk->oas_error);
}
