/* Tapes: many loans valued as one security, or one by one. */
#ifndef PAYDOWN_TAPE_H
#define PAYDOWN_TAPE_H

#include <paydown/collateral.h>

enum { MBS_MAX_LOANS = 5000000, MBS_MAX_COLUMNS = 64 };

/* Further numbers that a model may read by name. A missing value is NAN. */
typedef struct {
    const char *name;
    const double *values; /* by loan */
} mbs_column;

typedef struct {
    const mbs_loan *loans;
    const char *const *ids; /* may be NULL; errors then give a loan's place, from 1 */
    size_t count;
    const mbs_column *columns;
    size_t column_count;
} mbs_loan_list;

typedef struct {
    mbs_loan_list list;
    /* The total balance, the balance-weighted rate and net, the longest time to a last payment, the
     * highest severity, and the delay, which is the same for all. */
    mbs_loan whole;
    bool has_one_net;
} mbs_tape;

/* Checks every loan. The tape borrows all that `list` points to; a slice of a list is a list. */
MBS_API mbs_status mbs_tape_make(mbs_arena *arena, mbs_loan_list list, const mbs_tape **tape,
                                 mbs_error *error);

/* Puts the loan's id before the error's message, and returns its status. */
MBS_API mbs_status mbs_failed_in_loan(const mbs_loan_list *list, size_t index, mbs_error *error);

#endif
