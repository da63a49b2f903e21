/* Values by tenor: a curve's quotes, or a shift. */
#ifndef MARKET_TENORS_H
#define MARKET_TENORS_H

#include <paydown/market.h>

/* Checks that the tenors increase and are in range. `owner` is "curve" or "shift". */
mbs_status tenors_check(mbs_tenor_values points, const char *owner, mbs_error *error);

mbs_status tenors_copy(mbs_arena *arena, mbs_tenor_values points, mbs_tenor_values *copy,
                       mbs_error *error);

/* Linear between the tenors and flat outside them; zero when there are no points. */
double tenors_value_at(mbs_tenor_values points, double years);

#endif
