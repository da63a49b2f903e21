/* A tape's flows added up path by path, for what is not a plain sum over its loans: a deal's
 * waterfall, the band of its speeds, or the spread of its life. */
#ifndef CASHFLOW_TAPE_TOTALS_H
#define CASHFLOW_TAPE_TOTALS_H

#include "cashflow/batch.h"

/* Blocks that are added up together, so that each loan is prepared once for all of them. */
enum { TOTALED_BLOCKS = 4 };

typedef struct tape_totals tape_totals;

mbs_status tape_totals_open(mbs_arena *arena, const sorted_tape *sorted, tape_totals **totals,
                            mbs_error *error);

/* Adds up every loan on `count` blocks from `first`. */
mbs_status tape_totals_add(tape_totals *totals, size_t first, size_t count, mbs_error *error);

/* Points the flows and hazards of `out` at one month of one of those blocks. */
void tape_totals_read(const tape_totals *totals, size_t block, size_t month, flow_rows *out);

#endif
