/* From the function layer's value to what Calc puts in a cell. */
#ifndef UNO_RESULT_H
#define UNO_RESULT_H

#include "sheet/sheet.h"
#include "uno/api.h"

/* Assigns `value` to `result`. False when memory runs out. */
bool result_write(uno_Any *result, const sheet_value *value);

void result_write_error(uno_Any *result, int code);

#endif
