/* From what was typed to a call's checked inputs. */
#ifndef SHEET_BIND_H
#define SHEET_BIND_H

#include "sheet/function.h"

/* A call of another function, not yet bound, in the same surroundings. */
sheet_call sheet_call_within(const sheet_call *outer, const sheet_function *function);

/* Binds arguments, options and defaults. An argument that maps keeps its `range` unread. */
mbs_status sheet_bind(sheet_call *call, const sheet_value *values, size_t count);

/* Sets an option, or for WITH an argument too, over any earlier value. */
mbs_status sheet_bind_option(sheet_call *call, const sheet_option *option, bool may_be_argument);

/* Sets an input that has been read already, and clears any that it excludes. */
void sheet_bind_input(sheet_call *call, sheet_input given);

/* Gives its default to each input that was not given. */
mbs_status sheet_bind_defaults(sheet_call *call);

#endif
