/* The rate models' parameters as options, drawn from the library's table of them. */
#ifndef FUNCTIONS_RATE_OPTIONS_H
#define FUNCTIONS_RATE_OPTIONS_H

#include "functions/common.h"

extern const sheet_parameter sheet_rate_model_argument;

const mbs_rate_model *sheet_rate_model_of(const sheet_call *call);

/* A function's `more_options`: one for each name that any model has. */
mbs_status sheet_rate_options(mbs_arena *arena, sheet_parameter_list *options, mbs_error *error);

/* Puts those that were given into `settings`, in decimals. */
mbs_status sheet_rate_parameters_of(sheet_call *call, mbs_market_settings *settings);

/* A parameter's value as users type it. */
double sheet_typed_rate_parameter(const mbs_rate_parameter *parameter, double decimal);

/* Refuses a number of basis points so small that it must have been typed as a percentage. */
mbs_status sheet_check_basis_points(sheet_call *call, const sheet_input *input);

#endif
