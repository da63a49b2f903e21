/* Finds a tape's loans by id, without a pass over the tape for each cell that asks. */
#ifndef FUNCTIONS_LOAN_IDS_H
#define FUNCTIONS_LOAN_IDS_H

#include "functions/common.h"

/* A loan's id, or else its place from 1. NULL when memory runs out. */
const char *sheet_loan_id(mbs_arena *arena, const mbs_loan_list *list, size_t index);

typedef struct {
    size_t *indexes; /* in the tape's order */
    size_t count;
    const char *id; /* as the tape spells it */
} sheet_found_loans;

/* The loans of the call's tape whose id is this very text, or spells this number. */
mbs_status sheet_find_loans(sheet_call *call, mbs_cell wanted, sheet_found_loans *found);

#endif
