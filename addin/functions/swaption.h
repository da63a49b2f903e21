/* What SWAPTION and CALIBRATE share. */
#ifndef FUNCTIONS_SWAPTION_H
#define FUNCTIONS_SWAPTION_H

#include "functions/common.h"

extern const sheet_parameter sheet_volatility_type_option;

mbs_volatility_type sheet_volatility_type_of(const sheet_call *call);

#endif
