/* The heavy results that cells share. Each is made from the call's security, behavior and market
 * on first use, and stays pinned until the call ends. Each also gives the call its warning. */
#ifndef FUNCTIONS_RUNS_H
#define FUNCTIONS_RUNS_H

#include "functions/common.h"

/* The forward path of the option "market"; NULL without one. It gives no warning. */
mbs_status sheet_forward_path_of(sheet_call *call, const mbs_paths **paths);

/* The cash flows at a fixed scenario: on the forward path of the option "market", if given. */
mbs_status sheet_cashflows_of(sheet_call *call, const mbs_cashflows **cashflows);

/* The simulation on the argument "market", its rates moved by a further `shift`. */
mbs_status sheet_run_of(sheet_call *call, double shift, const mbs_run **run);

/* The speeds on the paths of the argument "market". */
mbs_status sheet_speeds_of(sheet_call *call, const mbs_speeds **speeds);

#endif
