/* The bridge for a lattice: walks that move up one node or stay, with even odds, each month. */
#ifndef MARKET_BINOMIAL_BRIDGE_H
#define MARKET_BINOMIAL_BRIDGE_H

#include "market/bridge.h"

typedef struct binomial_bridge binomial_bridge;

/* It borrows `plan`. */
mbs_status binomial_bridge_make(mbs_arena *arena, const bridge *plan, const binomial_bridge **made,
                                mbs_error *error);

/* The number of up moves so far, as rows of `paths.width` lanes. */
void binomial_bridge_walk(const binomial_bridge *walks, size_t factor, path_range paths,
                          uint32_t *nodes);

#endif
