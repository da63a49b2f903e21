/* What a declaration implies: a function's full list of parameters, and words for them. */
#ifndef SHEET_SIGNATURE_H
#define SHEET_SIGNATURE_H

#include "sheet/function.h"

enum { SHEET_PHRASE_SIZE = 240 };

typedef struct {
    char text[SHEET_PHRASE_SIZE];
} sheet_phrase;

size_t sheet_argument_count(const sheet_function *function);
bool sheet_is_optional(const sheet_parameter *argument);

/* Gives `call` an empty input for each argument and option of its function. */
mbs_status sheet_inputs_make(sheet_call *call);

/* The options of `function`, for the `more_options` of another. The copies have no defaults, so
 * one has a value only when it is given. */
mbs_status sheet_borrow_options(mbs_arena *arena, const sheet_function *function, const char *help,
                                sheet_parameter_list *options, mbs_error *error);

/* Such as "MBS.PSA(month; [speed])". */
sheet_phrase sheet_usage(const sheet_function *function);

/* Such as "a loan or pool handle" or "a fraction from 0% to 100%". */
sheet_phrase sheet_expected(const sheet_parameter *parameter);

/* Text in quotes, or a number. */
sheet_phrase sheet_quote(mbs_cell cell);

#endif
