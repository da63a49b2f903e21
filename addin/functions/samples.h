/* Warnings that a loan is unlike those that a model was estimated on. */
#ifndef FUNCTIONS_SAMPLES_H
#define FUNCTIONS_SAMPLES_H

#include "functions/common.h"

/* Gives the call's result the warning, if any, of its behavior about its security. */
void sheet_check_sample(const sheet_call *call);

/* Appends a sentence that names the published models whose samples `loan` lies outside. */
mbs_status sheet_append_samples_missed(sheet_call *call, const mbs_loan *loan, char *buffer,
                                       size_t size);

#endif
