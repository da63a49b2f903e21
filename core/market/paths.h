#ifndef MARKET_PATHS_H
#define MARKET_PATHS_H

#include <paydown/market.h>

/* Unmatched paths show whether a model is free of arbitrage by itself. */
typedef enum { PATHS_MATCHED, PATHS_UNMATCHED } path_matching;

/* mbs_paths_make, with a choice of whether mean discount factors are matched to the curve. */
mbs_status paths_make(mbs_arena *arena, mbs_engine engine, const mbs_market *market, size_t months,
                      path_matching matching, const mbs_paths **paths, mbs_error *error);

#endif
