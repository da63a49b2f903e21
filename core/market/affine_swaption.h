/* At-the-money swaptions under an affine model that is shifted to fit the batch's curve. */
#ifndef MARKET_AFFINE_SWAPTION_H
#define MARKET_AFFINE_SWAPTION_H

#include "market/affine.h"
#include "market/rate_model.h"

/* At expiry a payment is worth amount x exp(slope . x). */
typedef struct {
    double amount, slope[AFFINE_FACTORS];
    double forward_value; /* on the curve, at expiry */
} affine_payment;

/* A swap's fixed leg, with its principal. */
typedef struct {
    const affine_model *model;
    double expiry; /* in years */
    const affine_payment *payments;
    size_t count;
} affine_leg;

/* The value of the option to sell `leg` at par, in money paid at expiry. */
typedef double affine_put(const affine_leg *leg);

/* By Fourier inversion, taking the leg's value to be linear in the factors. */
affine_put affine_linear_put;

/* Exact, for a model of one factor. */
affine_put affine_one_factor_put;

mbs_status affine_price_swaptions(mbs_arena *scratch, const affine_model *model, affine_put *put,
                                  const swaption_batch *batch, double *prices, mbs_error *error);

#endif
