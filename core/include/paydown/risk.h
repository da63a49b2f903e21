/* A desk's risk report and horizon returns. docs/risk.md defines each figure. */
#ifndef PAYDOWN_RISK_H
#define PAYDOWN_RISK_H

#include <paydown/valuation.h>

enum { MBS_KEY_RATES = 6 };

/* A change to a market and a model. All zeros is no change. The random numbers stay the same
 * unless `replica` says otherwise. */
typedef struct {
    double shift;      /* of zero rates */
    double volatility; /* this and the next two are relative: 0.1 is 10% more */
    double prepayments, defaults;
    int last_key; /* from 1: the shift fades out between this key rate and the next */
    int replica;  /* from 1: an independent sample of the same size */
    bool is_forward;
} mbs_variation;

/* These two borrow from what they vary. */
MBS_API mbs_status mbs_vary_market(mbs_arena *arena, const mbs_market *market,
                                   mbs_variation variation, const mbs_market **varied,
                                   mbs_error *error);
MBS_API mbs_status mbs_vary_model(mbs_arena *arena, const mbs_model *model, mbs_variation variation,
                                  const mbs_model **varied, mbs_error *error);

/* Gives one security's run under each variation, so that a caller can cache and share them.
 * A run must stay valid until the function that asked for it returns. */
typedef struct {
    mbs_status (*run)(void *context, mbs_variation variation, const mbs_run **run,
                      mbs_error *error);
    void *context;
} mbs_run_source;

/* Effective duration and convexity, at the OAS that `price` implies. */
MBS_API mbs_status mbs_rate_sensitivity(mbs_run_source source, double price, double bump,
                                        mbs_sensitivity *sensitivity, mbs_error *error);

/* The three figures after the OAS are NAN when no spread gives the price on their paths. */
typedef struct {
    double oas, oas_error, zero_volatility_spread, option_cost;
    double duration, convexity, spread_duration;
    double dv01;                     /* price for one basis point */
    double key_rates[MBS_KEY_RATES]; /* durations at 6 months and 2, 5, 10, 20 and 30 years */
    double vega, prepay_sensitivity, default_sensitivity; /* price for a relative rise of 1% */
} mbs_risk;

MBS_API mbs_status mbs_measure_risk(mbs_run_source source, double price, double bump,
                                    mbs_risk *risk, mbs_error *error);

typedef struct {
    double average_life, deviation; /* the mean and the standard deviation over paths, in years */
    double expected_loss;           /* over the opening balance */
} mbs_life;

/* A path on which no principal is paid has no average life, and is left out of the first two.
 * They are NAN when no path is left. */
MBS_API mbs_status mbs_simulate_life(mbs_engine engine, const mbs_security *security,
                                     const mbs_model *model, const mbs_paths *paths,
                                     int accrued_days, mbs_life *life, mbs_error *error);

/* One security in one scenario of rates, bought at `price` and held for `months`. */
typedef struct {
    const mbs_run *run;
    const mbs_cashflows *cashflows; /* on the run's paths */
    double price, spread;
    size_t months;
    double reinvestment; /* bond-equivalent; NAN for the curve's forward rates plus the spread */
} mbs_holding;

typedef struct {
    double total_return;  /* bond-equivalent */
    double period_return; /* not annualized */
    double price;         /* at the horizon, per 100 of what is left; 0 when nothing is */
    double factor;        /* the balance then over today's */
    double value;         /* of the sale and the reinvested cash, per 100 of today's balance */
} mbs_horizon;

MBS_API mbs_status mbs_horizon_return(const mbs_holding *holding, mbs_horizon *horizon,
                                      mbs_error *error);

#endif
