/* What a function may ask of the workbook that calls it. */
#ifndef UNO_WORKBOOK_H
#define UNO_WORKBOOK_H

#include "sheet/sheet.h"
#include "uno/office.h"

/* Borrows `document`, and asks it nothing until the function does. */
sheet_workbook workbook_of(office_value *document);

#endif
