/* Calling a function once for each cell of a range. */
#ifndef SHEET_MAP_H
#define SHEET_MAP_H

#include "sheet/function.h"

/* Whether an argument that maps was given a range. */
bool sheet_needs_map(const sheet_call *call);

/* Returns a table of the ranges' shape, blank where any of them is. A single row or column
 * repeats to fit the others. The body must return a number. */
mbs_status sheet_map(sheet_call *call);

#endif
