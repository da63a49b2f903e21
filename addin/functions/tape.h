/* TAPE's body. It is declared beside LOAN, whose options it shares. */
#ifndef FUNCTIONS_TAPE_H
#define FUNCTIONS_TAPE_H

#include "functions/common.h"

extern const sheet_parameter sheet_loans_argument, sheet_columns_option;

/* `fill` is as in mbs_tape_options. */
mbs_status sheet_return_tape(sheet_call *call, mbs_loan fill);

#endif
