#ifndef MARKET_REPEATED_PATHS_H
#define MARKET_REPEATED_PATHS_H

#include <paydown/market.h>

#include "numerics/kernels.h"

/* The lanes of a block, for this many paths in all. */
static inline size_t block_width(size_t paths) {
    return paths < MBS_BLOCK ? row_width(paths) : MBS_BLOCK;
}

/* The first of `paths`, as many times as its market asked for. It borrows from `paths`. */
mbs_status paths_repeat(mbs_arena *arena, const mbs_paths *paths, const mbs_paths **repeated,
                        mbs_error *error);

#endif
