/* Handles: short text that names a constructor's inputs, such as
 * "pool:3f9a1c2e7b04d815 400m 8.125% 357mo". */
#ifndef SHEET_HANDLES_H
#define SHEET_HANDLES_H

#include "sheet/function.h"

typedef struct sheet_handle {
    const char *text;
    const sheet_function *constructor;
    const sheet_input *inputs; /* in the order of sheet_inputs_make */
    const void *object;
} sheet_handle;

/* The part of a handle's text that counts. */
typedef struct {
    char kind[16];
    uint64_t hash;
} sheet_handle_name;

/* Whether `text`, which may be NULL, has the form of a handle. */
bool sheet_handle_parse(const char *text, sheet_handle_name *name);

/* These two set the `handle` and `entry` of `found`, pinned for the rest of the call. */
mbs_status sheet_handle_find(sheet_call *call, const sheet_handle_name *name, sheet_input *found);
mbs_status sheet_handle_make(sheet_call *bound_constructor, sheet_input *found);

/* Returns the handle that has `changes` in place of some of `handle`'s inputs. */
mbs_status sheet_handle_change(sheet_call *call, const sheet_handle *handle,
                               const sheet_option *changes, size_t count);

/* Returns the report of a handle's inputs. */
mbs_status sheet_handle_show_inputs(sheet_call *call, const sheet_handle *handle);

#endif
