/* What a function may ask of the workbook that calls it. */
#ifndef UNO_WORKBOOK_H
#define UNO_WORKBOOK_H

#include "sheet/sheet.h"
#include "uno/progress.h"

typedef struct {
    office_value document;
    progress_bar progress; /* which the caller ends */
} calling_workbook;

/* Borrows `caller`, and asks its document nothing until the function does. */
sheet_workbook workbook_of(calling_workbook *caller);

#endif
