/* Where a table of swaption volatilities has its quotes, whatever their units. */
#ifndef FORMATS_SWAPTION_LAYOUT_H
#define FORMATS_SWAPTION_LAYOUT_H

#include "formats/small_table.h"

typedef struct {
    double expiry, tenor;
    const mbs_entry *quote; /* NULL when the place has no value */
    size_t row;
} mbs_swaption_place;

typedef struct {
    mbs_swaption_place *items;
    size_t count;
} mbs_swaption_places;

mbs_status mbs_find_swaption_places(mbs_arena *arena, mbs_small_table table,
                                    mbs_swaption_places *places, mbs_error *error);

#endif
