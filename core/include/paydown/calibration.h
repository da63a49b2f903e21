/* Swaption volatilities, and fitting a rate model to them. */
#ifndef PAYDOWN_CALIBRATION_H
#define PAYDOWN_CALIBRATION_H

#include <paydown/market.h>

typedef enum { MBS_NORMAL, MBS_BLACK } mbs_volatility_type;

/* An at-the-money option on a semiannual swap on the market's own curve, shift included.
 * Expiry and tenor are years. A normal volatility of 100 bp is 0.01. */
typedef struct {
    double expiry, tenor;
    double volatility;
} mbs_swaption;

/* Fills in each swaption's `volatility` from the market's model. */
MBS_API mbs_status mbs_swaption_volatilities(mbs_engine engine, const mbs_market *market,
                                             mbs_volatility_type type, mbs_swaption *swaptions,
                                             size_t count, mbs_error *error);

typedef struct {
    mbs_volatility_type type;
    const mbs_swaption *quotes;
    size_t count;
} mbs_swaption_quotes;

/* Cheap: fails when the market's model cannot be calibrated, or not to these quotes. */
MBS_API mbs_status mbs_calibration_check(const mbs_market *market, mbs_swaption_quotes quotes,
                                         mbs_error *error);

/* The parameters, in the order of the model's table, that minimize the root mean square error in
 * normal volatility. The result depends only on the curve, the shift, the model, its parameters
 * and the quotes; not on the number of threads. */
MBS_API mbs_status mbs_calibrate(mbs_engine engine, const mbs_market *market,
                                 mbs_swaption_quotes quotes,
                                 double parameters[MBS_MAX_RATE_PARAMETERS], mbs_error *error);

/* The same market with these parameters, in the order of the model's table. */
MBS_API mbs_status mbs_market_with_parameters(mbs_arena *arena, const mbs_market *market,
                                              const double *parameters, const mbs_market **result,
                                              mbs_error *error);

/* For each quote, the model's normal volatility and the quote as a normal volatility. */
typedef struct {
    const double *model, *quoted;
    double rms_error;
    bool is_at_limit[MBS_MAX_RATE_PARAMETERS]; /* fitted, and at an end of the range searched */
} mbs_calibration_errors;

MBS_API mbs_status mbs_calibration_measure(mbs_arena *arena, mbs_engine engine,
                                           const mbs_market *market, mbs_swaption_quotes quotes,
                                           mbs_calibration_errors *errors, mbs_error *error);

#endif
