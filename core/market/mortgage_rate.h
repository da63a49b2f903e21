/* The rate that a new borrower would pay, along a path. */
#ifndef MARKET_MORTGAGE_RATE_H
#define MARKET_MORTGAGE_RATE_H

#include "market/rate_model.h"

#define MORTGAGE_RATE_FLOOR 0.005

/* Checks the mortgage equation, rate and path. */
mbs_status mortgage_check(const mbs_market_settings *settings, mbs_error *error);

/* The equation that gives the mortgage rate from a path's yields in `month`, before the floor. */
mbs_mortgage_equation mortgage_equation_at(const mbs_market_settings *settings,
                                           monthly_curve unshifted, monthly_curve shifted,
                                           size_t month);

/* Row 0 of each series as it is on `unshifted`, the curve before any shift. */
void mortgage_unshifted_row(const mbs_market_settings *settings, monthly_curve unshifted,
                            double row[MBS_SERIES_COUNT]);

#endif
