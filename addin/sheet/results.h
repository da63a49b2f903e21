/* From what a body returned to what the cell shows. */
#ifndef SHEET_RESULTS_H
#define SHEET_RESULTS_H

#include "sheet/function.h"

extern const sheet_parameter sheet_column_option, sheet_row_option;

/* Applies "column" and "row", refuses a number that is not finite, and copies the result into
 * the call's arena, since it may borrow from an entry that is about to be unpinned. */
mbs_status sheet_finish_result(sheet_call *call);

#endif
