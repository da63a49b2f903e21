/* Swaptions on the two lattices of the Ho-Lee model. */
#ifndef MARKET_LATTICE_SWAPTION_H
#define MARKET_LATTICE_SWAPTION_H

#include "market/lattice.h"

mbs_status lattice_price_swaptions(mbs_arena *scratch, lattice_volatility first,
                                   lattice_volatility second, const swaption_batch *batch,
                                   double *prices, mbs_error *error);

#endif
