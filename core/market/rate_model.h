/* What a rate model does. To add one, write a file that defines its mbs_rate_model, and list it
 * below and in rate_model.c. */
#ifndef MARKET_RATE_MODEL_H
#define MARKET_RATE_MODEL_H

#include "market/bridge.h"
#include "market/curve.h"

/* A model gives the zero yields of these terms from its own bond prices. */
typedef enum { YIELD_1M, YIELD_2Y, YIELD_10Y, YIELD_COUNT } yield_kind;

enum { LONGEST_YIELD_MONTHS = 120 };
static const size_t yield_months[YIELD_COUNT] = {1, 24, LONGEST_YIELD_MONTHS};

/* All that one simulation depends on. It outlives what `prepare` makes. */
typedef struct {
    mbs_engine engine;
    double parameters[MBS_MAX_RATE_PARAMETERS]; /* in the order of the model's table */
    size_t rows;                                /* months 0 to rows - 1 are simulated */
    monthly_curve curve;                        /* shifted; to month rows + LONGEST_YIELD_MONTHS */
    const bridge *plan;
} rate_setup;

typedef struct {
    path_range paths;
    void *workspace; /* room for `factors` x `rows` rows of doubles; holds old values */

    /* To fill: `rows` rows of continuously compounded yields. Rolling over one-month bonds must
     * be free of arbitrage, so that mean discount factors tend to the model's bond prices. */
    double *yields[YIELD_COUNT];
} rate_block;

typedef struct mbs_rate_methods {
    size_t factors; /* random walks on a path; with none there is only one path */

    /* Optional: the warning for a curve with forward rates near or below zero. */
    const char *low_rate_caution;

    /* Optional: refuses parameters that are each in range but do not go together. */
    mbs_status (*check)(const double *parameters, mbs_error *error);

    /* Optional: the tables that all blocks share. */
    mbs_status (*prepare)(mbs_arena *scratch, const rate_setup *setup, const void **tables,
                          mbs_error *error);

    /* Multiplies the size of the model's shocks by `factor`, for vega. NULL when it has none. */
    void (*scale_volatility)(double *parameters, double factor);

    /* Runs on several threads at once. */
    void (*simulate)(const rate_setup *setup, const void *tables, const rate_block *block);
} rate_methods;

extern const mbs_rate_model rate_model_hull_white, rate_model_ho_lee, rate_model_none;

/* Every parameter of `settings->model`, checked: the value given, or else its default. */
mbs_status rate_model_parameters(const mbs_market_settings *settings,
                                 double values[MBS_MAX_RATE_PARAMETERS], mbs_error *error);

#endif
