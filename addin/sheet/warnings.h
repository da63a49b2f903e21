/* A function cannot learn its own cell, and a cell that holds a number holds nothing else. So a
 * result's warning is kept under the bits of its numbers, where MBS.WHY finds it. */
#ifndef SHEET_WARNINGS_H
#define SHEET_WARNINGS_H

#include "sheet/sheet.h"

/* Of one call. */
typedef struct {
    bool is_known;  /* whether the call looked for anything to warn of */
    char text[600]; /* empty when it found nothing */
} sheet_warning;

/* Of bounded size: the oldest warnings make way for new ones. */
typedef struct sheet_warnings sheet_warnings;

/* NULL when memory runs out. */
sheet_warnings *sheet_warnings_open(void);
void sheet_warnings_close(sheet_warnings *warnings);

/* Keeps `text` for each number of `result`; empty text clears them. Round numbers, which any
 * cell might hold, are left out. */
mbs_status sheet_warnings_keep(sheet_warnings *warnings, const sheet_value *result,
                               const char *text, mbs_error *error);

/* Empty text when there is none. */
const char *sheet_warnings_find(const sheet_warnings *warnings, double number);

#endif
